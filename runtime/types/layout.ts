// A member is read as one type and may be written from a wider one. A view's properties have the
// first; the fields that it declares to the macros have the second.
import type { Refused } from "./initializer.js";
import type { PhantomKeys } from "./keys.js";
import type { ZEROED } from "./markers.js";
import type { ArrayShape, ConstructorArguments, FieldsOf, HasFields, Uninit } from "./pin-data.js";

declare const ZEROABLE: PhantomKeys["ZEROABLE"];
declare const VALUES: PhantomKeys["VALUES"];
declare const VIEW: PhantomKeys["VIEW"];
declare const MEMBERS: PhantomKeys["MEMBERS"];
declare const POINTS: PhantomKeys["POINTS"];
declare const TEXT: PhantomKeys["TEXT"];
declare const OVERLAPS: PhantomKeys["OVERLAPS"];

/** A byte offset in a buffer or a WebAssembly memory, or a native pointer, which is a `bigint`. */
export type Address = number | bigint;

/** A buffer, shared or not, a `WebAssembly.Memory`, or the bytes of a `Uint8Array` or `DataView`. */
export type Memory =
  | ArrayBufferLike
  | ArrayBufferView
  | { readonly buffer: ArrayBufferLike; grow(pages: never): unknown };

/** Anything that has a C size and alignment. The property exists only in the types. */
export interface Layout<Zeroable extends boolean = boolean> {
  readonly [ZEROABLE]: Zeroable;
}

/** A layout that holds one value. `Many` is the typed array that an array of them reads as. */
export interface Scalar<
  Read,
  Write = Read,
  Zeroable extends boolean = true,
  Many = undefined,
> extends Layout<Zeroable> {
  readonly [VALUES]: { readonly read: Read; readonly write: Write; readonly many: Many };
}

/** A pointer that reads as its address. It also takes a view or `null`. */
export interface RawPointer<Read, Many> extends Scalar<Read, Address, true, Many> {
  readonly [POINTS]: true;
}

/** A live window on an aggregate in memory. The property exists only in the types. */
export interface View<Name = unknown> extends Disposable {
  readonly [VIEW]: Name;
}

/** The layout whose views are `V`. */
export type ViewLayout<V> = Layout & (new (token: Uninit) => V);

export type Members = { readonly [name: string]: Layout };
type MemberName<V> = V extends View<infer Name> ? Name : never;
/** A view that a pointer takes. It does not look disposable, so a literal needs no `borrow`. */
export interface Target<V> {
  readonly [VIEW]: MemberName<V>;
  readonly "~fields"?: V extends HasFields<infer Fields> ? Fields : unknown;
}
/** The member of a transparent wrapper. */
export type Wrapped<V> = V extends HasFields<object> ? FieldsOf<V>[keyof FieldsOf<V>] : never;

export type AnyScalar = Scalar<unknown, unknown, boolean, unknown>;
export type ViewOf<L> = L extends new (token: Uninit) => infer V ? V : never;

interface ArrayOf<L> {
  readonly [VALUES]: { readonly element: L };
}

export type ReadOf<L> = L extends AnyScalar
  ? L[typeof VALUES]["read"]
  : L extends ArrayOf<Scalar<unknown, unknown, boolean, infer Many extends object>>
    ? Many
    : ViewOf<L>;

export type WriteOf<L> = L extends AnyScalar
  ? | L[typeof VALUES]["write"]
    | (L extends { readonly [POINTS]: true } ? View | Target<View> | null : never)
  : L extends ArrayOf<infer Element>
    ? IsPlain<Element> extends true
      ? ArrayLike<WriteOf<Element>> | ([HoldsText<L>] extends [never] ? never : ViewOf<L>)
      : ViewOf<L>
    : ViewOf<L>;

/** Whether a value can be assigned. Anything else is built in place. */
export type IsPlain<L> = L extends AnyScalar
  ? true
  : L extends ArrayOf<infer E>
    ? IsPlain<E>
    : false;

type Properties<M> = {
  -readonly [P in keyof M as IsPlain<M[P]> extends true ? P : never]: ReadOf<M[P]>;
} & { readonly [P in keyof M as IsPlain<M[P]> extends true ? never : P]: ReadOf<M[P]> };

// Every member is pinned, so any of them may own something: `from(malloc(8), free)`.
type EveryMember<M> = { readonly [P in keyof M]: WriteOf<M[P]> };

/** A member of an anonymous struct or union, of which only the runtime knows if it is needed. */
export interface Overlapping {
  readonly [OVERLAPS]: true;
}
type Optional<M> = { [P in keyof M]: M[P] extends Overlapping ? P : never }[keyof M];

/** A member that reads as a string, which is not what it takes. */
export interface ReadsAsText {
  readonly [TEXT]: true;
}
type HoldsText<L> = L extends ReadsAsText
  ? true
  : L extends ArrayOf<infer E>
    ? HoldsText<E>
    : never;

type StructFields<M> = [Optional<M> | HoldsText<M[keyof M]>] extends [never]
  ? EveryMember<M>
  : | (EveryMember<Omit<M, Optional<M>>> & Partial<EveryMember<Pick<M, Optional<M>>>>)
    | AfterZeroed<M>;

