import { tagOf } from "./region.js";

declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { readonly buffer: ArrayBuffer };
};

let engineTells: boolean | undefined;

/**
 * Whether growth will detach the buffer, or leave it where it is. Emscripten without WebAssembly
 * copies it instead. `undefined` if this engine does not tell.
 */
export function isOfWebAssembly(buffer: ArrayBufferLike): boolean | undefined {
  if (tagOf(buffer) === "SharedArrayBuffer" || refusesTransfer(() => buffer)) return true;
  engineTells ??= refusesTransfer(() => new WebAssembly.Memory({ initial: 0 }).buffer);
  return engineTells ? false : undefined;
}

/**
 * The length is too large, so nothing is ever transferred. Some engines refuse a memory's buffer
 * before they look at that. Others look at it first, or have no `transfer`.
 */
function refusesTransfer(getBuffer: () => ArrayBufferLike): boolean {
  try {
    (getBuffer() as Partial<ArrayBuffer>).transfer?.(Number.MAX_SAFE_INTEGER);
    return false;
  } catch (error) {
    return (error as Error).name === "TypeError";
  }
}
