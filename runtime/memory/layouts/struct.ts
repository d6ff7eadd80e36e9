import type { Members, OpaqueLayout, StructLayout, UnionLayout } from "../../types/layout.js";
import { recordLayout } from "../views/record-view.js";
import { expectAlignment, expectCount } from "./arguments.js";
import { arrange, type StructOptions } from "./arrange.js";

/**
 * The base of a class whose fields lie in raw memory, in order and with C's alignment.
 *
 * @example
 * class Buf extends struct({ cursor: ptr32, bytes: array(u8, 64), length: u32 }) {}
 */
export function struct<M extends Members>(members: M, options?: StructOptions): StructLayout<M>;
export function struct(members: unknown, options?: StructOptions, ...written: unknown[]): unknown {
  return recordLayout(arrange("struct", members, options ?? {}), ...written);
}

/**
 * A C union: its members share their bytes. An initializer writes exactly one of them.
 *
 * @example
 * class Bits extends union({ float: f32, word: u32 }) {}
 */
export function union<M extends Members>(members: M, options?: StructOptions): UnionLayout<M>;
export function union(members: unknown, options?: StructOptions, ...written: unknown[]): unknown {
  return recordLayout(arrange("union", members, options ?? {}), ...written);
}

/**
 * Bytes that only C understands. Build them with `ffiInit`, and extend the class to end them.
 *
 * @example
 * class Mutex extends opaque(40, 8) {
 *   protected [pinnedDrop]() {
 *     pthread_mutex_destroy(addressOf(this));
 *   }
 * }
 */
export function opaque(size: number, align: number): OpaqueLayout;
export function opaque(size: number, align: number): unknown {
  expectCount(size, "The size of opaque()");
  expectAlignment(align, "The alignment of opaque()");
  if (size % align !== 0) {
    throw new RangeError(`The size of opaque() must be a multiple of ${align}, got ${size}.`);
  }
  const name = `opaque(${size}, ${align})`;
  const padding = [[0, size] as const];
  return recordLayout({ kind: "opaque", name, size, align, zeroable: true, members: [], padding });
}
