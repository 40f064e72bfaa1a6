/** What names mean: the contents of a module, and the result of resolving a path. */
import type { DefId, SourceId, TypeHead, Visibility } from "./ids";
import type { Attr } from "./items";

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
  /** The `#![deprecated]` or `#![unstable]` at the top of that file, which the module's own item does not have. */
  readonly fileAttrs?: readonly Attr[];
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

/** An import from another crate, which is followed only when its name is looked up. It may lead nowhere. */
export interface ForeignImport {
  /** Where the path has left this crate. */
  readonly start: DefId;
  /** The rest of the path, never empty. */
  readonly path: readonly string[];
  readonly typeOnly: boolean;
  readonly visibility: Visibility;
  readonly how: "import" | "glob";
}

/** A scope as far as its own crate decides it. No name is in both `names` and `foreignNames`. */
export interface DeclaredScope extends ModuleScope {
  readonly foreignNames: ReadonlyMap<string, ForeignImport>;
  /** Imported `as _`. */
  readonly foreignTraits: readonly ForeignImport[];
}

export const ANY_NAME = "*";
/** The gap that `#[macro_use] extern crate` leaves when not all of that crate's macros are known. */
export const ANY_MACRO = "!";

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
  /** A file is missing, or a macro other than a derive failed among the items. Either could hold any impl. */
  readonly hasUnreadCode: boolean;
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
  /** Blanket impls are under `Head.any`. */
  find(trait: DefId, head: TypeHead): readonly DefId[];
  /** Unlike `find`, this and `traits` may have to look at every impl. */
  ofTrait(trait: DefId): ImplsByHead | undefined;
  /** Every trait with an impl here. */
  traits(): readonly DefId[];
}

/** By the head of the self type. */
export type ImplsByHead = ReadonlyMap<TypeHead, readonly DefId[]>;

/** Impls whose traits are yet to be looked up, which may take other crates. */
export interface UnsortedImpls {
  readonly inherent: ImplsByHead;
  readonly ofTraits: ImplsByHead;
  readonly deferred: readonly DeferredImpls[];
}

/** A derive or macro call that writes only trait impls, and is not expanded until one of those may be wanted. */
export interface DeferredImpls {
  readonly expansion: SourceId;
  /** Has the name of each impl's trait, and the name or mark of its self type's head. */
  readonly words: readonly string[];
  /** Those of `words` that aliases stand for. */
  readonly implied: readonly string[];
  /** What the calls within the expansion resolve to. */
  readonly macros: ReadonlyMap<string, DefId>;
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
