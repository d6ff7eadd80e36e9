// The rule that an initializer writes every member of a struct, and exactly one of a union.
import type { Group, Member, RecordShape } from "../shape.js";

/** Throws unless the members for which `isWritten` holds make a whole value. */
export function expectWritten(
  name: string,
  { kind, members, group }: RecordShape,
  isWritten: (member: Member) => boolean,
): void {
  const membersOf = (part: number | Group): Member[] =>
    typeof part === "number" ? [members[part]!] : part.parts.flatMap(membersOf);
  const list = (listed: Member[]): string => listed.map(({ name }) => `"${name}"`).join(", ");
  const missing: Member[] = [];

  function check(part: number | Group, isOutermost: boolean): void {
    if (typeof part === "number") {
      if (!isWritten(members[part]!)) missing.push(members[part]!);
    } else if (part.kind === "struct") {
      for (const inner of part.parts) check(inner, false);
    } else {
      const [chosen, other] = part.parts.filter((inner) => membersOf(inner).some(isWritten));
      if (chosen !== undefined && other === undefined) return check(chosen, false);
      const all = membersOf(part);
      if (all.length === 0) return;
      const union = isOutermost ? `The union ${name}` : `The union of ${list(all)} in ${name}`;
      const got = list(all.filter(isWritten)) || "none";
      throw new TypeError(`${union} takes exactly one member, got ${got}.`);
    }
  }

  const parts = members.map(({ index }) => index);
  check(group ?? { kind: kind === "union" ? kind : "struct", parts }, true);
  if (missing.length === 0) return;
  throw new TypeError(
    `The initializer of ${name} left out ${list(missing)}. ` +
      `Write every member, or start with ...zeroed(${name}).`,
  );
}
