/** What names mean: the contents of a module, and the result of resolving a path. */
import type { DefId, SourceId, TypeHead, Visibility } from "./ids";

export type Namespace = "type" | "value" | "macro";
export const NAMESPACES: readonly Namespace[] = ["type", "value", "macro"];

export interface NameBinding {
  readonly def: DefId;
  readonly visibility: Visibility;
  readonly how: "item" | "import" | "glob";
}

export type ScopeEntry = { readonly [N in Namespace]: NameBinding | undefined };

export interface ModuleScope {
  /** Absent for inline modules and blocks. */
  readonly file: SourceId | undefined;
  readonly names: ReadonlyMap<string, ScopeEntry>;
  /** Imported `as _`. */
  readonly unnamedTraits: readonly NameBinding[];
  /** The `macro_rules!` defined here or brought in by `#[macro_use] mod`, in order. */
  readonly textualMacros: readonly { readonly name: string; readonly def: DefId }[];
  /** How many of the parent's textual macros precede this module. */
  readonly textualMacrosInherited: number;
  /** Globs into a crate part, which are followed only when a name is not found here. */
  readonly deferredGlobs: readonly DeferredGlob[];
  /** A macro failed or an import is unresolved, so a name's absence proves nothing. */
  readonly incomplete: boolean;
  /**
   * Present when only names that do not resolve make it incomplete: those that failed imports would bind, and
   * `ANY_NAME` for a glob or macro.
   */
  readonly gaps?: readonly string[];
}

export const ANY_NAME = "*";

export interface DeferredGlob {
  readonly start: DefId;
  readonly path: readonly string[];
  readonly visibility: Visibility;
}

/** What every module of a crate sees. */
export interface CrateScope {
  readonly prelude: DefId | undefined;
  readonly externPrelude: ReadonlyMap<string, DefId>;
  /** From `#[macro_use] extern crate`. */
  readonly macroUse: ReadonlyMap<string, DefId>;
}

/** The variants of an enum, or the items of a trait or impl, in order. Having the names here spares decoding each. */
export interface Members {
  readonly ids: readonly DefId[];
  readonly names: readonly string[];
  /** A macro among them failed. */
  readonly incomplete: boolean;
}

/** The impls of a crate (those inside `const _` too), or of one block. */
export interface ImplIndex {
  inherent(head: TypeHead): readonly DefId[];
  allInherent(): ReadonlyMap<TypeHead, readonly DefId[]>;
  /** By the head of the self type. Blanket impls are under `Head.any`. */
  ofTrait(trait: DefId): ReadonlyMap<TypeHead, readonly DefId[]> | undefined;
  /** Every trait with an impl here. */
  traits(): readonly DefId[];
}

/** Where a path is written. */
export interface Scope {
  /** A module or block. */
  readonly module: DefId;
  /** The item whose generic parameters and `Self` are visible, along with those of its trait, impl or enum. */
  readonly owner?: DefId;
}

export type PathTarget =
  | { readonly kind: "def"; readonly def: DefId }
  /** `index` counts in `generics.params` of `owner`, lifetimes included. */
  | { readonly kind: "generic"; readonly owner: DefId; readonly index: number }
  /** `Self` in this impl, trait, struct, enum or union. */
  | { readonly kind: "selfType"; readonly owner: DefId };

export interface Resolution {
  readonly target: PathTarget;
  /** How many segments lead to `target`. If some are left, it is a type or trait and they are its associated items. */
  readonly used: number;
}
