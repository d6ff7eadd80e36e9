import { expectInitializer, expectSyncFunction, finishStep, refuse } from "../core/checks.js";
import { asThrown, describe } from "../core/errors.js";
import { abandon } from "../core/ownership.js";
import { REPLACER, RUN, type Place, type SlotGuard, type SlotType } from "../core/protocol.js";
import type { Replacer } from "../core/replacer.js";
import { ok } from "../core/result.js";
import { toErr } from "../homes/run.js";
import type { NotMovable, NotSameClass } from "../types/home.js";
import type { Expecting, Init, PinInit } from "../types/initializer.js";
import type { HasFields } from "../types/pin-data.js";
import type { ErrIn, Result, SyncStep } from "../types/result.js";
import { objectReplacer } from "./object-replacer.js";

// Known by its fields and not by its class, so that `this` can be a target.
type Replaceable<F> = HasFields<F> & Disposable;

function replacerOf(target: object): Replacer {
  const replacer =
    (target as { [REPLACER]?(): Replacer })?.[REPLACER]?.() ?? objectReplacer(target);
  replacer.expectLive();
  return replacer;
}

/** A place that only takes an initializer for the target's own type. */
function placeFor(replacer: Replacer, open: (movable: boolean) => SlotGuard): Place {
  const name = describe(replacer.type);
  return {
    open(type: SlotType, movable: boolean): SlotGuard {
      if (type !== replacer.type && !replacer.takes?.(type)) {
        throw new TypeError(
          `Cannot fill a ${name} from an initializer for ${describe(type)}. Use one for ${name}.`,
        );
      }
      replacer.expectLive();
      return open(movable);
    },
    accept(value: unknown): never {
      return refuse(`Cannot move a finished value into a ${name}. Pass init(${name}, …).`, value);
    },
  };
}

/**
 * Replaces the contents of `target`, keeping its identity or address. The new contents are built
 * aside first, so a failure changes nothing.
 *
 * @example
 * const result = update(config, Config.parse(text));
 */
export function update<F extends object, E = never, I = unknown>(
  target: Replaceable<F>,
  initializer: Expecting<I, Init<Replaceable<NoInfer<F>>, E>, NotMovable>,
): Result<void, E> {
  const replacer = replacerOf(target);
  const place = placeFor(replacer, (movable) => {
    if (movable) return replacer.openAside();
    throw new TypeError("update() moves what it builds. Use init(…), or reinit() for pinInit(…).");
  });
  let aside: unknown;
  try {
    aside = expectInitializer(initializer)[RUN](place);
  } catch (error) {
    return toErr(error);
  }
  try {
    // The initializer may have disposed the target.
    replacer.expectLive();
  } catch (error) {
    abandon(aside, error);
  }
  replacer.commit(aside as object);
  return ok();
}

/**
 * `update` with no second copy: runs `check`, drops the old contents, and initializes in place.
 * A failed `check` changes nothing. Nor does an `err` from an `initScope` around the initializer,
 * which is the way to hand on what a check has found. A later failure leaves `target` disposed,
 * and throws.
 *
 * @example
 * const result = reinit(table, Table.fromMessage(message), () => validate(message));
 */
export function reinit<F extends object, E = never, R = void, I = unknown>(
  target: Replaceable<F>,
  initializer: Expecting<I, PinInit<Replaceable<NoInfer<F>>, E>, NotSameClass>,
  check?: () => SyncStep<R>,
): Result<void, E | ErrIn<R>> {
  const replacer = replacerOf(target);
  const runnable = expectInitializer(initializer);
  let dropped = false;
  const place = placeFor(replacer, (movable) => {
    dropped = true;
    return replacer.reopen(movable);
  });
  try {
    if (check !== undefined) finishStep(expectSyncFunction(check, "The check")(), "The check");
    runnable[RUN](place);
  } catch (error) {
    if (dropped) throw asThrown(error);
    return toErr(error);
  }
  return ok();
}
