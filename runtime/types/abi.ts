import type { CString, Ref } from "./heap.js";
import type {
  AnyScalar,
  ArrayView,
  RawPointer,
  ReadOf,
  ReadsAsText,
  Scalar,
  Target,
  View,
  ViewOf,
} from "./layout.js";

// As `Target`: what a literal takes without `borrow`.
interface One<T> extends Target<Ref<T>> {
  readonly value: T;
}
interface Many<T> extends Target<View<number>> {
  at(index: number): T;
}
interface Text extends Target<View<never>> {
  readonly value: string;
}

/** A pointer to a `V`, or to the first of an array of them. */
export interface Pointer<V> extends Scalar<
  V | null,
  V | Target<V> | ArrayView<V> | Many<V> | null
> {}

/** A pointer to a scalar, or to the first of an array of them. One to bytes takes text too. */
export interface ScalarPointer<T, IsByte extends boolean = false> extends Scalar<
  Ref<T> | null,
  Ref<T> | One<T> | ArrayView<T> | Many<T> | (IsByte extends true ? CString | Text : never) | null
> {}

/** A pointer to a C string. */
export interface StringPointer
  extends
    Scalar<string | null, CString | Text | ArrayView<number> | Many<number> | null>,
    ReadsAsText {}

type PointerTo<L> =
  L extends Scalar<number, number, true, Uint8Array | Int8Array>
    ? ScalarPointer<number, true>
    : L extends AnyScalar
      ? ScalarPointer<ReadOf<L>>
      : Pointer<ViewOf<L>>;

/** The layouts that depend on the size of a pointer. */
export interface Abi<Raw, Signed, Unsigned> {
  /**
   * `T *`. It reads as a borrowed view or `null`. A class that points to itself, or to one that
   * points back, has to name the target twice, or TypeScript reports a circle.
   *
   * @example
   * class Node extends struct({ next: ptr<Node>(() => Node), data: ptr(() => Data) }) {}
   */
  // With `V` given, `L` is `void`, and the compiler does not ask what the function returns.
  readonly ptr: <V = never, L = void>(
    target: () => L,
  ) => [NoInfer<V>] extends [never] ? PointerTo<L> : Pointer<NoInfer<V>>;
  /** `char *`. It reads as a string or `null`, and takes `heap.cstring(text)`. */
  readonly cstring: StringPointer;
  /** `void *` or a function pointer, as an address: `ptr32` or `ptr64`. */
  readonly voidptr: Raw;
  readonly long: Signed;
  readonly ssize_t: Signed;
  readonly ptrdiff_t: Signed;
  readonly intptr_t: Signed;
  /** `unsigned long`. */
  readonly ulong: Unsigned;
  readonly size_t: Unsigned;
  readonly uintptr_t: Unsigned;
}

export interface Wasm32 extends Abi<
  RawPointer<number, Uint32Array>,
  Scalar<number, number, true, Int32Array>,
  Scalar<number, number, true, Uint32Array>
> {}

export interface Lp64 extends Abi<
  RawPointer<bigint, BigUint64Array>,
  Scalar<bigint, bigint | number, true, BigInt64Array>,
  Scalar<bigint, bigint | number, true, BigUint64Array>
> {}
