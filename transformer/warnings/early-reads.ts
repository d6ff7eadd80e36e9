// Code that runs while the object is constructed, and reads a field that a macro writes later.
import type TS from "typescript";
import { quoted } from "../diagnostics/problem.js";
import { accessOn, callOf, keyOf, outermost, variableOf } from "../syntax/wrappers.js";
import { fieldsOf } from "./ours.js";
import { alternativesOf, evaluatedIn, symbolOf, typeOfClass, type Typed } from "./typed.js";
import { warning, type Warning } from "./warning.js";

interface Read {
  readonly node: TS.Node;
  readonly name: string;
}

export function earlyReads(typed: Typed): Warning[] {
  const { ts } = typed;
  return typed.classes.flatMap((node) => {
    const code = node.members.flatMap((member) => {
      if (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) return [];
      if (ts.isConstructorDeclaration(member)) return member.body ?? [];
      return (ts.isPropertyDeclaration(member) && member.initializer) || [];
    });
    const instance = code.length > 0 ? typeOfClass(typed, node) : undefined;
    const fields = instance && fieldsOf(typed, instance);
    if (!fields) return [];
    const unwritten = new Set(
      alternativesOf(fields)
        .flatMap((each) => each.getApparentProperties().map(({ name }) => name))
        .filter((name) => !hasOwnInitializer(typed, instance.getProperty(name))),
    );
    return code
      .flatMap((root) => readsIn(typed, root, unwritten, new Set()))
      .map(({ node: at, name }) => warning("early-read", "field", at, quoted(name)));
  });
}

function hasOwnInitializer({ ts }: Typed, property: TS.Symbol | undefined): boolean {
  const declaration = property?.valueDeclaration;
  return !!declaration && ts.isPropertyDeclaration(declaration) && !!declaration.initializer;
}

/** A field that the code assigns leaves `unwritten`. `entered` holds the methods under way. */
function readsIn(
  typed: Typed,
  root: TS.Node,
  unwritten: Set<string>,
  entered: Set<TS.Node>,
): Read[] {
  const { ts } = typed;
  const selves = evaluatedIn(typed, root).filter(({ kind }) => kind === ts.SyntaxKind.ThisKeyword);
  return selves.flatMap((self): Read[] => {
    const pattern = variableOf(typed, self)?.name;
    if (pattern && ts.isObjectBindingPattern(pattern)) {
      return pattern.elements
        .map((node) => ({ node, name: keyOf(typed, node.propertyName ?? node.name) ?? "" }))
        .filter(({ name }) => unwritten.has(name));
    }
    const access = accessOn(typed, self);
    if (access?.name === undefined) return [];
    const { node, name } = access;
    if (isAssigned(typed, node)) unwritten.delete(name);
    if (unwritten.has(name)) return [{ node, name }];

    const body = isAssigned(typed, node) ? undefined : bodyRunBy(typed, node);
    if (!body || entered.has(body)) return [];
    const [inner] = readsIn(typed, body, unwritten, new Set([...entered, body]));
    return inner ? [{ node, name: inner.name }] : [];
  });
}

function isAssigned(typed: Typed, node: TS.Node): boolean {
  const { ts } = typed;
  const target = outermost(typed, node);
  const { parent } = target;
  return (
    ts.isBinaryExpression(parent) &&
    parent.left === target &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
  );
}

/** The getter that `access` runs, or the synchronous method that is called through it. */
function bodyRunBy(typed: Typed, access: TS.Expression): TS.Node | undefined {
  const { ts, checker } = typed;
  const call = callOf(typed, access);
  const declaration = call
    ? (checker.getResolvedSignature(call)?.declaration as TS.FunctionLikeDeclaration | undefined)
    : symbolOf(typed, access)?.declarations?.find(ts.isGetAccessorDeclaration);
  if (!declaration || declaration.asteriskToken) return undefined;
  const isAsync = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Async;
  return isAsync ? undefined : declaration.body;
}
