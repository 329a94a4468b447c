/** Stands in for `web/lab/modules.ts`. There is nothing to download, as `solver.ts` reads the disk. */

import { signal } from "@preact/signals";

export const download = signal({ received: 0, total: 0 });
export const solverModule = Promise.resolve(undefined);
