import type { Refused } from "./initializer.js";
import type { PhantomKeys } from "./keys.js";

declare const TOKEN: PhantomKeys["TOKEN"];
declare const ELEMENT: PhantomKeys["ELEMENT"];

/**
 * What the runtime passes to a constructor. A class that declares one hands it on to `super`.
 *
 * @example
 * constructor(token: Uninit) {
 *   super(token);
 * }
 */
export interface Uninit {
  readonly [TOKEN]: true;
}

/** Records which fields an initializer must write. The property exists only in the types. */
export interface HasFields<F> {
  // Not a symbol, which the declaration of a class expression could not name.
  readonly "~fields"?: F;
}

export type FieldsOf<T extends HasFields<unknown>> = NonNullable<T["~fields"]>;

// Not a plain tuple, so that `new Foo()` shows the advice and not a count of arguments. The
// `[…][0]` keeps this alias from being printed in its place.
export type ConstructorArguments = [
  | [token: Uninit]
  | [
      token: Uninit,
      never: Refused<"Build it with pinInit(Class, { … }), not with new. In a constructor, call super(token)">,
    ],
][0];

// As targets, protected constructors take public ones too.
declare abstract class NoArguments {
  protected constructor();
}
declare abstract class OnlyToken {
  protected constructor(token: Uninit);
}

type Base<_Advice, B> =
  | (abstract new () => B)
  | typeof NoArguments
  | (typeof OnlyToken & { readonly prototype: Disposable | AsyncDisposable });

/** What `pinData` and `asyncPinData` can stand on: one of our classes, or one with no arguments. */
// The conditional keeps this name from being printed in place of the advice.
export type BaseClass<B> = [B] extends [unknown]
  ? Base<"For a base with constructor arguments, use assemble()", B>
  : never;

// `Fields & …` would do, except that no class may extend a type parameter, and that it is slower to
// check. An interface may not either, but that complaint is ours to silence: it has the members.
/** @ts-ignore */
export interface WithFields<Fields extends object> extends Fields, Disposable {
  readonly "~fields"?: Fields;
}

/** @ts-ignore */
export interface AsyncWithFields<Fields extends object> extends Fields, AsyncDisposable {
  readonly "~fields"?: Fields;
}

/** The type of `PinData`, and of `pinData(Base)`. */
export type PinDataClass<Base = unknown> = abstract new <Fields = object>(
  ...token: ConstructorArguments
) => WithFields<Extract<Fields, object>> & Base;

/** The type of `AsyncPinData`, and of `asyncPinData(Base)`. */
export type AsyncPinDataClass<Base = unknown> = abstract new <Fields = object>(
  ...token: ConstructorArguments
) => AsyncWithFields<Extract<Fields, object>> & Base;

/** A class that an initializer can build. */
export type Class<T> = new (token: Uninit) => T;

/** A class whose fields all have a zero: a static `zero()` returns them. */
export interface Zeroable<T extends HasFields<object>> {
  new (token: Uninit): T;
  zero(): NoInfer<FieldsOf<T>>;
}

/** A C array `A`, whose elements are initialized from a `V`. */
export interface ArrayShape<A, V> {
  readonly [ELEMENT]: { readonly array: A; readonly element: V };
}

// Keeps each key's `readonly`. Values are blanked, or a generic one would leave the answer open.
type Blanked<F, Keys extends keyof F> = { [P in Keys]-?: 0 };
type Pinned<Keys extends PropertyKey> = { readonly [P in Keys]: 0 };

/**
 * Whether all of `Keys` are `readonly`. Only the compiler's test for identical types tells that,
 * and inference from one union to another is the quickest way to it: identical members cancel out.
 */
export type IsPinned<F, Keys extends keyof F> = Blanked<F, Keys> | 0 extends
  Pinned<Keys> | infer Rest
  ? IsZero<Rest>
  : false;

type IsZero<Rest> = Rest | 0 extends 0 ? true : false;
