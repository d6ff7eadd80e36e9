// Which types have to be closed.
import type TS from "typescript";
import { isResult } from "./ours.js";
import { alternativesOf, symbolProperty, type Typed } from "./typed.js";

export interface Resource {
  readonly typeName: string;
  /** The method that closes it, unless it is disposable. */
  readonly closer: string | undefined;
  /** Whether it is inside an array, a map, a record or a promise. */
  readonly contained: boolean;
}

const CLOSERS = ["close", "destroy", "dispose", "terminate", "unsubscribe"];
// Most things with a `stop` need none. These of Vue do.
const STOPPED = /^(EffectScope|WatchHandle)$/;
const CONTAINERS = /^(Readonly)?(Array|Map|Set)$|^Promise(Like)?$/;
const MAX_DEPTH = 4;

/** The resource that a value of `type` is or holds. */
export function resourceIn(typed: Typed, type: TS.Type, depth = 0): Resource | undefined {
  if (depth > MAX_DEPTH) return undefined;
  for (const each of alternativesOf(type)) {
    const itself = asResource(typed, each);
    if (itself) return { ...itself, contained: depth > 0 };
    for (const part of partsOf(typed, each)) {
      const inside = resourceIn(typed, part, depth + 1);
      if (inside) return inside;
    }
  }
  return undefined;
}

function asResource(typed: Typed, type: TS.Type): Omit<Resource, "contained"> | undefined {
  const { checker } = typed;
  // These are disposable whether or not they hold anything.
  if (isResult(type) || isIterator(type) || isFromCrypto(type)) return undefined;
  const isMethod = (member: TS.Symbol | undefined): boolean =>
    !!member &&
    checker
      .getTypeOfSymbol(member)
      .getCallSignatures()
      .some((signature) => needsNoArgument(typed, signature));
  const isDisposable = ["dispose", "asyncDispose"].some((name) =>
    isMethod(symbolProperty(type, name)),
  );
  const closer = isDisposable
    ? undefined
    : closersOf(type).find((name) => isMethod(type.getProperty(name)));
  if (!isDisposable && !closer) return undefined;
  const name = (type.aliasSymbol ?? type.getSymbol())?.name;
  return { typeName: name && !name.startsWith("__") ? name : "disposable", closer };
}

function closersOf(type: TS.Type): readonly string[] {
  if (STOPPED.test(type.getSymbol()?.name ?? "")) return ["stop"];
  // What one subscribes to is not a subscription.
  return type.getProperty("subscribe") ? CLOSERS.filter((name) => name !== "unsubscribe") : CLOSERS;
}

function needsNoArgument({ ts, checker }: Typed, { parameters }: TS.Signature): boolean {
  const first = parameters[0]?.valueDeclaration;
  if (!first || !ts.isParameter(first)) return true;
  if (first.dotDotDotToken || checker.isOptionalParameter(first)) return true;
  // As in `close(callback)`.
  return checker.getTypeAtLocation(first).getCallSignatures().length > 0;
}

/** A hash, a cipher or a signer of Node's, which is a stream only by inheritance. */
function isFromCrypto(type: TS.Type): boolean {
  const fileName = type.getSymbol()?.declarations?.[0]?.getSourceFile().fileName;
  return !!fileName?.endsWith("/node/crypto.d.ts");
}

function isIterator(type: TS.Type): boolean {
  const iterates = symbolProperty(type, "iterator") ?? symbolProperty(type, "asyncIterator");
  return !!iterates && !!type.getProperty("next");
}

function partsOf({ ts, checker }: Typed, type: TS.Type): readonly TS.Type[] {
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  const typeOf = (member: TS.Symbol): TS.Type => checker.getTypeOfSymbol(member);
  const { objectFlags } = type as TS.ObjectType;
  if (isResult(type)) return [type.getProperty("value") ?? []].flat().map(typeOf);
  if (checker.isTupleType(type) || CONTAINERS.test(type.getSymbol()?.name ?? "")) {
    const isGeneric = objectFlags & ts.ObjectFlags.Reference;
    return isGeneric ? checker.getTypeArguments(type as TS.TypeReference) : [];
  }
  // What an instance or a function refers to is its own business.
  const isRecord = objectFlags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped);
  if (!isRecord || type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
    return [];
  }
  const values = checker.getIndexInfosOfType(type).map((index) => index.type);
  return [...values, ...type.getProperties().map(typeOf)];
}
