// Node's module hooks. They wait only if the next one does, so they serve as both kinds.
import path from "node:path";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Format } from "../../settings/options.js";
import { DEPENDENCY } from "../../source/file-names.js";
import { compileFile, fileToCompile, type SourceFile } from "./files.js";
import { declaredFormatOf, formatOf } from "./format.js";
import { jsonModule } from "./json.js";
import { recover, redirect } from "./specifiers.js";

type Maybe<T> = T | Promise<T>;
type Next<T> = (subject: string, context: object) => Maybe<T>;

interface Context {
  readonly parentURL?: string;
  readonly conditions?: Iterable<string>;
  readonly importAttributes?: { readonly type?: string };
}

interface Resolved {
  readonly url: string;
  readonly format?: string;
}

interface Loaded {
  readonly format?: string;
  readonly shortCircuit?: boolean;
  readonly source?: string | ArrayBuffer | Uint8Array | null;
}

export const IS_DENO: boolean = "Deno" in globalThis;

const isRequired = ({ conditions = [] }: Context): boolean => [...conditions].includes("require");

function after<T, R>(value: Maybe<T>, next: (value: T) => R): Maybe<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

function textOf({ source }: Loaded): string | undefined {
  return typeof source === "string"
    ? source
    : source
      ? Buffer.from(source as Uint8Array).toString()
      : undefined;
}

export function resolve(
  specifier: string,
  context: Context,
  next: Next<Resolved>,
): Maybe<Resolved> {
  const resolved = find(specifier, context, next);
  return isRequired(context) && !IS_DENO ? after(resolved, withFormat) : resolved;
}

/**
 * For `import`, Node finds the names behind an `export *` in CommonJS only in a file that it takes
 * for CommonJS, which one with a listed extension is not. `load` has the last word on the format.
 */
function withFormat(resolved: Resolved): Resolved {
  const fileName = /\.(?:c?ts|[jt]sx)$/.test(resolved.url) && pathOf(resolved.url);
  if (!fileName || resolved.format || DEPENDENCY.test(fileName)) return resolved;
  return declaredFormatOf(fileName) === "module" ? resolved : { ...resolved, format: "commonjs" };
}

function find(specifier: string, context: Context, next: Next<Resolved>): Maybe<Resolved> {
  // The entry has no importer, and is found as JavaScript in the working folder would find it.
  const importer = context.parentURL ? pathOf(context.parentURL) : path.resolve("entry.js");
  if (!importer || DEPENDENCY.test(importer)) return next(specifier, context);
  const conditions = [...(context.conditions ?? ["node", "import"])];
  const isRequire = isRequired(context);
  // For `import` it is a URL, which may have a query.
  const cut = isRequire ? -1 : specifier.search(/(?!^)[?#]/);
  const [bare, suffix] =
    cut < 0 ? [specifier, ""] : [specifier.slice(0, cut), specifier.slice(cut)];
  const request = bare.startsWith("file:")
    ? fileURLToPath(bare)
    : isRequire
      ? bare
      : unescape(bare);
  const nextFile = (file: string): Maybe<Resolved> =>
    next(isRequire ? file : pathToFileURL(file).href + suffix, context);

  function retry(error: unknown): Maybe<Resolved> {
    const file = recover(error, request, importer!, conditions);
    if (file) return nextFile(file);
    throw error;
  }

  const file = redirect(request, importer, conditions);
  if (file) return nextFile(file);
  try {
    const resolved = next(specifier, context);
    return resolved instanceof Promise ? resolved.catch(retry) : resolved;
  } catch (error) {
    return retry(error);
  }
}

function isBareImport(context: Context): boolean {
  return !isRequired(context) && !context.importAttributes?.type && !IS_DENO;
}

/** Deno runs whatever a hook gives for an `import` as an ES module. */
function formatFor({ fileName, text }: SourceFile, context: Context): Format {
  return IS_DENO && !isRequired(context) ? "module" : formatOf(fileName, text);
}

export function load(url: string, context: Context, next: Next<Loaded>): Maybe<Loaded> {
  const fileName = pathOf(url);
  if (fileName?.endsWith(".json") && isBareImport(context)) {
    const asJson = { ...context, importAttributes: { type: "json" } };
    return after(next(url, asJson), (loaded) =>
      loaded.format === "json"
        ? { ...loaded, format: "module", source: jsonModule(textOf(loaded)!) }
        : loaded,
    );
  }
  const file = fileName && fileToCompile(fileName);
  if (!file) return IS_DENO ? passOnInDeno(url, context, next) : next(url, context);
  // With a format, Node reads a file whatever its extension, and other hooks get to see it.
  return after(next(url, { ...context, format: formatFor(file, context) }), (loaded) => {
    const format = loaded.format?.replace("-typescript", "");
    if (format !== "module" && format !== "commonjs") return loaded;
    const source = compileFile(file, format, textOf(loaded));
    return source === undefined ? loaded : { ...loaded, format, source };
  });
}

/** Once there is a hook, Deno runs whatever is required as JavaScript: JSON and addons too. */
function passOnInDeno(url: string, context: Context, next: Next<Loaded>): Maybe<Loaded> {
  if (url.endsWith(".json")) return next(url, { ...context, format: "json" });
  if (!url.endsWith(".node")) return next(url, context);
  return { format: "commonjs", source: "process.dlopen(module, __filename);", shortCircuit: true };
}
