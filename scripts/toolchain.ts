/** The one place that decides how Rust gets compiled to WebAssembly on this machine. */

import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import {
  attempt,
  type Environment,
  fail,
  findOnPath,
  installDebian,
  output,
  root,
  runAsync,
} from "./shell";

const TRIPLE = "wasm32-unknown-unknown";

const DEBIAN_PACKAGES = [
  "rustc-web",
  "cargo-web",
  "rust-web-src",
  "rust-web-clippy",
  "rust-web-llvm",
  "lld-22",
];

export const targetFolder = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
// Two toolchains in one folder would keep rebuilding each other's work.
const wasmFolder = join(targetFolder, "browser");

interface Route {
  env: Environment;
  flags: string[];
}

const installed: Route = { env: {}, flags: [] };

/** Debian ships the standard library's source, from which Cargo builds it for WebAssembly. */
const debian: Route = {
  env: { PATH: `/usr/bin${delimiter}${process.env.PATH}`, RUSTC_BOOTSTRAP: "1" },
  // Its default features add backtraces, which WebAssembly does not have.
  flags: ["-Zbuild-std=std,panic_abort", "-Zbuild-std-features="],
};

function hasTarget(): boolean {
  const folder = output("rustc", ["--print", "target-libdir", "--target", TRIPLE]);
  return folder !== undefined && existsSync(folder);
}

function hasDebianPackages(): boolean {
  const states = output("dpkg-query", [
    "-W",
    "-f",
    "$" + "{db:Status-Status}\n",
    ...DEBIAN_PACKAGES,
  ]);
  return states?.split("\n").every((state) => state === "installed") ?? false;
}

function chooseRoute(): Route {
  if (hasTarget()) return installed;
  if (hasDebianPackages()) return debian;
  if (findOnPath(["rustup", "rustup.exe"]) && attempt("rustup", ["target", "add", TRIPLE])) {
    if (hasTarget()) return installed;
    fail(
      `rustup has the ${TRIPLE} target, but ${findOnPath(["rustc", "rustc.exe"]) ?? "rustc"} does not.\n` +
        "It may be another Rust, such as Homebrew's. Put rustup's first on PATH, or remove the other.",
    );
  }
  installDebian(
    [...DEBIAN_PACKAGES, "gcc", "libc6-dev"],
    "Curlscope needs Rust 1.90 or later with the WebAssembly target.",
    `Install Rust from https://rustup.rs, then run: rustup target add ${TRIPLE}`,
  );
  return debian;
}

/** Installs Rust if the machine has none. */
export function ensureRust(): void {
  chooseRoute();
}

/**
 * A Cargo profile for the browser. `wasm` is fully optimised, and is what is published and
 * benchmarked. `wasm-quick` builds sooner and gives larger modules, with kernels that are as fast.
 */
export type Profile = "wasm" | "wasm-quick";

/** Runs a Cargo command on crates that the browser loads. */
export function cargoForBrowser(
  command: string,
  profile: Profile,
  crates: string[],
  args: string[] = [],
): Promise<void> {
  const { env, flags } = chooseRoute();
  const packages = crates.flatMap((crate) => ["-p", crate]);
  return runAsync(
    "cargo",
    [command, "--locked", "--profile", profile, "--target", TRIPLE, ...flags, ...packages, ...args],
    {
      ...env,
      CARGO_TARGET_DIR: wasmFolder,
      RUSTFLAGS: "-Ctarget-feature=+simd128",
    },
  );
}

export function builtModule(crate: string, profile: Profile): string {
  return join(wasmFolder, TRIPLE, profile, `${crate.replaceAll("-", "_")}.wasm`);
}
