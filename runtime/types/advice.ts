// Why a value does not fit its field, as a sentence. It never decides what is accepted.
import type { AllowedError, AllowedKind, Macro, Nullish, Plain, Resource } from "./field.js";
import type { IsGeneric } from "./generic.js";
import type { CString } from "./heap.js";
import type { AnyInitializer, Initializer, MovableKind, PinnedKind } from "./initializer.js";
import type { Adopted, Borrowed, From, Waits } from "./markers.js";

type NeedsAsync = "This is async: use asyncPinInit and AsyncPinData";
type NeedsReadonly = "Declare this field readonly, so that it can own";
export type NeedsMarker =
  "This is disposable: write from(…) to own it, or borrow(…) if someone else does";
export type WrongType = "Write a value of the field's type";

/** For data that does not fit. A `cstring` member reads as a string, but takes a pointer. */
export type DataAdvice<Value, V> = [Value, CString] extends [string, V]
  ? string extends V
    ? WrongType
    : "A C string needs memory: write from(heap.cstring(text))"
  : WrongType;

type InitializerAdvice<I, Pinned, M extends Macro> =
  I extends Initializer<unknown, unknown, M extends "asyncPinInit" ? unknown : PinnedKind>
    ? I extends Initializer<unknown, AllowedError[M], unknown>
      ? PlacementAdvice<I, Pinned, M>
      : M extends "init"
        ? "This can fail: use tryInit instead of init"
        : "This can fail: use tryPinInit instead of pinInit"
    : NeedsAsync;

type PlacementAdvice<I, Pinned, M extends Macro> = Pinned extends true
  ? I extends Initializer<unknown, unknown, AllowedKind[M]>
    ? never
    : M extends "init"
      ? "This initializer is pinned: use pinInit instead of init"
      : "This initializer is pinned: use tryPinInit instead of tryInit"
  : I extends Initializer<infer Made, unknown, MovableKind>
    ? [Made] extends [Plain<Made>]
      ? never
      : NeedsReadonly
    : NeedsReadonly;

type NeedsPin<Pinned> = Pinned extends true ? never : NeedsReadonly;

type SourceAdvice<S, Pinned, M extends Macro, Promised = false> = S extends AnyInitializer
  ? InitializerAdvice<S, Pinned, M>
  : S extends PromiseLike<infer Settled>
    ? M extends "asyncPinInit"
      ? SourceAdvice<Settled, Pinned, M, true>
      : NeedsAsync
    : S extends Nullish
      ? never
      : S extends Disposable | Adopted<unknown>
        ? NeedsPin<Pinned>
        : S extends AsyncDisposable
          ? M extends "asyncPinInit"
            ? NeedsPin<Pinned>
            : NeedsAsync
          : S extends (...values: never) => unknown
            ? "from() takes the value, not a function that makes it: call the function"
            : S extends object
              ? Promised extends true
                ? "This has no dispose method: write from(promise, (v) => v.close()), or await for plain data"
                : "This has no dispose method: write from(value, (v) => v.close()), or leave from() out"
              : Promised extends true
                ? "This is plain data: write await instead of from()"
                : "This is plain data: leave from() out, or pass its close function too";

type PromiseAdvice<Settled, M> = M extends "asyncPinInit"
  ? [Extract<Settled, Resource | AnyInitializer>] extends [never]
    ? "This is a promise: await it, in an async arrow"
    : "This is a promise: wrap it in from(…), which awaits and owns it"
  : "This is a promise: use asyncPinInit and AsyncPinData, with await or from(…)";

/** For each member of `Value`. It is `never` where only the type is wrong. */
export type Advice<Value, V, Pinned, M extends Macro> =
  Value extends From<infer Source>
    ? SourceAdvice<Source, Pinned, M>
    : Value extends Plain<V>
      ? never
      : Value extends AnyInitializer | Borrowed<AnyInitializer>
        ? "Wrap the initializer in from(…)"
        : Value extends Promise<infer Settled> | Borrowed<Promise<infer Settled>>
          ? [Extract<V, PromiseLike<unknown>>] extends [never]
            ? PromiseAdvice<Settled, M>
            : never
          : Value extends Resource
            ? Value extends V
              ? NeedsMarker
              : never
            : never;

/** Where a type parameter leaves it open whether there is a mistake: what it would be. */
export type LikelyAdvice<Value, V, M> =
  IsGeneric<V, M> extends true
    ? (IsGeneric<Value, M> extends true ? unknown : Value) extends From<unknown>
      ? "Declare this field readonly, and write from(fromValue(…)) if it may have no dispose method"
      : "This type could be disposable: write borrow(…) or from(fromValue(…)), or constrain it"
    : [Plain<V>] extends [never]
      ? NeedsMarker
      : WrongType;

export type StepAdvice<Outcome> = Waits extends Outcome
  ? "A step is async: use asyncPinInit and AsyncPinData"
  : "A run() step can fail: use tryPinInit or tryInit";
