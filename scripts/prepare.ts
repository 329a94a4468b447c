/** npm runs this before packing, and after cloning for an install from git. Both need the site built. */

import { root } from "./shell";

// It also runs after a plain install in a checkout, which should not take minutes.
const isPlainInstall =
  ["install", "ci"].includes(process.env.npm_command ?? "") &&
  process.env.INIT_CWD === root &&
  !process.env._PACOTE_NO_PREPARE_;
if (!isPlainInstall) await (await import("./site")).buildSite("wasm");
