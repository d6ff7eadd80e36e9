import type TS from "typescript";
import { classNamedBy } from "../find/classes.js";
import { exportOf, type Module } from "../find/references.js";
import { code, text, type Edit, type Piece } from "../lower/code.js";
import type { Context } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import { MACROS, type Plan } from "../parse/plan.js";
import { outermost, unwrap } from "../syntax/wrappers.js";

const ARRAY_FUNCTIONS = new Set<string | undefined>(["initArrayFromFn", "pinInitArrayFromFn"]);

/**
 * Turns the callback of `initArrayFromFn(array(P, n), (i) => init(P, { x: i }))` into a loop that
 * is handed a writer for each field. Each call in it then has one target, which the engine inlines,
 * and no initializer or view is made for an element. Only for a literal of plain fields.
 */
export function fuseArray({ module, names }: Context, plan: Plan): Edit | undefined {
  const callback = elementCallbackOf(module, plan);
  if (!callback || MACROS[plan.macro].async || !isConstant(module, plan.type)) return undefined;
  if (plan.temporaries.length > 0) return undefined;
  if (plan.self && module.usesOf(plan.self).length > 0) return undefined;

  const [runtime, range, index] = [names(RUNTIME), names("range"), names("index")];
  const keys: string[] = [];
  const parameters = [range];
  const body: Piece[] = [];
  const own = callback.parameters[0]?.name as TS.Identifier | undefined;
  // A variable of its own, so that assigning to it cannot redirect the writes.
  if (own && module.usesOf(own).length > 0) body.push({ depth: 1 }, `let ${own.text} = ${index};`);
  for (const entry of plan.entries) {
    if (entry.kind !== "field" || entry.value.kind !== "plain") return undefined;
    const write = names(`write${keys.length}`);
    keys.push(text(entry.name));
    parameters.push(write);
    const call = code`${write}(${range}, ${index}, ${entry.value.expression});`;
    body.push({ depth: 1, entry: entry.node }, ...call);
  }

  const head = `for (let ${index} = ${range}.start; ${index} < ${range}.end; ${index}++)`;
  const end = code`${{ depth: 0, closes: plan.literal }}} return ${runtime}.__InitOk;`;
  const fill = code`{ ${head} {${body}${end} }`;
  const facts = `${MACROS[plan.macro].movable}, [${keys.join(", ")}]`;
  return {
    kind: "replace",
    node: callback,
    code: code`${runtime}.elements(() => ${plan.type}, ${facts}, (${parameters.join(", ")}) => ${fill})`,
  };
}

/** The `(i) => …` whose whole body is the macro call, if it fills what looks like a C array. */
function elementCallbackOf(module: Module, plan: Plan): TS.ArrowFunction | undefined {
  const { ts } = module;
  const body = outermost(module, plan.call);
  const arrow = module.parentOf(body);
  if (!ts.isArrowFunction(arrow) || arrow.body !== body) return undefined;
  if (arrow.modifiers?.length || arrow.typeParameters) return undefined;
  const isSimple = arrow.parameters.every(
    ({ name, initializer, dotDotDotToken }, position) =>
      position === 0 && ts.isIdentifier(name) && !initializer && !dotDotDotToken,
  );
  const call = module.parentOf(arrow);
  if (!isSimple || !ts.isCallExpression(call) || call.arguments[1] !== arrow) return undefined;
  if (!ARRAY_FUNCTIONS.has(exportOf(module, call.expression))) return undefined;

  // The loop is right for an array of objects too, but slower than the plain expansion.
  const shape = unwrap(module, valueOf(module, call.arguments[0]!));
  const isLayout = ts.isCallExpression(shape) && exportOf(module, shape.expression) === "array";
  return isLayout || classNamedBy(module, plan.type)?.kind === "struct" ? arrow : undefined;
}

function declarationOf(module: Module, expression: TS.Expression): TS.Node | undefined {
  const name = unwrap(module, expression);
  const declared = module.ts.isIdentifier(name) ? module.declarationOf(name) : undefined;
  return declared && module.parentOf(declared);
}

/** The initializer of the variable that `expression` names, or else `expression`. */
function valueOf(module: Module, expression: TS.Expression): TS.Expression {
  const declaration = declarationOf(module, expression);
  const isVariable = declaration && module.ts.isVariableDeclaration(declaration);
  return (isVariable && declaration.initializer) || expression;
}

/** Whether evaluating the type once is the same as evaluating it for each element. */
function isConstant(module: Module, type: TS.Expression): boolean {
  const { ts } = module;
  if (unwrap(module, type).kind === ts.SyntaxKind.ThisKeyword) return true;
  const declaration = declarationOf(module, type);
  if (!declaration) return false;
  if (ts.isVariableDeclaration(declaration)) {
    return (module.parentOf(declaration).flags & ts.NodeFlags.Const) !== 0;
  }
  return (
    ts.isClassLike(declaration) ||
    ts.isImportSpecifier(declaration) ||
    ts.isImportClause(declaration)
  );
}
