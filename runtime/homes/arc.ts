import { descend } from "../async/depth.js";
import { call, dropOnce, type Once } from "../core/once.js";
import { drop, dropEventually, isDisposable } from "../core/ownership.js";
import type { Unchecked } from "../core/protocol.js";
import type { InPlaceInit } from "../types/home.js";
import { home } from "./home.js";

/** No method where the value has only an async one, which makes `using` a type error. */
type SyncRelease<T> = T extends Disposable
  ? () => void
  : T extends AsyncDisposable
    ? undefined
    : () => void;

/**
 * A counted handle to a shared value. The last handle to be disposed drops the value.
 *
 * @example
 * using first = Arc.pinInit(CMutex.new(0));
 * using second = first.clone();
 */
export interface Arc<T> extends AsyncDisposable {
  /** The shared value. Throws once this handle is disposed. */
  readonly value: T;
  /** A further handle, to be disposed on its own. */
  clone(): Arc<T>;
  /** Trades the only handle for a `UniqueArc`. With others alive, it changes nothing. */
  tryUnique(): UniqueArc<T> | undefined;
  readonly [Symbol.dispose]: SyncRelease<T>;
}

/** The only handle to a value that may be shared later. */
export interface UniqueArc<T> extends AsyncDisposable {
  /** The value. Throws once this handle is disposed or shared. */
  readonly value: T;
  /** Trades this handle for an `Arc`. */
  share(): Arc<T>;
  readonly [Symbol.dispose]: SyncRelease<T>;
}

declare module "../types/home.js" {
  interface Handles<T> {
    Arc: Arc<T>;
    UniqueArc: UniqueArc<T>;
  }
}

interface Shared {
  readonly value: unknown;
  handles: number;
}

function releaseNow(this: Handle): void {
  drop(this.release());
}

class Handle {
  #shared: Shared | undefined;
  #disposal: Once | undefined;
  readonly #asyncOnly: boolean;

  constructor(shared: Shared) {
    this.#shared = shared;
    this.#asyncOnly = isDisposable(shared.value) && !(shared.value as Unchecked)![Symbol.dispose];
  }

  get value(): unknown {
    return this.shared().value;
  }

  // Missing for an async value, so that `using` and `from` refuse the handle when they get it,
  // and not only if it turns out to be the last.
  get [Symbol.dispose](): (() => void) | undefined {
    return this.#asyncOnly ? undefined : releaseNow;
  }

  [Symbol.asyncDispose](): Promise<void> {
    const once = (this.#disposal ??= {});
    const later = (value: unknown): AsyncDisposable => ({
      [Symbol.asyncDispose]: () =>
        Promise.resolve().then(() => call(once, dropEventually, value) as void),
    });
    return descend(
      (value, isTooDeep) => dropOnce(once, isTooDeep ? later(value) : value),
      this.release(),
    );
  }

  shared(): Shared {
    if (this.#shared) return this.#shared;
    throw new TypeError(
      "This handle was disposed or traded for another. Call clone() first to keep the value.",
    );
  }

  /** Ends this handle and passes its count on. */
  trade(): Shared {
    const shared = this.shared();
    this.#shared = undefined;
    return shared;
  }

  /** Ends this handle. Returns the value if that now has to be dropped. */
  release(): unknown {
    const shared = this.#shared && this.trade();
    return shared && --shared.handles === 0 ? shared.value : undefined;
  }
}

class SharedHandle extends Handle {
  clone(): SharedHandle {
    this.shared().handles++;
    return new SharedHandle(this.shared());
  }

  tryUnique(): UniqueHandle | undefined {
    return this.shared().handles === 1 ? new UniqueHandle(this.trade()) : undefined;
  }
}

class UniqueHandle extends Handle {
  share(): SharedHandle {
    return new SharedHandle(this.trade());
  }
}

/** The home that gives an `Arc`. */
export const Arc: InPlaceInit<"Arc"> = /* @__PURE__ */ home(
  undefined,
  (value) => new SharedHandle({ value, handles: 1 }),
);

/** The home that gives a `UniqueArc`. */
export const UniqueArc: InPlaceInit<"UniqueArc"> = /* @__PURE__ */ home(
  undefined,
  (value) => new UniqueHandle({ value, handles: 1 }),
);
