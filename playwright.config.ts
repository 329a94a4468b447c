import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/browser";

const port = 4719;

export default defineConfig({
  testDir: "tests/browser",
  // Drawing is in software here, and takes every core.
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  forbidOnly: !!process.env.CI,
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1280, height: 720 },
    // The layout is the same with a quarter of the pixels to draw. Tests that read pixels ask for all.
    deviceScaleFactor: process.env.SHOTS ? 1 : 0.5,
    serviceWorkers: "block",
    actionTimeout: 20_000,
  },
  webServer: { command: `node bin/serve.js --port ${port}`, port },
  projects: [
    { name: "webgl2", use: { launchOptions: launchOptions("webgl2") } },
    {
      name: "webgpu",
      use: { launchOptions: launchOptions("webgpu") },
      testMatch: ["adapting.spec.ts", "drawing.spec.ts", "download.spec.ts", "pictures.spec.ts"],
    },
  ],
});
