// Ordinary field types and expressions, each with what the compiler says to it in a plain literal.

/** What the expressions use. */
export const DECLARATIONS = `
type Mode = "r" | "w";
enum Level { Low, High }
interface Options { url: string; retries?: number }
type Shape = { kind: "circle"; radius: number } | { kind: "square"; side: number };
type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
type Id = string & { readonly brand: "id" };
interface Tree { value: number; children: Tree[] }
class Secret { #key = 1; key() { return this.#key; } }
class Cache<K, V> { entries = new Map<K, V>(); set: (key: K, value: V) => void = () => {}; }
declare const text: Promise<string>, flag: boolean, count: number, name: string, id: Id;
declare const anything: any, opaque: unknown, maybe: number | undefined, words: string[];
declare const wide: { url: string; extra: number }, frozen: readonly number[], defaults: Options;
declare const KEY: unique symbol;
declare function load<T>(key: string): T;
declare function loadLater<T>(key: string): Promise<T>;
declare function find<T extends object = Date>(key: string): T | null;
declare function same<T>(value: T): T;
declare function lazy<T>(make: () => T): T;
declare function next<T>(step: (previous: T) => T): T;
declare function debounce<A extends unknown[]>(call: (...values: A) => void): (...values: A) => void;
declare function parse(text: string): number;
declare function parse(text: string, raw: true): string;
declare function fail(): never;
`;

/** Type parameters and values that every expression can see. */
export const GENERICS = {
  parameters:
    "K extends string, N extends number | undefined, L extends string[], O extends Options",
  names: "K, N, L, O",
  values: "key: K, amount: N, list: L, options: O, counts: Record<K, number>",
};

// Each line is a field's declaration, ` = `, and an expression.
const ACCEPTED = `
v: number = 1
v: number = count + 1
v: number = anything
v: number = fail()
v: number = maybe ?? 0
v: number = maybe!
v: number = parse("1")
v: number = words.reduce((sum, word) => sum + word.length, 0)
v: number = load("k")
v: number = same(load("k"))
v: number = lazy(() => load("k"))
v: number = next((previous) => previous + 1)
v: number = JSON.parse("1")
v: number = flag ? load("k") : 0
v: number = await text.then((body) => body.length)
v: number = await Promise.resolve(1).catch(() => 0)
v: number = await text.then((body) => body.length).finally(() => {})
v: number = await loadLater("k")
v: number = await new Promise((resolve) => resolve(1))
v: number = await Promise.race([loadLater<number>("k"), Promise.resolve(1)])
v: number = (await text).length
v: string = \`a\${count}\`
v: string = parse("1", true)
v: string = await text.catch(() => "")
v: boolean = !flag
v: true = true
v: bigint = 1n
v: symbol = Symbol()
v: typeof KEY = KEY
v: null = null
v: undefined = undefined
v: void = undefined
v: unknown = load("k")
v: unknown = { a: 1 }
v: any = new Map()
v: object = [1]
v: {} = 1
v: Mode = "r"
v: Mode = flag ? "r" : "w"
v: Mode = same("r")
v: Mode = lazy(() => "r")
v: Mode = await text.then(() => "r")
v: Mode = await Promise.resolve("w")
v: 1 | 2 = 2
v: \`id-\${number}\` = \`id-\${count}\`
v: Level = Level.High
v: Id = id
v: string | null = flag ? name : null
v: number | undefined = maybe
v?: number = 1
v?: number | undefined = maybe
v?: Mode = "w"
v?: Options = { url: "u" }
v?: Set<string> = new Set()
readonly v: number = load("k")
readonly v: number = await text.then((body) => body.length)
readonly v: Mode[] = ["r", "w"]
v: number[] = []
v: number[] = [...frozen, 1]
v: number[] = words.map((word) => word.length)
v: number[] = Array.from({ length: 2 }, (_, index) => index)
v: string[] = new Array(3)
v: Mode[] = words.map(() => "r")
v: readonly number[] = frozen
v: [number, string] = [1, "a"]
v: [Mode, ...number[]] = ["r", 1, 2]
v: readonly [1, 2] = [1, 2] as const
v: [string, number] = await Promise.all([text, 1])
v: Set<string>[] = [new Set()]
v: Set<string>[] = [...words.map((word) => new Set([word])), new Set()]
v: [Set<string>, Set<number>] = [new Set(), new Set()]
v: Iterable<Set<Mode>> = [new Set(["r"])]
v: Map<string, number> = new Map()
v: Map<Mode, Set<number>> = new Map([["r", new Set()]])
v: ReadonlySet<Mode> = new Set(["r"])
v: WeakMap<object, string> = new WeakMap()
v: Cache<string, number> = new Cache()
v: Uint8Array = new Uint8Array(4)
v: Date | null = find("k")
v: RegExp | null = find("k")
v: Secret = new Secret()
v: typeof Secret = Secret
v: new () => object = class {}
v: Promise<number> = text.then((body) => body.length)
v: Promise<void> = new Promise((resolve) => resolve())
v: Promise<Mode> = Promise.resolve("r")
v: number | Promise<number> = loadLater("k")
v: Options = { url: "u", retries: 3 }
v: Options = wide
v: Options = { ...defaults, url: "u" }
v: Options = { url: load("k") }
v: Options = { url: "u" } satisfies Options
v: Options = Object.freeze({ url: "u" })
v: Options = await loadLater("k")
v: Options = await text.then((url) => ({ url }))
v: Partial<Options> = {}
v: Shape = { kind: "circle", radius: 1 }
v: Shape[] = [{ kind: "circle", radius: 1 }, { kind: "square", side: 2 }]
v: Json = { a: [1, { b: null }] }
v: Tree = { value: 1, children: [{ value: 2, children: [] }] }
v: Record<string, number> = { a: 1 }
v: Record<string, number> = Object.fromEntries(words.map((word) => [word, 1]))
v: Record<Mode, Set<number>> = { r: new Set(), w: new Set() }
v: Record<string, Set<Mode>> = { a: new Set(["r"]) }
v: Record<number, Set<Mode>> = { 1: new Set() }
v: { seen: Set<string> } = { seen: new Set() }
v: { seen: Set<string> } | undefined = flag ? { seen: new Set() } : undefined
v: { a: { b: { c: Cache<Mode, 1> }[] } } = { a: { b: [{ c: new Cache() }] } }
v: { a?: { size: number } } = { a: { size: load("k") } }
v: { mode: Mode; on(code: number): string } = { mode: "r", on: (code) => code.toFixed() }
v: { n: number; bump(): number } = { n: 0, bump() { return ++this.n; } }
v: { readonly size: number } = { get size() { return count; } }
v: { map: (word: string) => number } = { map: (word) => word.length }
v: (code: number) => string = (code) => code.toFixed()
v: (code: number) => string = function (code) { return code.toFixed(); }
v: () => Mode = () => "r"
v: () => Set<string> = () => new Set()
v: () => Promise<Mode> = async () => "r"
v: () => Iterable<Mode> = function* () { yield "r"; }
v: <T>(value: T) => T[] = (value) => [value]
v: (word: string) => string = same
v: (code: number) => void = debounce((code) => code.toFixed())
v: ((code: number) => string)[] = [(code) => code.toFixed()]
v: ((code: number) => string) | null = flag ? (code) => code.toFixed() : null
v?: (code: number) => string = (code) => code.toFixed()
apply: (code: number) => string = (code) => code.toFixed()
name: (code: number) => string = (code) => code.toFixed()
catch: (code: number) => string = (code) => code.toFixed()
length: Mode = load("k")
"a-b": Mode = "r"
0: Set<Mode> = new Set()
v: K = key
v: K | null = flag ? key : null
v?: K = key
v: K = load("k")
v: string = key
v: N = amount
v: L = list
v: L[number] = list[0]!
v: O = options
v: O["url"] = options.url
v: keyof O = "url"
v: Options = options
v: Partial<O> = {}
v: Readonly<O> = options
v: Record<K, number> = counts
v: K[] = [key]
v: Map<K, O> = new Map()
v: { first: K; all: Set<K> } = { first: key, all: new Set() }
v: (key: K) => number = (each) => each.length
v: \`\${K}!\` = \`\${key}!\`
v: Promise<K> = Promise.resolve(key)
v: K = await Promise.resolve(key).then((each) => each)
`;

