// Whether a JavaScript file needs a compiler at all. One that does not is left as it is.
import type TS from "typescript";
import { loadParser, parseSource } from "../../source/parser.js";
import type { Job } from "./job.js";

/** Whether the running Node has `using`. */
export const HAS_USING: boolean = Number.parseInt(process.versions.node) >= 24;

const USING =
  /\busing(?:[ \t]*\/\*|[ \t]+[\p{ID_Start}_$][\p{ID_Continue}$]*\s*(?:=|of\b|\/[*/]))/u;
// An `@` where a class or a member may start, and not a tag of a doc comment.
const DECORATOR =
  /@(?<=(?:^|[{}(,;=>]|\*\/|\b(?:export|default|return))[ \t]{0,80}@)(?!link|inheritDoc)[\p{ID_Start}_$(]|\baccessor [\w$#]+ ?[=;}\r\n]/mu;
const ES_SYNTAX = /(?:^|[;}/])[ \t]{0,80}(?:import|export)[\s{*"'/]/m;
const JSX = /<\/[\w$.:-]*>|\/>/;

/** A test on the text alone, so that most files are never parsed. */
export function mayNeedLowering(code: string, { fileName, format, host }: Job): boolean {
  const isJest = host === "jest";
  return (
    fileName.endsWith("x") ||
    DECORATOR.test(code) ||
    ((isJest || !HAS_USING) && USING.test(code)) ||
    (format === "commonjs" && ES_SYNTAX.test(code)) ||
    (isJest && /\bimport\s*[(/]/.test(code)) ||
    ((isJest || code.includes("pin-init")) && JSX.test(code))
  );
}

export function hasSyntaxToLower(code: string, job: Job): boolean {
  if (!mayNeedLowering(code, job)) return false;
  const ts = loadParser();
  const { SyntaxKind: Kind } = ts;
  const isJest = job.host === "jest";
  const kinds = new Set([Kind.Decorator, Kind.AccessorKeyword]);
  for (const kind of [Kind.JsxElement, Kind.JsxSelfClosingElement, Kind.JsxFragment])
    kinds.add(kind);
  if (job.format === "commonjs") {
    const { ImportDeclaration, ExportDeclaration, ExportAssignment, ExportKeyword } = Kind;
    for (const kind of [ImportDeclaration, ExportDeclaration, ExportAssignment, ExportKeyword])
      kinds.add(kind);
    if (isJest) kinds.add(Kind.ImportKeyword);
  }
  const lowersUsing = isJest || !HAS_USING;
  const pending: TS.Node[] = [parseSource(code, job.fileName)];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (kinds.has(node.kind)) return true;
    if (lowersUsing && ts.isVariableDeclarationList(node) && node.flags & ts.NodeFlags.Using) {
      return true;
    }
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return false;
}
