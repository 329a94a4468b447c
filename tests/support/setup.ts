/** Node 20 has no `navigator`, from which the page learns how many workers to start. */

globalThis.navigator ??= { hardwareConcurrency: 2 };
