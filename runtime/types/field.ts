// What one field accepts. `V` is its declared type.
import type { Primitive } from "./generic.js";
import type { AsyncKind, Initializer, MovableKind, PinnedKind } from "./initializer.js";
import type { Adopted, Borrowed, From } from "./markers.js";

export type Macro = "init" | "tryInit" | "pinInit" | "tryPinInit" | "asyncPinInit";

export interface AllowedError {
  init: never;
  tryInit: unknown;
  pinInit: never;
  tryPinInit: unknown;
  asyncPinInit: unknown;
}

export interface AllowedKind {
  init: MovableKind;
  tryInit: MovableKind;
  pinInit: PinnedKind;
  tryPinInit: PinnedKind;
  asyncPinInit: AsyncKind;
}

export type Nullish = null | undefined;
export type Resource = Disposable | AsyncDisposable;
export type Eventually<Source> = Source | PromiseLike<Source>;

/** What may be written with no marker. */
export type Plain<V> = V extends Resource ? never : V;

export type NoResource = object & { [Symbol.dispose]?: never; [Symbol.asyncDispose]?: never };

/**
 * `Plain` for a type parameter, which only an assignment compares by its constraint. The
 * conditional keeps the union whole, for a constraint that is a union.
 */
export type PlainByConstraint<V> = V & ([V] extends [unknown] ? Primitive | NoResource : never);

type Made<V, M extends Macro> = Initializer<V, AllowedError[M], AllowedKind[M]> | Adopted<V>;

// Two tests, since `V & Disposable` is `any` for a field that is.
type Owned<V, M extends Macro> = M extends "asyncPinInit"
  ? From<Eventually<Made<V, M> | V>> & From<Eventually<Made<V, M> | Resource | Nullish>>
  : From<Made<V, M> | V> & From<Made<V, M> | Disposable | Nullish>;

type Movable<V, M extends Macro> =
  Initializer<Plain<V> | PlainByConstraint<V>, AllowedError[M], MovableKind> | (V & Nullish);

/** A field that can be replaced may be computed by an initializer, but owns nothing. */
type Computed<V, M extends Macro> = M extends "asyncPinInit"
  ? From<Eventually<Movable<V, M>>>
  : From<Movable<V, M>>;

/** What may be written with a marker. */
export type Marked<V, Pinned, M extends Macro> =
  Borrowed<V> | (Pinned extends true ? Owned<V, M> : Computed<V, M>);
