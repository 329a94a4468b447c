/// <reference types="vite/client" />

/** The size of each WebAssembly module, as it is downloaded. */
declare const WASM_BYTES: Record<"solver" | "webgpu" | "webgl2", number>;
/** Whether this is the build that is one HTML file. */
declare const SINGLE_FILE: boolean;
