/** The command line, whose numbers the page must match. */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { targetFolder } from "../../scripts/toolchain";

/** Takes the arguments with spaces between them, and returns the JSON report. */
export function native(command: string) {
  const program = join(targetFolder, "debug/curlscope");
  const options = { encoding: "utf8", stdio: "pipe" } as const;
  return JSON.parse(execFileSync(program, [...command.split(" "), "--json"], options));
}
