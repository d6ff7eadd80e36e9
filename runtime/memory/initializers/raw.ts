// Initializers that write no member themselves.
import { expectInitializer, expectSyncFunction, finishStep } from "../../core/checks.js";
import { RUN } from "../../core/protocol.js";
import type { Init, Initializer, OfKind, PinInit, PinnedKind } from "../../types/initializer.js";
import type { Address, View, ViewLayout, Wrapped } from "../../types/layout.js";
import type { ErrIn, SyncStep } from "../../types/result.js";
import { addressIn } from "../queries.js";
import { aggregateShapeOf, nameOf } from "../shape.js";
import { MemberPlace } from "../views/members.js";
import { layoutRecipe } from "./layout-recipe.js";

/**
 * Leaves the bytes as they are, like Rust's `MaybeUninit`. No destructor runs for them.
 *
 * @example
 * using output = heap.init(uninit(array(u8, 65_536)));
 */
export function uninit<V extends View>(type: ViewLayout<V>): Init<V> {
  aggregateShapeOf(type, "The type of uninit()");
  return layoutRecipe(type, true, (draft) => {
    draft.checked = false;
    draft.uninitialized = true;
  });
}

/**
 * Lets C build the value. `write` gets the final address, where the bytes are zeroes. If it throws
 * or returns an `err`, no destructor runs. Annotate `address` to narrow it to one number type.
 *
 * @example
 * ffiInit(Mutex, (address) => (pthread_mutex_init(address, null) === 0 ? ok() : err("ENOMEM")));
 */
export function ffiInit<V extends View, R, A extends Address = Address>(
  type: ViewLayout<V>,
  write: (address: A) => SyncStep<R>,
): PinInit<V, ErrIn<R>> {
  aggregateShapeOf(type, "The type of ffiInit()");
  const role = "The callback of ffiInit()";
  const callback = expectSyncFunction(write, role);
  return layoutRecipe(type, false, (draft) => {
    draft.uncheck();
    finishStep(callback(addressIn(draft, 0)), role);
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
  const shape = aggregateShapeOf(type, "The type of castInit()");
  const [member, other] = shape.kind === "struct" ? shape.members : [];
  if (!member || other || member.shape.size !== shape.size) {
    throw new TypeError(
      `${nameOf(type)} is not a transparent wrapper: a struct of one member and no padding.`,
    );
  }
  const inner = expectInitializer(initializer);
  // The wrapper adds nothing that could pin it. A pinned member speaks for itself.
  return layoutRecipe(type, true, (draft) => {
    const place = new MemberPlace(draft, member);
    place.adopt(inner[RUN](place));
    draft.markWritten(member);
  });
}
