import type TS from "typescript";
import { classNamedBy, describeClass, type DeclaredClass } from "../find/classes.js";
import { exportOf, type Module } from "../find/references.js";
import { code, text, type Edit, type Piece } from "../lower/code.js";
import { fieldList, lowerMacro, plainShape, type Context, type Shape } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import { MACROS, type Plan } from "../parse/plan.js";
import { mayBeAssigned } from "../syntax/assignments.js";
import { closest } from "../syntax/tree.js";
import { keyOf, outermost, unwrap } from "../syntax/wrappers.js";
import type { Reuse } from "./reuse-blueprint.js";

/** Gives the class a field for the function of a macro call, where that can be kept. */
type ClaimReuse = (plan: Plan) => Reuse | undefined;

const ARRAY_FUNCTIONS = new Set<string | undefined>(["initArrayFromFn", "pinInitArrayFromFn"]);

/** Makes arrays of structs cheap to fill, from a literal of plain fields that does not name `self`. */
export function fuseArray(context: Context, plan: Plan, claimReuse: ClaimReuse): Edit | undefined {
  const { module } = context;
  if (MACROS[plan.macro].async || !isConstant(module, plan.type)) return undefined;
  if (plan.self && module.usesOf(plan.self).length > 0) return undefined;
  const fields = plainFieldsOf(plan);
  return (
    fields && (asLoop(context, plan, fields) ?? asPlainStruct(context, plan, fields, claimReuse))
  );
}

interface PlainField {
  readonly node: TS.Node;
  readonly name: string;
  readonly expression: TS.Expression;
}

function plainFieldsOf({ entries }: Plan): PlainField[] | undefined {
  const fields = entries.flatMap((entry) =>
    entry.kind === "field" && entry.value.kind === "plain"
      ? { node: entry.node, name: entry.name, expression: entry.value.expression }
      : [],
  );
  return fields.length === entries.length ? fields : undefined;
}

/**
 * Marks the initializer of a struct as one that keeps neither its slot nor its guard, so that
 * `(i) => Row.new(i)` needs no view for each element. The runtime checks the rest of the class.
 */
function asPlainStruct(
  context: Context,
  plan: Plan,
  fields: readonly PlainField[],
  claimReuse: ClaimReuse,
): Edit | undefined {
  const { module, names } = context;
  const isThis = unwrap(module, plan.type).kind === module.ts.SyntaxKind.ThisKeyword;
  const members = isThis ? membersAround(module, plan.call) : membersOf(module, plan.type);
  // Any other key could be a setter of the class, which would be given the slot.
  if (!members || !fields.every(({ name }) => members.has(name))) return undefined;
  const { kept = "", inputs = "" } = claimReuse(plan) ?? {};
  const facts = `${MACROS[plan.macro].movable}, ${kept}`;
  // `this` may be any class, and an object's initializer has to list its fields.
  const rest = isThis ? `, ${fieldList(plan)}` : inputs && `, void 0${inputs}`;
  const shape: Shape = {
    ...plainShape(context, plan),
    parameters: `${names("slot")}${inputs}`,
    wrap: (build) => code`${names(RUNTIME)}.plainStruct(${plan.type}, ${facts}${build}${rest})`,
  };
  return { kind: "replace", node: plan.call, code: lowerMacro(context, plan, shape) };
}

type Names = ReadonlySet<string> | undefined;

const membersIn = (declared: DeclaredClass | undefined): Names =>
  declared?.kind === "struct" ? declared.fields?.all : undefined;

function membersAround(module: Module, node: TS.Node): Names {
  const owner = closest(module, node, (outer) => module.ts.isClassLike(outer) && outer);
  return owner && membersIn(describeClass(module, owner));
}

/** The members of a struct that the file declares, as a class or as `const Row = struct({ … })`. */
function membersOf(module: Module, type: TS.Expression): Names {
  const { ts } = module;
  const value = unwrap(module, valueOf(module, type));
  if (!ts.isCallExpression(value) || exportOf(module, value.expression) !== "struct") {
    return membersIn(classNamedBy(module, type));
  }
  const literal = value.arguments[0] && unwrap(module, value.arguments[0]);
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  return new Set(literal.properties.flatMap(({ name }) => (name && keyOf(module, name)) ?? []));
}

/**
 * Turns the callback of `initArrayFromFn(array(P, n), (i) => init(P, { x: i }))` into a loop that
 * is handed a writer for each field. Each call in it then has one target, which the engine inlines,
 * and no initializer or view is made for an element.
 */
function asLoop(
  { module, names }: Context,
  plan: Plan,
  fields: readonly PlainField[],
): Edit | undefined {
  const { ts } = module;
  const callback = elementCallbackOf(module, plan);
  if (!callback || plan.temporaries.length > 0) return undefined;
  // As an argument, it would not get the field's name.
  const takesName = ({ expression }: PlainField): boolean => {
    const value = unwrap(module, expression);
    return ts.isFunctionLike(value) || ts.isClassExpression(value);
  };
  if (fields.some(takesName)) return undefined;

  const [runtime, range, index] = [names(RUNTIME), names("range"), names("index")];
  const keys: string[] = [];
  const parameters = [range];
  const body: Piece[] = [];
  const own = callback.parameters[0]?.name as TS.Identifier | undefined;
  // A variable of its own, so that assigning to it cannot redirect the writes.
  if (own && module.usesOf(own).length > 0) body.push({ depth: 1 }, `let ${own.text} = ${index};`);
  for (const { node, name, expression } of fields) {
    const write = names(`write${keys.length}`);
    keys.push(text(name));
    parameters.push(write);
    const call = code`${write}(${range}, ${index}, ${expression});`;
    body.push({ depth: 1, entry: node }, ...call);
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
  if (ts.isClassLike(declaration)) {
    return !module.usesOf(declaration.name!).some((use) => mayBeAssigned(module, use));
  }
  return ts.isImportSpecifier(declaration) || ts.isImportClause(declaration);
}
