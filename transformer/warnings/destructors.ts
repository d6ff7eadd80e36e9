// Destructors that cannot work, and overrides that cut off a parent's clean-up.
import type TS from "typescript";
import { keyOf, unwrap } from "../syntax/wrappers.js";
import { fieldsOf, instanceOf, ourName } from "./ours.js";
import { isCallback, nodesIn, symbolProperty, typeOfClass, type Typed } from "./typed.js";
import { warning, type Warning } from "./warning.js";

export function destructors(typed: Typed): Warning[] {
  return typed.classes.flatMap((node) =>
    node.members.flatMap((member) => checkMember(typed, node, member) ?? []),
  );
}

function checkMember(
  typed: Typed,
  owner: TS.ClassLikeDeclaration,
  member: TS.ClassElement,
): Warning | undefined {
  const { ts } = typed;
  const { name } = member;
  if (!name) return undefined;
  const key = ts.isComputedPropertyName(name) ? name.expression : undefined;
  if (keyOf(typed, key && ts.isStringLiteralLike(key) ? key : name) === "pinnedDrop") {
    const isDestructor = ({ name: other }: TS.ClassElement): boolean =>
      !!other &&
      ts.isComputedPropertyName(other) &&
      ourName(typed, other.expression) === "pinnedDrop";
    const isMistake = isBuilt(typed, owner) && !owner.members.some(isDestructor);
    return isMistake ? warning("broken-destructor", "brackets", name) : undefined;
  }
  if (!key) return undefined;
  if (ourName(typed, key) === "pinnedDrop") return checkDestructor(typed, owner, member);
  const disposer = disposerName(typed, key);
  if (!disposer || !implementationOf(typed, member) || isStatic(typed, member)) return undefined;
  if (!isBuilt(typed, owner) || reachesDisposal(typed, owner, member, disposer)) return undefined;
  return warning("skipped-disposal", "dispose", name, `[Symbol.${disposer}]`);
}

function checkDestructor(
  typed: Typed,
  owner: TS.ClassLikeDeclaration,
  member: TS.ClassElement,
): Warning | undefined {
  const { checker } = typed;
  const name = member.name!;
  const body = implementationOf(typed, member);
  if (!body) return undefined;
  if (isStatic(typed, member)) return warning("broken-destructor", "static", name);
  if (isPlain(typed, owner)) return warning("broken-destructor", "plain", name);
  if (body.asteriskToken) return warning("broken-destructor", "generator", name);
  const parameter = body.parameters.find(
    (each) => each.name.getText() !== "this" && !each.initializer,
  );
  if (parameter) return warning("broken-destructor", "parameters", parameter);
  const result = checker.getSignatureFromDeclaration(body)?.getReturnType().getNonNullableType();
  if (result?.getProperty("then") && isSynchronous(typed, owner)) {
    return warning("broken-destructor", "async", name);
  }

  const inherited = basesOf(typed, owner).map((base) => symbolProperty(base, "pinnedDrop"))[0];
  const hidden = inherited?.declarations?.find((each) => !isAbstract(typed, each));
  const isOurKey = (key: TS.Expression): boolean => ourName(typed, key) === "pinnedDrop";
  if (!hidden || accessesOnParent(typed, member).some(isOurKey)) return undefined;
  const parent = (hidden.parent as TS.NamedDeclaration).name?.getText() ?? "its parent";
  return warning("skipped-disposal", "destructor", name, parent);
}

function implementationOf(
  typed: Typed,
  member: TS.ClassElement,
): TS.FunctionLikeDeclaration | undefined {
  const { ts } = typed;
  if (ts.isMethodDeclaration(member)) return member.body && member;
  const value = ts.isPropertyDeclaration(member) && member.initializer;
  const callback = value && unwrap(typed, value);
  return callback && isCallback(typed, callback) ? callback : undefined;
}

const isStatic = ({ ts }: Typed, member: TS.Declaration): boolean =>
  !!(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);

