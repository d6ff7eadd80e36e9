// The sentence that a type error in a literal starts with. It never decides what is accepted.
import type { AnyInitializer, Initializer, MovableKind, PinnedKind } from "./initializer.js";
import type { Accepted, Fields, Macro, Steps } from "./literal.js";
import type { Adopted, From, STEP, Waits } from "./markers.js";
import type { IsPinned } from "./pin-data.js";

type NeedsAsync = "This is async: use asyncPinInit and AsyncPinData";
type NeedsReadonly = "Declare this field readonly: only a readonly field can own what from() gives";

type InitializerAdvice<I, Pinned, M> = M extends "asyncPinInit"
  ? PlacementAdvice<I, Pinned, M>
  : I extends Initializer<unknown, M extends "pinInit" | "init" ? never : unknown, PinnedKind>
    ? PlacementAdvice<I, Pinned, M>
    : I extends Initializer<unknown, unknown, PinnedKind>
      ? M extends "init"
        ? "This can fail: use tryInit instead of init"
        : "This can fail: use tryPinInit instead of pinInit"
      : NeedsAsync;

type PlacementAdvice<I, Pinned, M> = Pinned extends true
  ? I extends Initializer<unknown, unknown, MovableKind>
    ? never
    : M extends "init"
      ? "This initializer is pinned: use pinInit instead of init"
      : M extends "tryInit"
        ? "This initializer is pinned: use tryPinInit instead of tryInit"
        : never
  : I extends Initializer<Disposable | AsyncDisposable, unknown, unknown>
    ? NeedsReadonly
    : I extends Initializer<unknown, unknown, MovableKind>
      ? never
      : NeedsReadonly;

type SourceAdvice<S, Pinned, M> = S extends AnyInitializer
  ? InitializerAdvice<S, Pinned, M>
  : S extends PromiseLike<infer Settled>
    ? M extends "asyncPinInit"
      ? SourceAdvice<Settled, Pinned, M>
      : NeedsAsync
    : S extends Disposable | Adopted<unknown> | null | undefined
      ? Pinned extends true
        ? never
        : NeedsReadonly
      : S extends AsyncDisposable
        ? M extends "asyncPinInit"
          ? SourceAdvice<Disposable, Pinned, M>
          : NeedsAsync
        : "This has no dispose method: write from(value, (v) => v.close()), or leave from() out";

type ValueAdvice<Value, Pinned, M> =
  Value extends From<infer Source>
    ? SourceAdvice<Source, Pinned, M>
    : Value extends AnyInitializer
      ? "Wrap the initializer in from(…)"
      : Value extends Disposable | AsyncDisposable
        ? "This is disposable: write from(…) to own it, or borrow(…) if someone else disposes it"
        : never;

type OrWrongType<Advice> = [Advice] extends [never] ? "Write a value of the field's type" : Advice;

type Name<P> = P & (string | number);

// Indexed where it is used, or advice for several fields would be printed as this name.
type FieldAdvice<F, Written, M extends Macro> = {
  [P in keyof F]-?: P extends keyof Written
    ? [Written[P]] extends [Accepted<"", F[P], IsPinned<F, P>, M>]
      ? never
      : `${Name<P>}: ${OrWrongType<ValueAdvice<Written[P], IsPinned<F, P>, M>>}`
    : {} extends Pick<F, P>
      ? never
      : `Write the missing field ${Name<P>}`;
};

type StepAdvice<Written, M extends Macro> = typeof STEP extends keyof Written
  ? Written extends Steps<M>
    ? ""
    : Waits extends Written[typeof STEP]
      ? "A step is async: use asyncPinInit and AsyncPinData"
      : "A run() step can fail: use tryPinInit or tryInit"
  : "";

/** The empty string for a correct literal, which therefore costs little to check. */
export type LiteralAdvice<F, Written, M extends Macro, Mutable, Strange> = unknown extends Written
  ? ""
  : [Strange] extends [never]
    ? [Written] extends [Fields<"", F, M, Mutable>]
      ? StepAdvice<Written, M>
      : FieldAdvice<F, Written, M>[keyof F]
    : `The class has no field ${Name<Strange>}: remove it or declare it`;
