/// <reference lib="esnext.disposable" preserve="true" />
export { array } from "./memory/layouts/array.js";
export { chars } from "./memory/layouts/chars.js";
export { bool, f32, f64, ptr32, ptr64 } from "./memory/layouts/numbers.js";
export { i8, i16, i32, i64, u8, u16, u32, u64 } from "./memory/layouts/numbers.js";
export { opaque, struct, union, type StructOptions } from "./memory/layouts/struct.js";
export { enumOf, nonZero } from "./memory/layouts/subsets.js";

export { addressOf, alignOf, bytesOf, offsetOf, sizeOf } from "./memory/queries.js";

export { AllocError } from "./memory/alloc-error.js";
export { arena, type Arena } from "./memory/homes/arena.js";
export { place, view } from "./memory/homes/fixed.js";
export { wasmHeap, type WasmAllocator } from "./memory/homes/wasm-heap.js";

export { castInit, ffiInit, uninit } from "./memory/initializers/raw.js";

export type { Address, Layout, Memory, Scalar, View } from "./types/layout.js";
export type { ArrayLayout, OpaqueLayout, StructLayout, UnionLayout } from "./types/layout.js";
export type { ArrayView, ScalarArrayView, StructView, UnionView } from "./types/layout.js";
