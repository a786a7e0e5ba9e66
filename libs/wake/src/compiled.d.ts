/** The kernel in ../assembly as WebAssembly. tools/build-wake-kernel.mjs writes compiled.js. */
export const KERNEL_BASE64: string;