const isAbstract = ({ ts }: Typed, node: TS.Declaration): boolean =>
  !!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract);

const basesOf = (typed: Typed, node: TS.ClassLikeDeclaration): readonly TS.Type[] =>
  typeOfClass(typed, node).getBaseTypes() ?? [];

const isBuilt = (typed: Typed, node: TS.ClassLikeDeclaration): boolean =>
  !!fieldsOf(typed, typeOfClass(typed, node));

function heritageOf({ ts }: Typed, node: TS.ClassLikeDeclaration): TS.Expression | undefined {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return clause?.types[0]?.expression;
}

/** The class and its parents, as far as they are declared as classes, and the type that ends them. */
function lineageOf(typed: Typed, node: TS.ClassLikeDeclaration): [TS.Node[], TS.Type | undefined] {
  const classes = [node];
  for (const each of classes) {
    const heritage = heritageOf(typed, each);
    const base = heritage && typed.checker.getTypeAtLocation(heritage);
    const parent = base?.getSymbol()?.valueDeclaration;
    if (!parent || !typed.ts.isClassLike(parent) || classes.includes(parent))
      return [classes, base];
    classes.push(parent);
  }
  return [classes, undefined];
}

function isSynchronous(typed: Typed, node: TS.ClassLikeDeclaration): boolean {
  // A base may add the other dispose method to the type.
  const root = lineageOf(typed, node)[1]?.aliasSymbol?.name;
  if (root === "PinDataClass" || root === "AsyncPinDataClass") return root === "PinDataClass";
  return isBuilt(typed, node) && !symbolProperty(typeOfClass(typed, node), "asyncDispose");
}

/** Surely not built by a macro: nor a mixin, nor a base that `pinData` is or may be given. */
function isPlain(typed: Typed, node: TS.ClassLikeDeclaration): boolean {
  const { ts, program } = typed;
  if (isBuilt(typed, node) || isAbstract(typed, node)) return false;
  const root = lineageOf(typed, node)[1];
  if (root && !(root.flags & ts.TypeFlags.Object)) return false;
  return !program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && /pinData/i.test(file.text))
    .flatMap((file) => nodesIn(typed, file).filter(ts.isCallExpression))
    .filter((call) => /^(pinData|asyncPinData)$/.test(ourName(typed, call.expression) ?? ""))
    .map(({ arguments: [base] }) => base && instanceOf(typed, base)?.getSymbol()?.valueDeclaration)
    .some((base) => base && ts.isClassLike(base) && lineageOf(typed, base)[0].includes(node));
}

/** `dispose` or `asyncDispose`, if `key` is that symbol. */
function disposerName({ checker }: Typed, key: TS.Expression): string | undefined {
  const { escapedName } = checker.getTypeAtLocation(key) as TS.UniqueESSymbolType;
  return /^__@(dispose|asyncDispose)@/.exec(`${escapedName}`)?.[1];
}

/** The keys of `super[key]` and `Parent.prototype[key]` in `root`. */
function accessesOnParent(typed: Typed, root: TS.Node): TS.Expression[] {
  return nodesIn(typed, root)
    .filter(typed.ts.isElementAccessExpression)
    .filter(({ expression }) => /^super$|\.prototype$/.test(expression.getText()))
    .map(({ argumentExpression }) => argumentExpression);
}

function reachesDisposal(
  typed: Typed,
  owner: TS.ClassLikeDeclaration,
  member: TS.ClassElement,
  overridden: string,
): boolean {
  const { ts } = typed;
  // Anywhere in the class, since the override may go through a method such as `close`.
  if (accessesOnParent(typed, owner).some((key) => disposerName(typed, key))) return true;
  return nodesIn(typed, member)
    .filter(ts.isElementAccessExpression)
    .filter(({ expression }) => expression.kind === ts.SyntaxKind.ThisKeyword)
    .some(({ argumentExpression: key }) => (disposerName(typed, key) ?? overridden) !== overridden);
}
