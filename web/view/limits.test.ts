import { expect, test } from "vitest";
import { ignoreUnknownLimits } from "./limits";

test("an adapter is asked only for the limits that it has", () => {
  class Limits {
    get maxBufferSize() {
      return 1024;
    }
  }
  class Adapter {
    limits = new Limits();
    requestDevice(descriptor) {
      return descriptor;
    }
  }
  ignoreUnknownLimits(Adapter.prototype);
  const requiredLimits = { maxBufferSize: 512, maxStorageBuffersInVertexStage: 0 };
  expect(new Adapter().requestDevice({ label: "field", requiredLimits })).toEqual({
    label: "field",
    requiredLimits: { maxBufferSize: 512 },
  });
});
