// Generated code: our own text, with the user's nodes left in it as they are. Both outputs are
// made from this. The user's nodes appear at most once, and in source order.
import type TS from "typescript";

/** A line break. The line's content stands `depth` levels inside the code being replaced. */
export interface Line {
  readonly depth: number;
  /** What the line was made from, for source maps and comments. */
  readonly entry?: TS.Node | undefined;
  /** The literal whose closing comments go before this line. */
  readonly closes?: TS.ObjectLiteralExpression | undefined;
}

export type Piece = string | TS.Node | Line;
export type Code = readonly Piece[];

export function isLine(piece: TS.Node | Line): piece is Line {
  return "depth" in piece;
}

/** Joins pieces. A string that goes in is code: pass a user's text through `member` or `text`. */
export function code(strings: TemplateStringsArray, ...holes: (Piece | Code)[]): Code {
  const pieces: Piece[] = [strings[0]!];
  for (let index = 0; index < holes.length; index++) {
    const hole = holes[index]!;
    if (Array.isArray(hole)) for (const piece of hole) pieces.push(piece);
    else pieces.push(hole as Piece);
    pieces.push(strings[index + 1]!);
  }
  return pieces;
}

/** A string literal that is safe in any script, also one inside HTML. */
export function text(value: string): string {
  return JSON.stringify(value).replace(
    /[<\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function member(object: string, key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `${object}.${key}` : `${object}[${text(key)}]`;
}

/** A change to a file. */
export type Edit =
  | { readonly kind: "replace"; readonly node: TS.Expression; readonly code: Code }
  | { readonly kind: "add-members"; readonly node: TS.ClassLikeDeclaration; readonly code: Code };

export interface Lowered {
  /** The statement that loads `pin-init/internal`. */
  readonly header: string;
  readonly edits: readonly Edit[];
}