const REFUSED = `
v: number = "1"
v: number = null
v: number = undefined
v: number = maybe
v: number = opaque
v: number = parse("1", true)
v: number = () => 1
v: number = text.then((body) => body.length)
v: number = await text
v: number = await text.then((body) => body)
v: number = flag ? 1 : "1"
v: number = next((previous) => previous.length)
v: string = text
v: never = 1
v: true = flag
v: {} = null
v: object = 1
v: Mode = "x"
v: Mode = name
v: Level = 7
v: Id = "a"
v: \`id-\${number}\` = "id-x"
v?: number = maybe
v?: number = undefined
v?: number = null
readonly v?: Options = undefined
v: number[] = ["1"]
v: number[] = frozen
v: [number, string] = [1]
v: [number, string] = [1, "a", 2]
v: Map<string, number> = new Map([["a", "b"]])
v: Set<Mode> = new Set(["x"])
v: Secret = { key: () => 1 }
v: Promise<number> = 1
v: Promise<number> = text
v: Options = {}
v: Options = { url: 1 }
v: Options = { url: "u", retries: maybe }
v: Options = { url: "u", retires: 3 }
readonly v: Options = { url: "u", retires: 3 }
v: Options | null = flag ? { url: "u", retires: 3 } : null
v: Options[] = [{ url: "u", retires: 3 }]
v: { inner: Options } = { inner: { url: "u", retires: 3 } }
v: Partial<Options> = { retires: 3 }
v: Partial<Options> = 1
v: Shape = { kind: "circle", side: 1 }
v: Shape = { kind: "circle", radius: 1, side: 1 }
v: Json = { a: undefined }
v: Record<Mode, number> = { r: 1 }
v: Record<string, number> = { a: "1" }
v: (code: number) => string = (code) => code
v: (code: number) => string = (code: string) => code
v: () => void = (code: number) => {}
v: (code: number) => void = (code) => code.length
v: K = "a"
v: K = name
v: number = key
v: number = amount
v: O = defaults
v: K[] = words
v: Set<K> = new Set(words)
v: Record<K, string> = counts
`;

const rowsOf = (table, accepted) =>
  table
    .trim()
    .split("\n")
    .map((row) => {
      const [field, expression] = row.split(/ = (.*)/);
      return { row, field, key: /(\S+?)\??:/.exec(field)[1], expression, accepted };
    });

export const ROWS = [...rowsOf(ACCEPTED, true), ...rowsOf(REFUSED, false)];
