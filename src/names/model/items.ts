/**
 * What is known of an item without looking at its body, after `cfg` has been applied.
 *
 * Invariant: plain data with no offsets and no ids. Typing in a body therefore gives an equal record,
 * and a frozen block can store it as it is.
 */
import type { Bound, ConstRef, Generics, Path, TypeRef } from "./type-ref";

/** `#[name]`, `#[name = "text"]` or `#[name(text)]`, where `text` keeps its parentheses. */
export interface Attr {
  readonly name: string;
  readonly text?: string;
}

/** "" when private, "pub", or the path that `pub(…)` names, such as "crate" or "crate::a". */
export type WrittenVisibility = string;

interface Common {
  /** "" for impls, blocks and the like; "_" for `const _`. */
  readonly name: string;
  readonly visibility: WrittenVisibility;
  /** Without docs, lints and others that analysis never asks about. `#[doc(hidden)]` is kept. */
  readonly attrs: readonly Attr[];
}

export interface Field extends Common {
  /** A tuple field's name is its index. */
  readonly type: TypeRef;
}

export type Shape = "record" | "tuple" | "unit";

export interface Param {
  /** Present when the pattern is a plain name. */
  readonly name?: string;
  /** Otherwise, the pattern's text. */
  readonly pattern?: string;
  readonly type: TypeRef;
}

export interface FnData extends Common {
  readonly kind: "fn";
  readonly generics: Generics;
  /** With `self` first, its type spelt out (`&mut Self`). */
  readonly params: readonly Param[];
  /** As written, so not yet a future for an `async fn`. */
  readonly returns: TypeRef;
  readonly hasSelf: boolean;
  readonly hasBody: boolean;
  readonly async?: boolean;
  readonly const?: boolean;
  /** Also set in an extern block, unless it says `safe`. */
  readonly unsafe?: boolean;
  readonly default?: boolean;
  readonly variadic?: boolean;
  readonly abi?: string;
}

export interface StructData extends Common {
  readonly kind: "struct" | "union";
  readonly generics: Generics;
  readonly shape: Shape;
  readonly fields: readonly Field[];
}

/** Its variants are its members. */
export interface EnumData extends Common {
  readonly kind: "enum";
  readonly generics: Generics;
}

export interface VariantData extends Common {
  readonly kind: "variant";
  readonly shape: Shape;
  readonly fields: readonly Field[];
  readonly discriminant?: ConstRef;
}

export interface TraitData extends Common {
  readonly kind: "trait";
  readonly generics: Generics;
  /** The supertraits, or what an alias stands for. */
  readonly bounds: readonly Bound[];
  readonly auto?: boolean;
  readonly unsafe?: boolean;
  readonly alias?: boolean;
}

export interface ImplData extends Common {
  readonly kind: "impl";
  readonly generics: Generics;
  readonly selfType: TypeRef;
  readonly trait?: Path;
  readonly negative?: boolean;
  readonly unsafe?: boolean;
}

/** A type alias, an associated type, or (no `type`, and a module for parent) an extern type. */
export interface TypeAliasData extends Common {
  readonly kind: "typeAlias";
  readonly generics: Generics;
  readonly bounds: readonly Bound[];
  readonly type?: TypeRef;
  readonly default?: boolean;
}

export interface ConstData extends Common {
  readonly kind: "const" | "static";
  readonly type: TypeRef;
  readonly hasBody: boolean;
  readonly mutable?: boolean;
  /** A static in an extern block that does not say `safe`. */
  readonly unsafe?: boolean;
}

export interface ModuleData extends Common {
  /** A block is the nameless module that holds the items declared inside a body. */
  readonly kind: "module" | "block";
  readonly inline: boolean;
}

export type MacroForm = "call" | "attribute" | "derive";

export interface MacroData extends Common {
  readonly kind: "macro";
  readonly style: "rules" | "macro" | "proc";
  readonly form: MacroForm;
  /** The text after the name; empty for proc macros and built-ins. */
  readonly definition: string;
  readonly builtin?: string;
  /** The attributes that a derive makes inert. */
  readonly helpers?: readonly string[];
}

export interface PrimitiveData extends Common {
  readonly kind: "primitive";
}

export type ItemData =
  | FnData
  | StructData
  | EnumData
  | VariantData
  | TraitData
  | ImplData
  | TypeAliasData
  | ConstData
  | ModuleData
  | MacroData
  | PrimitiveData;

export type ItemKind = ItemData["kind"];

export function findAttr(owner: { readonly attrs: readonly Attr[] }, name: string): Attr | undefined {
  for (const attr of owner.attrs) if (attr.name === name) return attr;
  return undefined;
}

export function isDocHidden(owner: { readonly attrs: readonly Attr[] }): boolean {
  return owner.attrs.some((attr) => attr.name === "doc" && /\bhidden\b/.test(attr.text ?? ""));
}
