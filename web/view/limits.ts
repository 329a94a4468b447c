/**
 * wgpu names every limit that it knows when it asks for a device, and a browser refuses a request
 * that names one newer than itself, such as `maxStorageBuffersInVertexStage`.
 */

interface Adapter {
  limits: object;
  requestDevice(descriptor?: { requiredLimits?: object }): unknown;
}

/** Makes the adapters that share a prototype leave out of a request the limits that they lack. */
export function ignoreUnknownLimits(prototype: Adapter): void {
  const { requestDevice } = prototype;
  prototype.requestDevice = function (descriptor) {
    const asked = Object.entries(descriptor?.requiredLimits ?? {});
    const requiredLimits = Object.fromEntries(asked.filter(([name]) => name in this.limits));
    return requestDevice.call(this, { ...descriptor, requiredLimits });
  };
}
