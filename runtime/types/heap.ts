import type { InPlaceInit } from "./home.js";
import type { Address, AnyScalar, ReadOf, View, ViewLayout } from "./layout.js";

/** A view of one scalar: an out-parameter, or what a `ptr` to a scalar reads as. */
export interface Ref<T> extends View<"value"> {
  value: T;
}

/**
 * A view of a NUL-ended UTF-8 string. It has the type and the methods of a `string` too, so that it
 * can be assigned to a `cstring` member; `value` is the real one.
 */
export type CString = View<never> & { readonly value: string } & string;

/** A home in memory that C shares. `A` is the type of its pointers. */
export interface Heap<A extends Address = Address> extends InPlaceInit {
  /** Borrows the value at `pointer`: no destructor runs, and nothing is freed. Throws on NULL. */
  view<V extends View>(type: ViewLayout<V>, pointer: Address | null): V;
  /**
   * Owns the value that C has built at `pointer`. Disposing it runs its destructor, then
   * `free(pointer)`. Throws on NULL; after any other failure, `free` has been called.
   */
  adopt<V extends View, P extends Address = A>(
    type: ViewLayout<V>,
    pointer: P | null,
    free: (pointer: P) => unknown,
  ): V;
  /** A copy of `text` for C, which is freed on disposal. */
  cstring(text: string): CString;
  /** Zeroed room for one scalar that C writes, which is freed on disposal. */
  out<L extends AnyScalar>(type: L): Ref<ReadOf<L>>;
}
