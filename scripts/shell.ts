/** Running other programs from the build scripts. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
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

/** As `attempt`, but other work can go on meanwhile. The program ends if this one does. */
export async function attemptAsync(
  program: string,
  args: string[],
  env: Environment = {},
): Promise<boolean> {
  const child = spawn(program, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  // Playwright stops its web server on SIGINT, but not on SIGTERM.
  const stop = (): void => void child.kill("SIGINT");
  process.once("exit", stop);
  const [status] = await once(child, "exit").catch(() => []);
  process.off("exit", stop);
  return status === 0;
}

export async function runAsync(
  program: string,
  args: string[],
  env: Environment = {},
): Promise<void> {
  if (!(await attemptAsync(program, args, env))) fail(`Failed: ${program} ${args.join(" ")}`);
}

function putLast(pid: number): void {
  const lowest = constants.priority.PRIORITY_LOW;
  setPriority(pid, lowest);
  try {
    // Linux first shares time among sessions, and Chromium has one of its own.
    writeFileSync(`/proc/${pid}/autogroup`, `${lowest}`);
  } catch {
    // Other systems have no such file, and need none.
  }
}

/** Runs a program on the time that other work leaves, writing to `log`. Returns whether it succeeded. */
export async function attemptBehind(
  program: string,
  args: string[],
  log: string,
): Promise<boolean> {
  const file = openSync(log, "w");
  const detached = process.platform === "linux";
  const child = spawn(program, args, { cwd: root, detached, stdio: ["ignore", file, file] });
  const { pid } = child;
  if (!pid) fail(`Cannot start ${program}`);
  putLast(pid);
  // A minus sign names the program with all that it has started.
  const stop = (): void => void process.kill(detached ? -pid : pid);
  process.once("exit", stop);
  process.once("SIGINT", () => fail("Interrupted"));

  const [status] = await once(child, "exit");
  process.off("exit", stop);
  return status === 0;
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
