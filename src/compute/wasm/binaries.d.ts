// `npm run build:wasm` compiles assembly/ into binaries.js, as base64, which loads the same way everywhere.
export const PRIVATE_MEMORY_BINARY: string;
export const SHARED_MEMORY_BINARY: string;
