// The class of a struct's views. Each keeps its handle in a private field, the one kind of state
// that neither spread nor `Object.keys` sees. Such a field is slow in code that meets many classes,
// so the transformer writes the code that touches it out again for each struct.
import { CLOSED, type Anchor } from "../region.js";
import type { Create, RecordShape, ViewClass } from "../shape.js";
import { accessorFor, type HandleOf } from "./accessors.js";
import { cellBehind } from "./cell-of.js";
import { Handle } from "./handle.js";
import { View, admit, defineLayout } from "./view.js";

type Base = new (token: unknown) => object;

interface Storage extends Base {
  readonly handleOf: HandleOf;
  /** Makes views of `type`, a subclass, without running the constructors in between. */
  creator(type: ViewClass): Create;
}

/** Released expansions hold copies of `writeStorage`, so its parameters keep their meaning. */
type WriteStorage = (
  check: typeof admit,
  construct: typeof Reflect.construct,
  blank: Handle,
) => Storage;

const writeStorage: WriteStorage = (check, construct, blank) =>
  class Shared {
    // Never `undefined`, so that the engine knows its type and need not check it.
    readonly #handle: Handle = blank;

    constructor(token: unknown) {
      this.#handle = check(token, new.target);
    }

    static handleOf(this: void, view: object): Handle {
      return (view as Shared).#handle;
    }

    static creator(type: ViewClass): Create {
      // The one form that the engine inlines, even inside a `try`, where it does not a `super()`.
      const make = (...all: [object]): unknown => construct(this, all, type);
      return (token) => make(token) as ReturnType<Create>;
    }
  };

interface Linked {
  readonly base: Base;
  readonly handleOf: HandleOf;
  readonly creator: Storage["creator"];
}

function link(write: WriteStorage): Linked {
  const base = write(
    admit,
    Reflect.construct,
    new Handle(View as never, {} as Anchor, 0, CLOSED, 0),
  );
  const linked = { base, handleOf: base.handleOf, creator: base.creator.bind(base) };
  // Their names are the user's to give to statics of their own.
  for (const key of ["creator", "handleOf"]) Reflect.deleteProperty(base, key);
  const { handleOf } = linked;
  const methods = {
    get "~handle"(): Handle {
      return handleOf(this);
    },
    [Symbol.dispose](): void {
      const handle = handleOf(this);
      if (handle.anchor.dropAtOnce?.() !== true) cellBehind(handle, this).drop();
    },
  };
  for (const key of Reflect.ownKeys(methods)) {
    const method = Object.getOwnPropertyDescriptor(methods, key);
    Object.defineProperty(base.prototype, key, { ...method, enumerable: false });
  }
  Object.setPrototypeOf(base, View);
  Object.setPrototypeOf(base.prototype, View.prototype);
  return linked;
}

let shared: Linked | undefined;

/** Below ES2022 a compiler turns the private field into a WeakMap, which is slower than sharing. */
function isUsable(written: unknown): written is WriteStorage {
  return typeof written === "function" && String(written).includes(".#");
}

/** Each subclass gets a `constructor` property, which would hide the member of that name. */
function exposingConstructor(base: Base, accessor: PropertyDescriptor): Base {
  return class extends base {
    constructor(token: unknown) {
      super(token);
      Object.defineProperty(this, "constructor", accessor);
    }
  };
}

/**
 * The transformer adds the last two arguments to a call of `struct` or `union`. `hasPlainClass` says
 * that the class which extends the result has no constructor and no fields.
 */
export function recordLayout(
  shape: RecordShape,
  written?: unknown,
  hasPlainClass?: unknown,
): ViewClass {
  const { base, handleOf, creator } = isUsable(written)
    ? link(written)
    : (shared ??= link(writeStorage));
  const hidden = shape.members.find(({ name }) => name === "constructor");
  const type = class extends (hidden
    ? exposingConstructor(base, accessorFor(hidden, shape, handleOf))
    : base) {
    static "~isPlain"(given: unknown): boolean {
      return (
        !hidden &&
        (given === type || (hasPlainClass === true && Object.getPrototypeOf(given) === type))
      );
    }

    static "~creator"(given: ViewClass): Create {
      return isUsable(written) && type["~isPlain"](given)
        ? creator(given)
        : View["~creator"](given);
    }
  };
  for (const member of shape.members) {
    Object.defineProperty(type.prototype, member.name, accessorFor(member, shape, handleOf));
  }
  return defineLayout(type, shape);
}
