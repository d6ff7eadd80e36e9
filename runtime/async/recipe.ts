import { refuse, refuseAsync, throwIfAborted } from "../core/checks.js";
import { raise } from "../core/errors.js";
import { Initializer } from "../core/initializer.js";
import { DROPPED, INIT_OK, KIND, LIVE, RUN, RUN_ASYNC } from "../core/protocol.js";
import type {
  Built,
  Driver,
  Limit,
  Place,
  Runnable,
  Signal,
  SlotType,
  Then,
} from "../core/protocol.js";
import { refuseType } from "../core/checked-recipe.js";
import { expectInitOk, type Fill } from "../core/recipe.js";
import { slotFor } from "../core/slot-class.js";
import { graceOf, newDeadline } from "./deadline.js";
import { AsyncGuard } from "./guard.js";
import { SharedRun } from "./shared-run.js";
import { unwind } from "./unwind.js";

/** Sets `guard.slot` and resolves to `__InitOk`. */
export type AsyncBuild = (guard: AsyncGuard, place: Place | undefined) => Promise<unknown>;

const unnamed = (): undefined => undefined;
const box = (value: unknown): Built => ({ value });

/** All or nothing. With no `recover` it is nested in `run`, whose root reports the failure. */
async function execute(
  build: AsyncBuild,
  place: Place | undefined,
  run: SharedRun,
  outer: Limit | undefined,
  deliver: Then,
  recover?: Then,
): Promise<unknown> {
  const guard = new AsyncGuard(run, outer);
  const resume = outer?.pause();
  try {
    throwIfAborted(run);
    expectInitOk(await guard.wrap(build(guard, place)));
    throwIfAborted(run);
  } catch (error) {
    run.fail(error);
    guard.state = DROPPED;
    guard.limit = outer;
    await unwind(guard, run, true);
    return recover ? recover(run.thrown!.error) : raise(run.reason);
  } finally {
    resume?.();
  }
  if (recover) run.close?.();
  guard.state = LIVE;
  guard.caller = undefined;
  return deliver(guard.slot);
}

/** The same initializer, with a run of its own wherever it is run. */
function around<T>(initializer: Runnable<T>): AsyncRecipe<T> {
  return new AsyncRecipe(async (guard, place) => {
    await guard.fill(initializer, place);
    guard.slot = guard.value;
    return INIT_OK;
  });
}

/** The `drive` of every initializer that may wait. */
export const drive: Driver = function (place, options, deliver, recover) {
  const limit = newDeadline(graceOf(options), unnamed);
  const { build } = this instanceof AsyncRecipe ? this : around(this);
  return execute(build, place, new SharedRun(options?.signal), limit, deliver, recover);
};

const driveForGrace: Driver = function (place, options, deliver, recover) {
  if (options?.grace === undefined) return undefined;
  return drive.call(this, place, options, deliver, recover);
};

// The `chain` steps of a synchronous initializer may wait. It gets its driver from here, so that a
// program with nothing async ships none of this file.
Object.defineProperty(Initializer.prototype, "drive", { value: driveForGrace, writable: true });

/** An initializer that waits. */
export class AsyncRecipe<T = unknown> extends Initializer<T> {
  declare readonly build: AsyncBuild;

  constructor(build: AsyncBuild) {
    super();
    this.build = build;
  }

  get isAsync(): true {
    return true;
  }

  get drive(): Driver {
    return drive;
  }

  // A step that fails rolls back this run, signal and all.
  override chain(step: unknown): Initializer<T> {
    return around(super.chain(step));
  }

  [RUN](): never {
    return refuseAsync("This initializer");
  }

  override [RUN_ASYNC](
    place: Place | undefined,
    signal?: Signal,
    limit?: Limit,
  ): Promise<Built<T>> {
    const built = signal?.fail
      ? execute(this.build, place, signal as SharedRun, limit, box)
      : execute(this.build, place, new SharedRun(signal), limit, box, raise);
    return built as Promise<Built<T>>;
  }
}

export function refusePlace(): never {
  return refuse("Only a C layout can be built in raw memory. Use Box for this object.");
}

/** An `AsyncRecipe` for a value on the JavaScript heap. */
export function objectRecipe<T>(build: (guard: AsyncGuard) => Promise<unknown>): AsyncRecipe<T> {
  return new AsyncRecipe((guard, place) => (place ? refusePlace() : build(guard)));
}

/** What `asyncPinInit` expands to. */
export function asyncClassRecipe<T>(type: SlotType<T>, fill: Fill<T, AsyncGuard>): AsyncRecipe<T> {
  if (type?.[KIND] !== "async") refuseType(type, "AsyncPinData to be built by asyncPinInit");
  return objectRecipe((guard) => fill(slotFor(type, guard), guard) as Promise<unknown>);
}
