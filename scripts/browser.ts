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

const WHOLE_BROWSERS = ["chromium", "chromium-browser", "google-chrome"];
const HEADLESS_SHELL = "chromium-headless-shell";

/** The headless shell has no windows to build, and opens a page a quarter sooner. */
function findChromium(prefersShell = false): string | undefined {
  const names = prefersShell
    ? [HEADLESS_SHELL, ...WHOLE_BROWSERS]
    : [...WHOLE_BROWSERS, HEADLESS_SHELL];
  const elsewhere = [
    chromium.executablePath(),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ];
  return process.env.CHROMIUM ?? findOnPath(names) ?? elsewhere.find(existsSync);
}

/** Installs Chromium if the machine has none: Debian's as root, and otherwise Playwright's own. */
export function ensureChromium(): void {
  if (findChromium()) return;
  const download = [binOf("@playwright/test", "playwright"), "install", "chromium", "--no-shell"];
  if (process.getuid?.() !== 0 && attempt(process.execPath, download)) return;
  installDebian(
    [HEADLESS_SHELL],
    "The browser tests need Chromium.",
    "Install it, or set CHROMIUM to its path.",
  );
}

export function findFirefox(): string | undefined {
  const elsewhere = [
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    "C:/Program Files/Mozilla Firefox/firefox.exe",
  ];
  const names = ["firefox", "firefox-esr", "firefox.exe"];
  return process.env.FIREFOX ?? findOnPath(names) ?? elsewhere.find(existsSync);
}

export function launchOptions(
  backend: "webgpu" | "webgl2",
  { prefersShell = false } = {},
): LaunchOptions {
  return {
    executablePath: findChromium(prefersShell),
    args: [...QUIET, ...(backend === "webgpu" ? WEBGPU : [])],
  };
}

export function launch(backend: "webgpu" | "webgl2" = "webgl2"): Promise<Browser> {
  return chromium.launch(launchOptions(backend));
}
