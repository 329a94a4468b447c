import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

test.each([
  [["video/mp4", "video/webm"], "webm"],
  [["video/mp4"], "mp4"],
  [[], undefined],
])("a browser that can record %j saves %s", async (types, extension) => {
  vi.stubGlobal("MediaRecorder", { isTypeSupported: (type) => types.includes(type) });
  vi.resetModules();
  expect((await import("./formats")).recordingFormat?.extension).toBe(extension);
});
