// What a file's own syntax says about a class. Wherever it cannot be sure, it says nothing.
import type TS from "typescript";
import { mayBeAssigned } from "../syntax/assignments.js";
import { closest } from "../syntax/tree.js";
import { keyOf, unwrap } from "../syntax/wrappers.js";
import { exportOf, type Module } from "./references.js";

export interface DeclaredFields {
  readonly required: ReadonlySet<string>;
  /** Missing where another file may add to them. */
  readonly all: ReadonlySet<string> | undefined;
}

export interface DeclaredClass {
  /** `plain` is a class that no macro can build. */
  readonly kind: "sync" | "async" | "struct" | "union" | "plain";
  readonly fields?: DeclaredFields | undefined;
  /** The class, and then its bases in this file. */
  readonly lineage: readonly TS.ClassLikeDeclaration[];
  /** The class that extends `PinData` or `AsyncPinData` itself, if this file has it. */
  readonly root?: TS.ClassLikeDeclaration | undefined;
}

const BASES = new Map<string | undefined, DeclaredClass["kind"]>([
  ["PinData", "sync"],
  ["AsyncPinData", "async"],
]);
const BASE_FACTORIES = new Map<string | undefined, DeclaredClass["kind"]>([
  ["pinData", "sync"],
  ["asyncPinData", "async"],
  ["struct", "struct"],
  ["union", "union"],
]);

/** The class that `expression` names, if this file declares it and all of its bases. */
export function classNamedBy(module: Module, expression: TS.Expression): DeclaredClass | undefined {
  const node = classNode(module, expression);
  return node && describeClass(module, node);
}

export function describeClass(
  module: Module,
  start: TS.ClassLikeDeclaration,
  seen: Set<TS.ClassLikeDeclaration> = new Set(),
): DeclaredClass | undefined {
  const { ts } = module;
  for (let node: typeof start | undefined = start; node && !seen.has(node);) {
    seen.add(node);
    // A decorator can replace the class, and an ambient one is defined elsewhere.
    const isOpaque = node.modifiers?.some(
      ({ kind }) => kind === ts.SyntaxKind.Decorator || kind === ts.SyntaxKind.DeclareKeyword,
    );
    if (isOpaque) return undefined;
    const base: TS.ExpressionWithTypeArguments | undefined = node.heritageClauses?.find(
      (clause) => clause.token === ts.SyntaxKind.ExtendsKeyword,
    )?.types[0];
    if (!base) return { kind: "plain", lineage: [...seen] };
    const ours = describeBase(module, node, base, seen);
    if (ours) return { ...ours, lineage: [...seen] };
    node = classNode(module, base);
  }
  return undefined;
}

function classNode(module: Module, expression: TS.Expression): TS.ClassLikeDeclaration | undefined {
  const { ts } = module;
  const name = unwrap(module, expression);
  const declared = ts.isIdentifier(name) ? module.declarationOf(name) : undefined;
  if (!declared) return undefined;
  const declaration = module.parentOf(declared);
  if (ts.isClassLike(declaration)) return isReassigned(module, declared) ? undefined : declaration;
  if (!ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
  const value = unwrap(module, declaration.initializer);
  const isConstant = module.parentOf(declaration).flags & ts.NodeFlags.Const;
  return isConstant && ts.isClassExpression(value) ? value : undefined;
}

// Remembered, because each use of a class asks, and the answer takes all of its uses.
const reassigned = new WeakMap<TS.Node, boolean>();

function isReassigned(module: Module, name: TS.Identifier): boolean {
  if (!reassigned.has(name)) {
    reassigned.set(
      name,
      module.usesOf(name).some((use) => mayBeAssigned(module, use)),
    );
  }
  return reassigned.get(name)!;
}

function describeBase(
  module: Module,
  node: TS.ClassLikeDeclaration,
  base: TS.ExpressionWithTypeArguments,
  seen: Set<TS.ClassLikeDeclaration>,
): Omit<DeclaredClass, "lineage"> | undefined {
  const expression = unwrap(module, base);
  const call = module.ts.isCallExpression(expression) ? expression : undefined;
  const kind = call
    ? BASE_FACTORIES.get(exportOf(module, call.expression))
    : BASES.get(exportOf(module, expression));
  if (!kind) return undefined;
  if (kind === "sync" || kind === "async") {
    const own = fieldsOfType(module, base.typeArguments?.[0]);
    if (!call) return { kind, fields: own, root: node };
    const parentNode = call.arguments[0] && classNode(module, call.arguments[0]);
    const parent = parentNode && describeClass(module, parentNode, seen);
    return {
      kind,
      fields: own && withInherited(own, parent),
      root: parent?.kind === kind ? parent.root : undefined,
    };
  }
  const members = call?.arguments[0] && unwrap(module, call.arguments[0]);
  if (!members || !module.ts.isObjectLiteralExpression(members)) return { kind };
  return { kind, fields: fieldsOfMembers(module, members.properties, () => kind === "struct") };
}

/** A base that this file does not show may be a `PinData` class, with any fields. */
function withInherited(own: DeclaredFields, parent: DeclaredClass | undefined): DeclaredFields {
  if (parent?.kind === "plain") return own;
  const { required = [], all } = parent?.fields ?? {};
  return {
    required: new Set([...required, ...own.required]),
    all: all && own.all && new Set([...all, ...own.all]),
  };
}

function fieldsOfType(module: Module, type: TS.TypeNode | undefined): DeclaredFields | undefined {
  const { ts } = module;
  const isRequired = (member: TS.TypeElement): boolean => !member.questionToken;
  if (!type) return undefined;
  if (ts.isTypeLiteralNode(type)) return fieldsOfMembers(module, type.members, isRequired);
  if (!ts.isTypeReferenceNode(type) || !ts.isIdentifier(type.typeName)) return undefined;

  const declaration = onlyDeclaration(module, type.typeName.text, type);
  if (declaration && ts.isTypeAliasDeclaration(declaration)) {
    return ts.isTypeLiteralNode(declaration.type)
      ? fieldsOfType(module, declaration.type)
      : undefined;
  }
  if (!declaration || !ts.isInterfaceDeclaration(declaration)) return undefined;
  const fields = fieldsOfMembers(module, declaration.members, isRequired);
  const isOpen =
    declaration.heritageClauses ||
    declaration.modifiers?.length ||
    module.names.get(declaration.name.text)!.length > 1;
  return fields && isOpen ? { required: fields.required, all: undefined } : fields;
}

/** The declaration of `name`, if the file has just one and `use` is in its scope. */
function onlyDeclaration(module: Module, name: string, use: TS.Node): TS.Node | undefined {
  const [declaration, ...others] = (module.names.get(name) ?? [])
    .map((node) => module.parentOf(node) as TS.NamedDeclaration)
    .filter((parent) => parent.name && keyOf(module, parent.name) === name);
  if (!declaration || others.length > 0) return undefined;
  const scope = module.parentOf(declaration);
  return closest(module, use, (node) => node === scope && declaration);
}

function fieldsOfMembers<Member extends TS.NamedDeclaration>(
  module: Module,
  members: readonly Member[],
  isRequired: (member: Member) => boolean,
): DeclaredFields | undefined {
  const all = new Set<string>();
  const required = new Set<string>();
  for (const member of members) {
    const key = member.name && keyOf(module, member.name);
    if (key === undefined) return undefined;
    all.add(key);
    if (isRequired(member)) required.add(key);
  }
  return { required, all };
}
