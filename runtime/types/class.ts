// The type of a macro's first argument.
import type { Macro } from "./field.js";
import type { IsGeneric } from "./generic.js";
import type { View } from "./layout.js";
import type { Class, HasFields, Uninit } from "./pin-data.js";

/** Infers the class `C`, its instance `T` and its fields `F`, and then vanishes. */
export type Named<C, T, F> = C extends unknown ? never : Class<T & HasFields<F>> & C;

type Built<M extends Macro> = M extends "asyncPinInit"
  ? HasFields<unknown> & AsyncDisposable
  : HasFields<unknown> & Disposable;

type InstanceAdvice<T, M extends Macro> = "~fields" extends keyof T
  ? M extends "asyncPinInit"
    ? [T] extends [View]
      ? "A struct is synchronous: await its values first and use pinInit, or fill all of it with asyncFfiInit"
      : "This class is synchronous: use pinInit, or extend AsyncPinData"
    : "This class is async: use asyncPinInit, or extend PinData"
  : M extends "asyncPinInit"
    ? "Extend AsyncPinData<{ … }>, or use assemble() for a class that cannot"
    : "Extend PinData<{ … }>, or use assembleSync() for a class that cannot";

// A private constructor fits no constructor type, which is how it is told from a wrong one.
type Examined<C, T, M extends Macro> = C extends Function
  ? [T] extends [Built<M>]
    ? C extends abstract new (...values: never) => unknown
      ? C extends abstract new (token: Uninit) => unknown
        ? "This class is abstract: name a subclass that is not"
        : "A constructor takes only the token: write constructor(token: Uninit) { super(token); }"
      : unknown
    : InstanceAdvice<T, M>
  : "Name the class itself here, as in pinInit(Class, { … })";

type Doubted<C, T, M extends Macro> =
  IsGeneric<C, M> extends true ? Class<Built<M>> : Examined<C, T, M>;

/**
 * For a type parameter, the argument has to fit both branches, provided that they call it by another
 * name. `infer` keeps it from being inferred as a part of the advice.
 */
export type CheckedClass<C, T, M extends Macro, Same = C> =
  C extends Class<Built<M>> ? unknown : Doubted<Same, T, M> extends infer Verdict ? Verdict : never;
