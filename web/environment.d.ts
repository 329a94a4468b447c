/// <reference types="vite/client" />

/** The size of both WebAssembly modules together. */
declare const WASM_BYTES: number;
/** Whether this is the build that is one HTML file. */
declare const SINGLE_FILE: boolean;
