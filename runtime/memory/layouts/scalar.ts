import { ZERO_FILL } from "../../core/protocol.js";
import { SHAPE, refuseLoneScalar, type ScalarShape } from "../shape.js";

/** Makes a scalar layout. What it reads and takes exists only in the types, as the caller's `L`. */
export function scalar<L>(shape: Omit<ScalarShape, "kind">): L {
  const { name, size, align, zeroable, expected, types, fits, get, set } = shape;
  const { integer, restricted, typedArray, pointer } = shape;
  // One literal, so that all scalars have one hidden class, and reading them stays fast.
  const uniform: ScalarShape = {
    kind: "scalar",
    name,
    size,
    align,
    zeroable,
    expected,
    types,
    integer,
    restricted,
    typedArray,
    pointer,
    fits,
    get,
    set,
  };
  const refuse = (): never => refuseLoneScalar("A zeroed value", name);
  const layout = Object.defineProperty({ name, [SHAPE]: uniform }, ZERO_FILL, { get: refuse });
  return Object.freeze(layout) as L;
}
