/** What inference learns about one body. No type in it holds a variable, and all are normalised. */
import type { ExprId, PatId } from "../../names/model/body";
import type { DefId } from "../../names/model/ids";
import type { Predicate, TyId } from "./ty";

/** An item, with a type or constant for each of `genericsOf(def).params`. */
export interface ItemRef {
  readonly def: DefId;
  readonly args: readonly TyId[];
}

export interface FieldRef {
  /** The struct, union or variant; absent for a tuple. */
  readonly owner: DefId | undefined;
  readonly index: number;
}

/** One implicit step applied to an expression's value. `target` is the type after it. */
export type Adjustment =
  /** `overloaded` is set when the step calls `Deref::deref` or `DerefMut::deref_mut`. */
  | { readonly kind: "deref"; readonly overloaded?: "shared" | "mutable"; readonly target: TyId }
  | { readonly kind: "borrow" | "rawBorrow"; readonly mutable: boolean; readonly target: TyId }
  | { readonly kind: "neverToAny" | "unsize" | "toFnPointer" | "toConstPointer"; readonly target: TyId };

export type BindingMode = "move" | "ref" | "refMut";
export type ClosureKind = "Fn" | "FnMut" | "FnOnce";

export interface CallSignature {
  readonly params: readonly TyId[];
  readonly returns: TyId;
}

export interface ClosureInfo extends CallSignature {
  readonly kind: ClosureKind;
}

/** Where in a body something is. */
export type BodyNode = { readonly expr: ExprId } | { readonly pat: PatId };

/** A certain error: none is recorded where anything involved is unknown. */
export type InferenceError = { readonly at: BodyNode } & (
  | { readonly kind: "mismatch"; readonly expected: TyId; readonly actual: TyId }
  /** `otherKindExists`: there is a field of the method's name, or a method of the field's. */
  | {
      readonly kind: "unresolvedMethod" | "unresolvedField";
      readonly receiver: TyId;
      readonly name: string;
      readonly otherKindExists: boolean;
    }
  | { readonly kind: "unresolvedAssociatedItem"; readonly owner: TyId; readonly name: string }
  /** Name resolution found nothing for the path of an expression, pattern or record. Scopes may be incomplete. */
  | { readonly kind: "unresolvedPath" }
  | { readonly kind: "privateField"; readonly field: FieldRef }
  | { readonly kind: "privateItem"; readonly def: DefId }
  /** Of a call, or of the elements of a tuple-struct pattern. */
  | { readonly kind: "argumentCount"; readonly expected: number; readonly actual: number }
  | { readonly kind: "noSuchField"; readonly owner: DefId; readonly name: string }
  | { readonly kind: "missingFields"; readonly owner: DefId; readonly names: readonly string[] }
  | { readonly kind: "notCallable" | "notDereferenceable"; readonly type: TyId }
);

export interface Requirement {
  readonly predicate: Predicate;
  readonly expr: ExprId;
  /** The module or block whose impls are in view. */
  readonly module: DefId;
}

export interface InferenceResult {
  /** Indexed by `ExprId`; before adjustments. */
  readonly exprTypes: readonly TyId[];
  /** Indexed by `PatId`; after `peeledReferences`. For a binding pattern, the type of the value matched. */
  readonly patTypes: readonly TyId[];
  /** Indexed by `BindingId`. */
  readonly bindingTypes: readonly TyId[];
  /** Indexed by `ExprId`: what the context asks for, or `UNKNOWN`. */
  readonly expectedTypes: readonly TyId[];
  readonly adjustments: ReadonlyMap<ExprId, readonly Adjustment[]>;
  /** The reference types that a pattern matches through, outermost first. */
  readonly peeledReferences: ReadonlyMap<PatId, readonly TyId[]>;
  /** For each binding pattern, written or by default. */
  readonly bindingModes: ReadonlyMap<PatId, BindingMode>;
  /**
   * The function behind a method call, operator, index, overloaded `*`, `?` (`branch`), `.await` (`poll`), `for`
   * (`into_iter`) or call of a value (`call`, `call_mut`, `call_once`). For a trait's method it is the declaration:
   * see `resolveImplItem`. Operators on primitives are listed too; built-in indexing and `*` are not.
   */
  readonly callees: ReadonlyMap<ExprId, ItemRef>;
  readonly fields: ReadonlyMap<ExprId, FieldRef>;
  /** What a path or record names: a function, constant, static, struct, union or variant. */
  readonly exprPaths: ReadonlyMap<ExprId, ItemRef>;
  readonly patPaths: ReadonlyMap<PatId, ItemRef>;
  readonly closures: ReadonlyMap<ExprId, ClosureInfo>;
  /** The type that the body must produce, with each `impl Trait` replaced by what it stands for. */
  readonly returns: TyId;
  /** What each `impl Trait` of the result stands for, by its index. */
  readonly hiddenTypes: readonly TyId[];
  /** The bounds that the body relies on. Inference skips those that cannot teach it anything: see `unmetRequirements`. */
  readonly requirements: readonly Requirement[];
  readonly errors: readonly InferenceError[];
}

/** The type of the value that a pattern is given, before it looks through references. */
export function matchedType(result: InferenceResult, pat: PatId): TyId {
  return result.peeledReferences.get(pat)?.[0] ?? result.patTypes[pat];
}

export function adjustedType(result: InferenceResult, expr: ExprId): TyId {
  return result.adjustments.get(expr)?.at(-1)?.target ?? result.exprTypes[expr];
}
