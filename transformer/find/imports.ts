// Follows imported modules through a file, in the forms that people and compilers write.
import type TS from "typescript";
import type { Scopes } from "../syntax/scopes.js";
import { closest, type Tree } from "../syntax/tree.js";
import {
  accessOn,
  calleeName,
  callOf,
  keyOf,
  outermost,
  unwrap,
  variableOf,
} from "../syntax/wrappers.js";

/** An export of a module or, with no name, the module itself. */
export interface Link {
  readonly specifier: string;
  readonly name?: string;
}

export interface Imports {
  /** Each expression that means an export. */
  readonly members: ReadonlyMap<TS.Node, Required<Link>>;
  /** Each declared name that stands for an export or a module. */
  readonly bindings: ReadonlyMap<TS.Node, Link>;
  /** Where a whole module goes out of sight: into a function, an object or a computed key. */
  readonly escapes: ReadonlyMap<TS.Node, Link>;
  /** Whether the file loads a module whose name only the running program knows. */
  readonly loadsUnknown: boolean;
}

// What compilers wrap `require` in when they turn `import * as` or a default import into CommonJS.
const INTEROP_HELPER =
  /^(__import(Star|Default)|__toESM|_?_interop_?(require_?(wildcard|default)|namespace\w*))\d*$/i;
const REQUIRE = /^_*require(\d*|Actual)$/;

