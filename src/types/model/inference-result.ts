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
/** Each may be used where a later one is asked for. */
export const CLOSURE_KINDS = ["Fn", "FnMut", "FnOnce"] as const;
export type ClosureKind = (typeof CLOSURE_KINDS)[number];

export interface CallSignature {
  readonly params: readonly TyId[];
  readonly returns: TyId;
}

export interface ClosureInfo extends CallSignature {
  readonly kind: ClosureKind;
  /** A bound asks for that kind, whatever the body does. */
  readonly isRequired: boolean;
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
  | { readonly kind: "notCallable" | "notDereferenceable" | "notIndexable"; readonly type: TyId }
);

/** Why a bound must hold. */
export type Reason =
  /** It is `clause` of `def`, which is used here. An implicit `Sized` has a clause like any other. */
  | { readonly kind: "clause"; readonly def: DefId; readonly clause: Predicate }
  /** `result` is the conversion of what `?` returns, and `opaque` a bound of the function's `impl Trait`. */
  | { readonly kind: "operator" | "index" | "call" | "try" | "result" | "for" | "await" | "opaque" }
  /** `value` is the `Sized` of a variable or an argument, and `repeat` the `Copy` in `[x; 4]`. */
  | { readonly kind: "format" | "unsize" | "value" | "repeat" }
  /** In declarations: the `Sync` of a static, a derive's trait for a field, the `Termination` of `main`'s result. */
  | { readonly kind: "static" | "derive" | "exit" };

export interface Requirement {
  readonly predicate: Predicate;
  /**
   * What was known of it when it failed, or else before fallback, with canonical variables for the rest:
   * `{integer}: Iterator`. Absent if nothing was open by then.
   */
  readonly early?: Predicate;
  readonly reason: Reason;
  readonly at: BodyNode;
}

/** A type that nothing in the body decides. */
export interface Ambiguity {
  readonly at: BodyNode;
  /** With canonical variables where it is open. */
  readonly type: TyId;
  /** The bounds that wait for it. */
  readonly waiting: readonly Predicate[];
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
  /**
   * In a body with closures, the `&T` values that go where a reference was known to be wanted. The compiler reborrows
   * them, which shows only in that `|| show(name)` captures `*name` and not `name`.
   */
  readonly sharedReborrows: ReadonlySet<ExprId>;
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
  /** The bounds that the body relies on. Inference skips those that cannot teach it anything: see `unmetBounds`. */
  readonly requirements: readonly Requirement[];
  /** Whether nothing was unknown or wrong. Otherwise a type that fell back to `i32` or `()` is only a guess. */
  readonly isComplete: boolean;
  /** Set only where nothing else is unknown or wrong. */
  readonly ambiguity: Ambiguity | undefined;
  readonly errors: readonly InferenceError[];
}

/** The type of the value that a pattern is given, before it looks through references. */
export function matchedType(result: InferenceResult, pat: PatId): TyId {
  return result.peeledReferences.get(pat)?.[0] ?? result.patTypes[pat];
}

export function adjustedType(result: InferenceResult, expr: ExprId): TyId {
  return result.adjustments.get(expr)?.at(-1)?.target ?? result.exprTypes[expr];
}
