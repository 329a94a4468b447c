/** Finding and starting browsers, for the tests and the tools that drive the page. */

import { existsSync } from "node:fs";
import { type Browser, chromium, type LaunchOptions } from "@playwright/test";
import { attempt, binOf, findOnPath, installDebian } from "./shell";

const QUIET = [
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** WebGPU in software. With only some of these it reports success and draws nothing. */
const WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-angle=swiftshader",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--enable-unsafe-swiftshader",
];

export function findChromium(): string | undefined {
  const elsewhere = [
    chromium.executablePath(),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ];
  return (
    process.env.CHROMIUM ??
    // The headless shell has no windows to build, and opens a page a quarter sooner.
    findOnPath(["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]) ??
    elsewhere.find(existsSync)
  );
}

/** Installs Chromium if the machine has none: Debian's as root, and otherwise Playwright's own. */
export function ensureChromium(): void {
  if (findChromium()) return;
  const download = [binOf("@playwright/test", "playwright"), "install", "chromium", "--no-shell"];
  if (process.getuid?.() !== 0 && attempt(process.execPath, download)) return;
  installDebian(
    ["chromium-headless-shell"],
    "The browser tests need Chromium.",
    "Install it, or set CHROMIUM to its path.",
  );
}

export function findFirefox(): string | undefined {
  const onMac = "/Applications/Firefox.app/Contents/MacOS/firefox";
  return process.env.FIREFOX ?? findOnPath(["firefox", "firefox-esr"]) ?? [onMac].find(existsSync);
}

export function launchOptions(backend: "webgpu" | "webgl2"): LaunchOptions {
  return {
    executablePath: findChromium(),
    args: [...QUIET, ...(backend === "webgpu" ? WEBGPU : [])],
  };
}

export function launch(backend: "webgpu" | "webgl2" = "webgl2"): Promise<Browser> {
  return chromium.launch(launchOptions(backend));
}
