// C's names in TypeScript. They are never more than text: one that is no identifier here is quoted,
// and one that is taken is declared under another and exported under its own.
import { text } from "../lower/code.js";
import { ABI_NAMES } from "./scalars.js";

const RESERVED = `arguments await break case catch class const continue debugger default delete do else
  enum eval export extends false finally for function if implements import in instanceof interface let
  new null package private protected public return static super switch this throw true try typeof var
  void while with yield any as bigint boolean never number object string symbol undefined unknown
  infer intrinsic keyof readonly unique asserts abstract type Object Symbol require exports module
  globalThis __proto__ __esModule`;
const IMPORTED = `aligned anonymous array assertLayout bigEndian bits bool chars f32 f64 flexible i8 i16
  i32 i64 lp64 opaque struct u8 u16 u32 u64 union wasm32 Address View ArrayLike Int8Array Int16Array
  Int32Array BigInt64Array Uint8Array Uint16Array Uint32Array BigUint64Array Float32Array Float64Array`;
const UNAVAILABLE = [...`${RESERVED} ${IMPORTED}`.split(/\s+/), ...ABI_NAMES];

const isIdentifier = (name: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);

/** `name` as the key of an object literal. */
export function keyFor(name: string): string {
  // Written in any other way, it would set the prototype.
  if (name === "__proto__") return `[${text(name)}]`;
  return isIdentifier(name) ? name : text(name);
}

export const exportNameFor = (name: string): string => (isIdentifier(name) ? name : text(name));

/** Hands out each name once. */
export class Namespace {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** `wanted` if it is free, or else `fallback` with as many underscores as it takes. */
  claim(wanted: string, fallback: string = wanted): string {
    let name = this.#taken.has(wanted) ? fallback : wanted;
    while (this.#taken.has(name)) name += "_";
    this.#taken.add(name);
    return name;
  }
}

/** Gives the identifier to declare an export under. */
export function localNames(): (exported: string) => string {
  const locals = new Namespace(UNAVAILABLE);
  return (name) => locals.claim(isIdentifier(name) ? name : `_${name.replace(/\W/g, "_")}`);
}