/** `trace` says what a link really leads to, or nothing if that is of no interest. */
export function followImports(
  tree: Tree,
  scopes: Scopes,
  trace: (link: Link) => Link | undefined,
): Imports {
  const { ts } = tree;
  const members = new Map<TS.Node, Required<Link>>();
  const bindings = new Map<TS.Node, Link>();
  const escapes = new Map<TS.Node, Link>();
  const promised = new Set<TS.Node>();
  const around = (node: TS.Node): TS.Node => tree.parentOf(outermost(tree, node));
  const moduleNamed = (node: TS.Expression | undefined): Link | undefined => {
    const specifier = node && specifierIn(node);
    return specifier === undefined ? undefined : trace({ specifier });
  };

  /** A string, a constant that holds one, or what `import.meta.resolve` makes of either. */
  function specifierIn(expression: TS.Expression, depth = 0): string | undefined {
    const value = unwrap(tree, expression);
    if (ts.isStringLiteralLike(value)) return value.text;
    const inner = ts.isIdentifier(value) ? constantValueOf(value) : resolvedBy(value);
    // Constants may name each other in a circle.
    return inner && depth < 8 ? specifierIn(inner, depth + 1) : undefined;
  }

  function constantValueOf(use: TS.Identifier): TS.Expression | undefined {
    const name = scopes.declarationOf(use);
    const declaration = name && tree.parentOf(name);
    if (declaration && ts.isParameter(declaration)) return promisedTo(declaration);
    if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
    return tree.parentOf(declaration).flags & ts.NodeFlags.Const
      ? declaration.initializer
      : undefined;
  }

  /** tsc and SWC turn `import(name)` into `Promise.resolve(name).then((s) => require(s))`. */
  function promisedTo(parameter: TS.ParameterDeclaration): TS.Expression | undefined {
    const then = around(tree.parentOf(parameter));
    if (!isCallTo(then, /^then$/) || !ts.isPropertyAccessExpression(then.expression)) return;
    const promise = then.expression.expression;
    const value = isCallTo(promise, /^resolve$/) ? promise.arguments[0] : undefined;
    if (!value || !ts.isTemplateExpression(value)) return value;
    const [span, second] = value.templateSpans;
    return value.head.text || span!.literal.text || second ? undefined : span!.expression;
  }

  function resolvedBy(call: TS.Node): TS.Expression | undefined {
    if (!isCallTo(call, /^resolve$/) || call.arguments.length !== 1) return undefined;
    const callee = unwrap(tree, call.expression);
    const owner = ts.isPropertyAccessExpression(callee) && callee.expression;
    const resolves =
      owner && (ts.isMetaProperty(owner) || (ts.isIdentifier(owner) && REQUIRE.test(owner.text)));
    return resolves ? call.arguments[0] : undefined;
  }

  function bind(target: TS.BindingName, link: Link | undefined): void {
    if (!link || bindings.has(target)) return;
    if (ts.isIdentifier(target)) {
      bindings.set(target, link);
      for (const use of scopes.usesOf(target)) follow(use, link);
    } else if (ts.isObjectBindingPattern(target) && link.name === undefined) {
      for (const { name, propertyName, dotDotDotToken } of target.elements) {
        const key = keyOf(tree, propertyName ?? name);
        if (dotDotDotToken) bind(name, link);
        else if (key === undefined) escapes.set(name, link);
        else bind(name, trace({ ...link, name: key }));
      }
    } else if (link.name === "default") {
      escapes.set(target, link);
    }
  }

  /** `value` is an expression that gives `link`. */
  function follow(value: TS.Node, link: Link | undefined): void {
    if (!link) return;
    const parent = around(value);
    if (ts.isImportEqualsDeclaration(parent)) return bind(parent.name, link);
    // The default export of CommonJS is the module.
    if (link.name === "default") escapes.set(value, link);
    if (link.name !== undefined) return void members.set(value, { ...link, name: link.name });
    if (ts.isQualifiedName(parent)) {
      return follow(parent, trace({ ...link, name: parent.right.text }));
    }
    const access = accessOn(tree, value);
    if (access?.name !== undefined) {
      return follow(access.node, trace({ ...link, name: access.name }));
    }
    if (isCallTo(parent, INTEROP_HELPER)) return follow(parent, link);
    const target = variableOf(tree, value)?.name ?? assignedOnce(value);
    if (target) {
      bind(target, link);
      // An assignment has a value too.
      return ts.isBinaryExpression(parent) ? follow(parent, link) : undefined;
    }
    const then = thenThatReturns(value);
    if (then) return followPromise(then, link);
    const isIdle = ts.isExpressionStatement(parent) || isAssignedTo(value);
    if (!isIdle) escapes.set(value, link);
  }

  /** `value` is an expression that gives a promise of the module `link`. */
  function followPromise(value: TS.Node, link: Link): void {
    if (promised.has(value)) return;
    promised.add(value);
    const parent = around(value);
    if (isWait(parent)) return follow(parent, link);
    const access = accessOn(tree, value);
    const call = access && callOf(tree, access.node);
    const callback = access?.name === "then" && call?.arguments[0];
    const parameter = callback && firstParameterOf(callback);
    if (parameter) return bind(parameter, link);
    if (call && access.name === "finally") return followPromise(call, link);
    const variable = variableOf(tree, value)?.name;
    if (variable && ts.isIdentifier(variable)) {
      return scopes.usesOf(variable).forEach((use) => followPromise(use, link));
    }
    const element = elementOfPromiseAll(value);
    if (element) bind(element, link);
    else if (!ts.isExpressionStatement(parent)) escapes.set(value, link);
  }

  const isCallTo = (node: TS.Node, name: RegExp): node is TS.CallExpression =>
    ts.isCallExpression(node) && name.test(calleeName(tree, node) ?? "");

  // Below ES2017, compilers turn `await` into `yield`.
  const isWait = (node: TS.Node): boolean =>
    ts.isAwaitExpression(node) || (ts.isYieldExpression(node) && !node.asteriskToken);

  function isAssignedTo(node: TS.Node): boolean {
    const parent = around(node);
    return (
      ts.isBinaryExpression(parent) &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      parent.left === outermost(tree, node)
    );
  }

  /** The `name` of `let name; … name = value;`, if it never holds anything else. */
  function assignedOnce(value: TS.Node): TS.Identifier | undefined {
    const parent = around(value);
    const left = ts.isBinaryExpression(parent) && parent.left;
    if (!left || !ts.isIdentifier(left) || left === value || !isAssignedTo(left)) return undefined;
    const name = scopes.declarationOf(left);
    const declaration = name && tree.parentOf(name);
    const isEmpty =
      declaration && ts.isVariableDeclaration(declaration) && !declaration.initializer;
    return isEmpty && scopes.usesOf(name).filter(isAssignedTo).length === 1 ? name : undefined;
  }

  /** `….then(() => value)`, which is also what compilers make of `import()` in CommonJS. */
  function thenThatReturns(value: TS.Node): TS.Node | undefined {
    const parent = around(value);
    const callback = closest(tree, parent, (node) => ts.isFunctionLike(node) && node);
    const { body } = (callback ?? {}) as { body?: TS.Node };
    const isResult = ts.isReturnStatement(parent)
      ? body === tree.parentOf(parent) && (body as TS.Block).statements.length === 1
      : body === outermost(tree, value);
    return callback && isResult && isCallTo(around(callback), /^then$/)
      ? around(callback)
      : undefined;
  }

  function firstParameterOf(callback: TS.Expression): TS.BindingName | undefined {
    const inner = unwrap(tree, callback);
    if (!ts.isArrowFunction(inner) && !ts.isFunctionExpression(inner)) return undefined;
    const [first] = inner.parameters;
    return first?.dotDotDotToken ? undefined : first?.name;
  }

  /** The `b` of `const [a, b] = await Promise.all([other, value])`. */
  function elementOfPromiseAll(value: TS.Node): TS.BindingName | undefined {
    const list = around(value);
    if (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement)) return;
    const call = around(list);
    if (!isCallTo(call, /^all$/) || !isWait(around(call))) return;
    const pattern = variableOf(tree, around(call))?.name;
    if (!pattern || !ts.isArrayBindingPattern(pattern)) return;
    const element = pattern.elements[list.elements.indexOf(outermost(tree, value) as never)];
    const isPlain = element && ts.isBindingElement(element) && !element.dotDotDotToken;
    return isPlain ? element.name : undefined;
  }

  function isRequire(call: TS.CallExpression): boolean {
    if (REQUIRE.test(calleeName(tree, call) ?? "")) return true;
    const callee = unwrap(tree, call.expression);
    const name = ts.isIdentifier(callee) && scopes.declarationOf(callee);
    const made = name ? (tree.parentOf(name) as TS.VariableDeclaration).initializer : callee;
    const maker = made && unwrap(tree, made);
    return !!maker && ts.isCallExpression(maker) && /^_?createRequire$/.test(importedName(maker));
  }

  /** The callee's name, before any `as` in its import. */
  function importedName(call: TS.CallExpression): string {
    const callee = unwrap(tree, call.expression);
    const name = ts.isIdentifier(callee) && scopes.declarationOf(callee);
    const original = name && (tree.parentOf(name) as TS.ImportSpecifier).propertyName;
    return (original ? keyOf(tree, original) : calleeName(tree, call)) ?? "";
  }

  for (const statement of tree.file.statements) {
    if (ts.isImportDeclaration(statement)) {
      const { importClause: clause, moduleSpecifier } = statement;
      const link = moduleNamed(moduleSpecifier);
      if (!link || !clause || ts.isTypeOnlyImportDeclaration(clause)) continue;
      if (clause.name) bind(clause.name, trace({ ...link, name: "default" }));
      if (!clause.namedBindings) continue;
      if (ts.isNamespaceImport(clause.namedBindings)) bind(clause.namedBindings.name, link);
      else {
        for (const { name, propertyName, isTypeOnly } of clause.namedBindings.elements) {
          if (!isTypeOnly) bind(name, trace({ ...link, name: (propertyName ?? name).text }));
        }
      }
    } else if (ts.isImportEqualsDeclaration(statement)) {
      const { moduleReference: target, name } = statement;
      if (ts.isExternalModuleReference(target)) bind(name, moduleNamed(target.expression));
    }
  }

  let loadsUnknown = false;
  const requires = (tree.names.get("require") ?? []).flatMap((name) => callOf(tree, name) ?? []);
  for (const call of new Set([...tree.loadingCalls, ...requires])) {
    const isImport =
      call.expression.kind === ts.SyntaxKind.ImportKeyword ||
      calleeName(tree, call) === "importActual";
    const [first] = call.arguments;
    if (!first || !(isImport || isRequire(call))) continue;
    loadsUnknown ||= specifierIn(first) === undefined;
    const link = moduleNamed(first);
    if (link) (isImport ? followPromise : follow)(call, link);
  }

  return { members, bindings, escapes, loadsUnknown };
}
