/** Finding and starting Chromium, for the tests and the tools that drive the page. */

import { existsSync } from "node:fs";
import { type Browser, chromium, type LaunchOptions } from "@playwright/test";
import { findOnPath } from "./shell";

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
    findOnPath(["chromium", "chromium-browser", "google-chrome"]) ??
    elsewhere.find(existsSync)
  );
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
