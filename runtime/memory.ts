/// <reference lib="esnext.disposable" preserve="true" />
export { lp64, wasm32 } from "./memory/layouts/abi.js";
export type { StructOptions } from "./memory/layouts/arrange.js";
export { array } from "./memory/layouts/array.js";
export { bigEndian } from "./memory/layouts/big-endian.js";
export { chars } from "./memory/layouts/chars.js";
export { aligned, anonymous, bits, flexible } from "./memory/layouts/declarations.js";
export { bool, f32, f64, ptr32, ptr64 } from "./memory/layouts/numbers.js";
export { i8, i16, i32, i64, u8, u16, u32, u64 } from "./memory/layouts/numbers.js";
export { opaque, struct, union } from "./memory/layouts/struct.js";
export { enumOf, nonZero } from "./memory/layouts/subsets.js";
export { withLength } from "./memory/layouts/with-length.js";

export { assertLayout } from "./memory/assert-layout.js";
export { addressOf, alignOf, assign, bytesOf, offsetOf } from "./memory/queries.js";
export { sizeOf, toObject } from "./memory/queries.js";

export { AllocError } from "./memory/alloc-error.js";
export { arena, type Arena } from "./memory/homes/arena.js";
export { place, view } from "./memory/homes/fixed.js";
export { wasmHeap, type EmscriptenHeap, type WasmAllocator } from "./memory/homes/wasm-heap.js";

export { asyncFfiInit, castInit, ffiInit, uninit } from "./memory/initializers/raw.js";

export type { Pointer, ScalarPointer, StringPointer } from "./types/abi.js";
export type { CString, Heap, Ref } from "./types/heap.js";
export type { Address, Layout, Memory, PlainData, Scalar, View } from "./types/layout.js";
export type { ArrayLayout, OpaqueLayout, StructLayout, UnionLayout } from "./types/layout.js";
export type { Flexible, Overlapping, RawPointer } from "./types/layout.js";
export type { ArrayView, ScalarArrayView, StructView, UnionView } from "./types/layout.js";
