// Initializers that write no member themselves.
import { asyncLayoutRecipe } from "../../async/layout-recipe.js";
import { expectFunction, expectInitializer, finishStep } from "../../core/checks.js";
import { isAsyncFunction, isThenable, raiseErr } from "../../core/checks.js";
import { RUN } from "../../core/protocol.js";
import type { AsyncPinInit, Init, Initializer, OfKind } from "../../types/initializer.js";
import type { PinInit, PinnedKind } from "../../types/initializer.js";
import type { Address, View, ViewLayout, Wrapped } from "../../types/layout.js";
import type { ErrIn, SyncStep } from "../../types/result.js";
import { SHAPE, expectViewClass, nameOf } from "../shape.js";
import { addressIn } from "../views/address.js";
import type { Draft } from "../views/draft.js";
import { MemberPlace } from "../views/members.js";
import { layoutRecipe } from "./layout-recipe.js";

/**
 * Leaves the bytes as they are, like Rust's `MaybeUninit`. No destructor runs for them.
 *
 * @example
 * using output = heap.init(uninit(array(u8, 65_536)));
 */
export function uninit<V extends View>(type: ViewLayout<V>): Init<V> {
  return layoutRecipe(expectViewClass(type, "The type of uninit()"), true, (draft) => {
    draft.checked = false;
    draft.uninitialized = true;
  });
}

/**
 * Lets C build the value. `write` gets the final address, where the bytes are zeroes. If it throws
 * or returns an `err`, no destructor runs. A status that it returns is not checked.
 * Annotate `address` to narrow it to one number type.
 *
 * @example
 * ffiInit(Mutex, (address) => (pthread_mutex_init(address, null) === 0 ? ok() : err("ENOMEM")));
 */
export function ffiInit<V extends View, R, A extends Address = Address>(
  type: ViewLayout<V>,
  write: (address: A) => SyncStep<R>,
): PinInit<V, ErrIn<R>> {
  const layout = expectViewClass(type, "The type of ffiInit()");
  const role = "The callback of ffiInit()";
  const callback = expectFunction(write, role);
  if (isAsyncFunction(callback)) refuseWaiting();
  return layoutRecipe(layout, false, (draft) => {
    draft.uncheck();
    const returned = callback(addressIn(draft, 0));
    if (isThenable(returned)) refuseWaiting(returned);
    finishStep(returned, role);
  });
}

function refuseWaiting(cause?: PromiseLike<unknown>): never {
  // This error reports the mistake; a later rejection must not also end the process.
  cause?.then(undefined, () => {});
  throw new TypeError(
    "The callback of ffiInit() is async, but nothing here can wait for it. " +
      "Use asyncFfiInit and heap.asyncPinInit.",
    cause && { cause },
  );
}

/**
 * `ffiInit` for a C function that is awaited, as with Asyncify or koffi's `.async`. An abort waits
 * for `write`, since C may still be writing, and then drops the value if that has succeeded.
 *
 * @example
 * asyncFfiInit(Stat, async (address) => ((await stat(path, address)) === 0 ? ok() : err("ENOENT")));
 */
export function asyncFfiInit<V extends View, R, A extends Address = Address>(
  type: ViewLayout<V>,
  write: (address: A, signal: AbortSignal) => R,
): AsyncPinInit<V, ErrIn<R>>;
export function asyncFfiInit(type: unknown, write: unknown): unknown {
  const layout = expectViewClass(type, "The type of asyncFfiInit()");
  const callback = expectFunction(write, "The callback of asyncFfiInit()");
  return asyncLayoutRecipe<Draft>(layout, async (draft, run) => {
    draft.uncheck();
    raiseErr(await callback(addressIn(draft, 0), run.signal));
    // At once, so that an abort from here on runs the destructor for what C has built.
    draft.finish();
  });
}

/**
 * Builds a transparent wrapper, a struct of one member and no padding, from an initializer for
 * that member.
 *
 * @example
 * class Origin extends struct({ point: Point }) {}
 * castInit(Origin, init(Point, { x: 0, y: 0 }));
 */
export function castInit<V extends View, E, Kind extends PinnedKind>(
  type: ViewLayout<V>,
  initializer: Initializer<NoInfer<Wrapped<V>>, E, Kind>,
): OfKind<V, E, Kind> {
  const layout = expectViewClass(type, "The type of castInit()");
  const shape = layout[SHAPE];
  const [member, other] = shape.kind === "struct" ? shape.members : [];
  if (!member || other || member.shape.size !== shape.size || member.bit !== undefined) {
    throw new TypeError(
      `${nameOf(type)} is not a transparent wrapper: a struct of one member and no padding.`,
    );
  }
  const inner = expectInitializer(initializer);
  // The wrapper adds nothing that could pin it. A pinned member speaks for itself.
  return layoutRecipe(layout, true, (draft) => {
    const place = new MemberPlace(draft, member);
    place.adopt(inner[RUN](place));
    draft.markWritten(member);
  });
}
