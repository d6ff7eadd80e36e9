// C's types, as far as layouts can tell them apart.

/** A layout of `pin-init/memory`, or of its `wasm32` or `lp64`, that takes no other layout. */
export interface Scalar {
  readonly kind: "scalar";
  readonly name: string;
  readonly size: number;
  readonly bigEndian?: boolean;
}

/** A type whose alignment clang has to be asked for, as that of the C `expression`. */
export interface Measured {
  readonly expression: string;
  align: number;
}

export interface Opaque extends Measured {
  readonly kind: "opaque";
  readonly size: number;
}

export interface Field {
  /** Missing for an anonymous struct or union. */
  readonly name: string | undefined;
  readonly type: CType | Body;
  /** In bits. */
  readonly offset: number;
  readonly bits: number | undefined;
  /** In bytes, where an attribute asks for one. */
  readonly align: number | undefined;
}

export interface Body {
  readonly kind: "struct" | "union";
  readonly size: number;
  readonly fields: Field[];
}

/** Something that the output exports. The first of its names is the one it is declared by. */
export interface Named {
  readonly names: string[];
  /** `struct`, `union` or `enum`, if the first name is a tag, which an identifier may share. */
  readonly keyword?: string | undefined;
  /** True if C has no name for it, and the first one is made from where it is used. */
  readonly isInvented?: boolean;
}

export interface Class extends Named, Measured {
  readonly kind: "class";
  readonly body: Body;
}

export interface Enum extends Named {
  readonly kind: "enum";
  readonly constants: readonly (readonly [name: string, literal: string])[];
}

/** A typedef of something other than a struct, union or enum. */
export interface Alias extends Named {
  readonly kind: "alias";
  readonly type: CType;
}

export type CType =
  | Scalar
  | Opaque
  | Class
  | { readonly kind: "chars"; readonly size: number }
  | { readonly kind: "pointer"; readonly size: number; readonly target: CType }
  | { readonly kind: "array"; readonly element: CType; readonly length: number };

export type Declaration = Class | Enum | Alias;

export function sizeOf(type: CType | Body): number {
  if (type.kind === "array") return sizeOf(type.element) * type.length;
  return type.kind === "class" ? type.body.size : type.size;
}

/** The alignment that the layout for `type` has. */
export function alignOf(type: CType): number {
  if (type.kind === "array") return alignOf(type.element);
  if (type.kind === "chars") return 1;
  return type.kind === "class" || type.kind === "opaque" ? type.align : type.size;
}
