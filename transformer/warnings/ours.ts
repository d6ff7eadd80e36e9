// Recognizes the package's functions and types by their declarations, so that it also works in a
// file that reaches them through another.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { PACKAGES } from "../find/modules.js";
import { unwrap } from "../syntax/wrappers.js";
import { alternativesOf, symbolOf, symbolProperty, type Typed } from "./typed.js";

const RUNTIME_FILE = /^(.*)\/dist\/types\/runtime\//;
const knownFolders = new Map<string, boolean>();

function isOurFolder(folder: string): boolean {
  if (!knownFolders.has(folder)) {
    const manifest = path.join(folder, "package.json");
    const text = existsSync(manifest) ? readFileSync(manifest, "utf8") : "";
    const name = /"name"\s*:\s*"([^"]*)"/.exec(text)?.[1];
    knownFolders.set(
      folder,
      PACKAGES.some((each) => each === name),
    );
  }
  return knownFolders.get(folder)!;
}

export function isOurs(declaration: TS.Node | undefined): boolean {
  const folder = declaration && RUNTIME_FILE.exec(declaration.getSourceFile().fileName)?.[1];
  return folder !== undefined && isOurFolder(folder);
}

/** The name of our export or method that `expression` means. */
export function ourName(typed: Typed, expression: TS.Expression): string | undefined {
  const symbol = symbolOf(typed, unwrap(typed, expression));
  return isOurs(symbol?.declarations?.[0]) ? symbol!.name : undefined;
}

/** Whether `call` calls a function of ours, under whatever name. */
export function callsUs({ checker }: Typed, call: TS.CallExpression | TS.NewExpression): boolean {
  return isOurs(checker.getResolvedSignature(call)?.declaration);
}

export function isAssemble(typed: Typed, call: TS.CallExpression): boolean {
  return /^assemble(Sync)?$/.test(ourName(typed, call.expression) ?? "");
}

/** For a call whose caller has to dispose the result: `assemble()`, `Box.pinInit()` and the like. */
export function builderOf(typed: Typed, call: TS.CallExpression): string | undefined {
  if (isAssemble(typed, call)) return `${ourName(typed, call.expression)}()`;
  const callee = unwrap(typed, call.expression);
  if (!typed.ts.isPropertyAccessExpression(callee)) return;
  const method = callee.name.text;
  if (!/init$|^(adopt|cstring|out)$/i.test(method)) return;
  const home = ourName(typed, callee.expression) ?? "";
  if (/^(Box|Arc|UniqueArc)$/.test(home)) return `${home}.${method}()`;
  return isBareHeap(typed, callee.expression) ? `the heap's ${method}()` : undefined;
}

/** A heap that leaves its values to the caller. An arena drops its own when it is disposed. */
export function isBareHeap({ checker }: Typed, expression: TS.Expression): boolean {
  const type = checker.getTypeAtLocation(expression).getNonNullableType();
  const isHeap = ["adopt", "out"].every((name) => isOurs(type.getProperty(name)?.valueDeclaration));
  return isHeap && !symbolProperty(type, "dispose");
}

export const isResult = (type: TS.Type): boolean =>
  isOurs(type.getProperty("unwrap")?.valueDeclaration);

/** A `Result` does not count: it has run already. */
export function isInitializer(type: TS.Type): boolean {
  return alternativesOf(type).some((each) => each.getProperty("~kind") && !isResult(each));
}

/** The fields that an initializer writes, if `instance` is of a class that a macro builds. */
export function fieldsOf({ checker }: Typed, instance: TS.Type): TS.Type | undefined {
  const record = instance.getProperty("~fields");
  return record && checker.getNonNullableType(checker.getTypeOfSymbol(record));
}

/** The instance that a macro's first argument stands for. */
export function instanceOf({ checker }: Typed, type: TS.Expression): TS.Type | undefined {
  return checker.getTypeAtLocation(type).getConstructSignatures()[0]?.getReturnType();
}
