import { defineConfig, type Project } from "@playwright/test";
import { launchOptions } from "./scripts/browser";

const port = Number(process.env.CURLSCOPE_TEST_PORT ?? 4719);

const BOTH_BACK_ENDS = ["adapting", "rendering", "download", "pictures"].map(
  (name) => `${name}.spec.ts`,
);
const FIREFOX_TEST = "firefox.spec.ts";

const projects: Project[] = [
  {
    name: "webgl2",
    use: { launchOptions: launchOptions("webgl2", { prefersShell: true }) },
    testIgnore: FIREFOX_TEST,
  },
  {
    name: "webgpu",
    use: { launchOptions: launchOptions("webgpu", { prefersShell: true }) },
    testMatch: BOTH_BACK_ENDS,
  },
  { name: "firefox", testMatch: FIREFOX_TEST },
];

export default defineConfig({
  testDir: "tests/browser",
  // While one test waits for its page, the other uses the cores.
  workers: 2,
  fullyParallel: true,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  forbidOnly: !!process.env.CI,
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1280, height: 720 },
    // The layout is the same with a quarter of the pixels to draw. Tests that read pixels ask for all.
    deviceScaleFactor: process.env.SHOTS ? 1 : 0.5,
    reducedMotion: "reduce",
    serviceWorkers: "block",
    actionTimeout: 20_000,
  },
  webServer: { command: `node bin/serve.js --port ${port}`, port },
  projects,
});
