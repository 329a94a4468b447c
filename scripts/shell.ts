/** Running other programs from the build scripts. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, openSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants, setPriority } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "..");

export type Environment = Record<string, string>;

/** Runs a program in the project's root, showing its output. Returns whether it succeeded. */
export function attempt(program: string, args: string[], env: Environment = {}): boolean {
  const options = { cwd: root, stdio: "inherit", env: { ...process.env, ...env } } as const;
  return spawnSync(program, args, options).status === 0;
}

export function fail(message: string): never {
  console.error(`\n${message}`);
  process.exit(1);
}

export function run(program: string, args: string[], env: Environment = {}): void {
  if (!attempt(program, args, env)) fail(`Failed: ${program} ${args.join(" ")}`);
}

/** Runs a program on the time that other work leaves. Its output waits in `log` until it ends. */
export async function runBehind(program: string, args: string[], log: string): Promise<void> {
  const file = openSync(log, "w");
  const child = spawn(program, args, { cwd: root, stdio: ["ignore", file, file] });
  if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  process.on("exit", () => child.kill());

  const [status] = await once(child, "exit");
  console.log(readFileSync(log, "utf8"));
  if (status !== 0) fail(`Failed: ${program} ${args.join(" ")}`);
}

/**
 * The script behind a package's command, to be given to Node. On Windows, `npx` and the commands
 * in `node_modules/.bin` are batch files, which cannot be spawned without a shell.
 */
export function binOf(packageName: string, command: string): string {
  const manifest = createRequire(import.meta.url).resolve(`${packageName}/package.json`);
  const { bin } = JSON.parse(readFileSync(manifest, "utf8"));
  return join(dirname(manifest), bin[command]);
}

/** What a program prints, or nothing if it is missing or fails. */
export function output(program: string, args: string[]): string | undefined {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

export function findOnPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Installs Debian packages when allowed to, and otherwise stops with the command to run. */
export function installDebian(packages: string[], purpose: string, otherwise: string): void {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid?.() !== 0 || !findOnPath(["apt-get"])) {
    fail(`${purpose}\n${otherwise}\nOn Debian: sudo apt-get ${install.join(" ")}`);
  }
  run("apt-get", ["update"]);
  run("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
}