type OneMember<M> = {
  [Chosen in keyof M]: { readonly [P in Chosen]: WriteOf<M[P]> } & {
    readonly [P in Exclude<keyof M, Chosen>]?: never;
  };
}[keyof M];

type TextIn<L> = L extends ArrayOf<infer Element> ? ArrayLike<TextIn<Element>> : string | null;

/** What a literal looks like after `...zeroed(T)`, which seems to write every member. */
type AfterZeroed<M> = {
  readonly [P in keyof M]: IsPlain<M[P]> extends true
    ? WriteOf<M[P]> | ([HoldsText<M[P]>] extends [never] ? never : TextIn<M[P]>)
    : Pick<View<MemberName<ViewOf<M[P]>>>, typeof VIEW>;
} & { readonly [ZEROED]: true };

type UnionFields<M> = [Optional<M>] extends [never]
  ? OneMember<M> | AfterZeroed<M>
  : Partial<EveryMember<M>> | AfterZeroed<M>;
type ArrayFields = { readonly "elements: build an array with initArrayFromFn": Refused<""> };

/** A view of a struct with the members `M`. */
export type StructView<M> = Properties<M> & HasFields<StructFields<M>> & View<keyof M>;
/** A view of a union with the members `M`. */
export type UnionView<M> = Properties<M> & HasFields<UnionFields<M>> & View<keyof M>;

/** A view of a C array. */
export interface ArrayView<T> extends View<number>, HasFields<ArrayFields>, Iterable<T> {
  readonly length: number;
  readonly [index: number]: T;
  /** The element at `index`, from the end if negative. Out of bounds is a `RangeError`. */
  at(index: number): T;
}

/** A view of a C array whose elements can be assigned. */
export interface ScalarArrayView<T, Many = undefined> extends ArrayView<T> {
  [index: number]: T;
  /** For an array of numbers, its elements as a typed array, not copied. */
  readonly elements: Many;
}

type ArrayViewOf<L> = L extends AnyScalar
  ? ScalarArrayView<ReadOf<L>, L[typeof VALUES]["many"]>
  : ArrayView<ReadOf<L>>;

export type AllZeroable<L> = [L] extends [Layout<true>] ? true : false;
export type Zero<Zeroable, Fields> = Zeroable extends true
  ? () => Fields
  : Refused<"A member has no zero: it is a nonZero, or an enumOf without 0">;

interface HasMembers<M> {
  readonly [MEMBERS]?: M;
}

/** What `struct` returns: a class to extend, or to use as it is. */
export interface StructLayout<M> extends Layout<AllZeroable<M[keyof M]>>, HasMembers<M> {
  new (...token: ConstructorArguments): StructView<M>;
  /** Makes the layout `Zeroable`, if all its members are. */
  readonly zero: Zero<AllZeroable<M[keyof M]>, StructFields<M>>;
}

/** What `union` returns. */
export interface UnionLayout<M> extends Layout<AllZeroable<M[keyof M]>>, HasMembers<M> {
  new (...token: ConstructorArguments): UnionView<M>;
  /** Makes the layout `Zeroable`, if all its members are. */
  readonly zero: Zero<AllZeroable<M[keyof M]>, UnionFields<M>>;
}

/** What `opaque` returns. */
export interface OpaqueLayout extends StructLayout<{}> {}

/** What `array` returns. */
export interface ArrayLayout<L>
  extends Layout<AllZeroable<L>>, ArrayOf<L>, ArrayShape<ArrayViewOf<L>, WriteOf<L>> {
  new (...token: ConstructorArguments): ArrayViewOf<L>;
  /** Makes the layout `Zeroable`, if its element is. */
  readonly zero: Zero<AllZeroable<L>, ArrayFields>;
}

/** What `flexible` returns. */
export interface Flexible<L> extends ArrayLayout<L> {}

/** What `anonymous` returns: the members that it adds. */
export type Anonymous<L> = L extends { readonly [MEMBERS]?: infer M extends object }
  ? { readonly [P in keyof M]: M[P] & Overlapping }
  : {};

/** What `toObject` gives for a view, or for what a member reads as. */
export type PlainData<T> = null extends T
  ? T extends View
    ? Address
    : T
  : T extends View<infer Name>
    ? [Name] extends [never]
      ? T extends string
        ? { value: string }
        : { bytes?: number[] }
      : T extends ArrayView<infer Element>
        ? PlainData<Element>[]
        : { -readonly [P in Name & keyof T]: PlainData<T[P]> }
    : T extends ArrayBufferView & ArrayLike<infer Element>
      ? Element[]
      : T;

/** What `assign` takes for a view. */
export type Assignable<V> =
  V extends HasFields<object>
    ? {
        readonly [P in MemberName<V> & string]?: Taken<
          Exclude<FieldsOf<V>, { readonly [ZEROED]: true }>,
          P
        >;
      }
    : never;
type Taken<Fields, P> = Fields extends unknown
  ? Exclude<Fields[P & keyof Fields], undefined>
  : never;
