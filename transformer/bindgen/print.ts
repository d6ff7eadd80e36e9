// Writes the TypeScript module.
import { bind, type Binding } from "./bindings.js";
import { UnfitError, fit, isBody, type Fitted, type Part } from "./fit.js";
import type { Body, CType, Class, Declaration, Enum } from "./model.js";
import { exportNameFor, keyFor } from "./names.js";
import { ABI_NAMES } from "./scalars.js";
import { settersOf } from "./setters.js";

export interface Printed {
  readonly code: string;
  readonly warnings: readonly string[];
}

const WIDTH = 100;
const FROM = 'from "pin-init/memory";';

const indent = (text: string): string => text.replace(/^/gm, "  ");

function block(entries: readonly string[], open = "{", close = "}"): string {
  if (entries.length === 0) return open + close;
  return `${open}\n${entries.map((entry) => `${indent(entry)},\n`).join("")}${close}`;
}

function braced(before: string, names: readonly string[], after: string): string {
  const line = `${before} { ${names.join(", ")} } ${after}`;
  return line.length <= WIDTH ? line : `${before} ${block(names)} ${after}`;
}

/** Where clang puts each member, those of anonymous members included. */
function offsetsIn({ fields }: Body, start = 0): string[] {
  return fields.flatMap(({ name, type, offset, bits }) => {
    const at = start + offset;
    if (isBody(type)) return offsetsIn(type, at);
    return `${keyFor(name!)}: ${bits === undefined ? at / 8 : `[${Math.floor(at / 8)}, ${at % 8}]`}`;
  });
}

export function print(declarations: readonly Declaration[], abi: string): Printed {
  const bindings = bind(declarations);
  const warnings = [...bindings.warnings];
  const used = new Set<string>();
  const use = (name: string): string => (used.add(name), name);
  const types = new Set<string>();
  const useType = (name: string): string => (types.add(name), name);
  let isMerged = false;
  const call = (name: string, ...args: unknown[]): string => `${use(name)}(${args.join(", ")})`;

  function layoutOf(type: CType): string {
    switch (type.kind) {
      case "scalar":
        return type.bigEndian ? call("bigEndian", use(type.name)) : use(type.name);
      case "chars":
        return call("chars", type.size);
      case "opaque":
        return call("opaque", type.size, type.align);
      case "array":
        return call("array", layoutOf(type.element), type.length);
      case "class":
        return bindings.of.get(type)!.local;
      case "pointer": {
        const target = layoutOf(type.target);
        return `${use("ptr")}${type.target.kind === "class" ? `<${target}>` : ""}(() => ${target})`;
      }
    }
  }

  function partOf(
    { field, inner, size, bits, ownAlign }: Part,
    mayFlex: boolean,
    owner: string,
  ): string {
    if (!field) {
      return `...${call("anonymous", bits ? call("bits", use("u8"), bits) : call("array", use("u8"), size))}`;
    }
    const { name, type } = field;
    const isEmpty = type.kind === "array" && type.length === 0;
    if (isEmpty && !mayFlex) {
      warnings.push(`${owner}.${name} has no length, and is not at the end. It has 0 elements.`);
    }
    let layout = isBody(type)
      ? recordOf(inner!, mayFlex, owner)
      : isEmpty && mayFlex
        ? call("flexible", layoutOf(type.element))
        : layoutOf(type);
    if (bits !== undefined) layout = call("bits", layout, bits);
    if (ownAlign !== undefined) layout = call("aligned", layout, ownAlign);
    return name === undefined ? `...${call("anonymous", layout)}` : `${keyFor(name)}: ${layout}`;
  }

  function recordOf(
    { kind, parts, packed, leastAlign }: Fitted,
    isAtEnd: boolean,
    owner: string,
  ): string {
    const endsIt = (part: Part): boolean => isAtEnd && (kind === "union" || part === parts.at(-1));
    const members = block(parts.map((part) => partOf(part, endsIt(part), owner)));
    const options = [packed && `packed: ${packed}`, leastAlign && `align: ${leastAlign}`].filter(
      Boolean,
    );
    const rest = options.length > 0 ? [`{ ${options.join(", ")} }`] : [];
    return call(parts.length > 0 ? kind : "struct", members, ...rest);
  }

  /** Each statement starts with its keyword, and declares `local`. */
  function exporting({ local, exported }: Binding, ...statements: string[]): string[] {
    const prefix = exported.includes(local) ? "export " : "";
    const others = exported.filter((name) => name !== local);
    return [
      ...statements.map((statement) => prefix + statement),
      ...others.map((name) => `export { ${local} as ${exportNameFor(name)} };`),
    ];
  }

  function classOf(type: Class): string[] {
    const binding = bindings.of.get(type)!;
    const { body, align } = type;
    const expected = [`size: ${body.size}`, `align: ${align}`];
    let base: string;
    let setters: string[] = [];
    try {
      base = recordOf(fit(body, align), true, type.names[0]!);
      setters = settersOf(body, useType);
      const offsets = offsetsIn(body);
      if (offsets.length > 0) expected.push(`offsets: ${block(offsets)}`);
    } catch (error) {
      if (!(error instanceof UnfitError)) throw error;
      warnings.push(
        `No layout has the offsets of ${type.names[0]}. It is ${body.size} opaque bytes.`,
      );
      base = call("opaque", body.size, align);
    }
    const statements = [`class ${binding.local} extends ${base} {}`];
    if (setters.length > 0) {
      statements.push(`interface ${binding.local} {\n${indent(setters.join("\n"))}\n}`);
      isMerged = true;
    }
    return [
      ...exporting(binding, ...statements),
      `${call("assertLayout", binding.local, block(expected))};`,
    ];
  }

  function enumOf(type: Enum): string[] {
    const entries: string[] = [];
    const lines = type.constants.flatMap((constant) => {
      const [name, literal] = constant;
      const binding = bindings.of.get(constant)!;
      entries.push(name === binding.local ? name : `${keyFor(name)}: ${binding.local}`);
      return exporting(binding, `const ${binding.local} = ${literal};`);
    });
    const binding = bindings.of.get(type);
    if (!binding) return lines;
    const { local } = binding;
    const values = `type ${local} = (typeof ${local})[keyof typeof ${local}];`;
    return [
      ...lines,
      ...exporting(binding, `const ${local} = ${block(entries)} as const;`, values),
    ];
  }

  const sections = declarations.map((declaration): string[] => {
    if (declaration.kind === "class") return classOf(declaration);
    if (declaration.kind === "enum") return enumOf(declaration);
    const binding = bindings.of.get(declaration)!;
    return exporting(binding, `const ${binding.local} = ${layoutOf(declaration.type)};`);
  });

  const ofAbi = [...used].filter((name) => ABI_NAMES.has(name)).sort();
  if (ofAbi.length > 0) sections.unshift([braced("const", ofAbi, `= ${use(abi)};`)]);
  const imported = [...used].filter((name) => !ABI_NAMES.has(name)).sort();
  const head = [
    // For the merged interfaces. Naming the rule would be an error where it is not installed.
    isMerged && "/* eslint-disable */",
    imported.length > 0 && braced("import", imported, FROM),
    types.size > 0 && braced("import type", [...types].sort(), FROM),
  ].filter((line) => typeof line === "string");
  if (head.length > 0) sections.unshift(head);
  return { code: `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`, warnings };
}
