import type { ExprId, PatId } from "../../names";
import type { BodyNode, TyId } from "../../types";

/** What a constraint comes from. `step` is a temporary's own business, and explains nothing. */
export type CauseKind = "return" | "assignment" | "argument" | "annotation" | "cast" | "capture" | "bound" | "step";

export interface Cause {
  readonly kind: CauseKind;
  readonly at: BodyNode;
  /** The number of the graph that it is in. */
  readonly home: number;
}

/** A lifetime that lasts at least as long as the function or closure runs. */
export type FreeLifetime =
  /** `elsewhere` is elided in an impl's header, `outside` belongs to the code around a closure. */
  | { readonly kind: "static" | "elsewhere" | "outside" }
  /** Of what an `impl Trait` result stands for. */
  | { readonly kind: "hidden" }
  | { readonly kind: "named"; readonly name: string }
  /** It is elided in the type of this parameter. */
  | { readonly kind: "param"; readonly pat: PatId; readonly closure?: ExprId }
  /** For which one call of an `Fn` or `FnMut` closure borrows its captures. */
  | { readonly kind: "call"; readonly closure: ExprId; readonly isMutable: boolean };

/** Why a loan is still in force. */
export type Keeper =
  /** `holder` names the variable that holds it, if that is no temporary. */
  | { readonly kind: "use" | "drop"; readonly at: BodyNode; readonly holder?: string; readonly isInNextRound: boolean }
  | { readonly kind: "lifetime"; readonly lifetime: FreeLifetime; readonly cause: Cause };

/** `unique` is a closure's borrow of a `&mut` variable that is not itself `mut`. */
export type BorrowKind = "shared" | "mutable" | "unique";

export interface Borrow {
  readonly kind: BorrowKind;
  /** As source text. Absent for a temporary. */
  readonly place: string | undefined;
  readonly at: BodyNode;
  /** The closure or async block that captures it. `at` is then the use inside. */
  readonly closure?: ExprId;
}

/** Something that rustc's borrow checker would certainly report. */
export type BorrowFinding = { readonly at: BodyNode } & (
  | {
      readonly kind: "conflict";
      /** What is done to `place` while `loan` is in force. */
      readonly action: BorrowKind | "read" | "write" | "move";
      readonly place: string | undefined;
      readonly loan: Borrow;
      readonly keeper: Keeper | undefined;
    }
  /** E0510. */
  | { readonly kind: "changeInGuard"; readonly action: "write" | "mutable"; readonly place: string | undefined }
  | {
      readonly kind: "dangling";
      readonly loan: Borrow;
      /** The variable that ends, or the expression of the temporary. */
      readonly owner: { readonly name: string; readonly pat: PatId } | { readonly expr: ExprId | undefined };
      /** The block or jump that ends it. */
      readonly endsAt: BodyNode;
      /** The data itself would last, but its owner's destructor could still use it. */
      readonly isBehindDestructor: boolean;
      readonly keeper: Keeper | undefined;
    }
  /** `longer` has to outlive `shorter`, and nothing says that it does. */
  | {
      readonly kind: "tooShort";
      readonly longer: FreeLifetime;
      readonly shorter: FreeLifetime;
      readonly cause: CauseKind;
    }
  /** The same of a type parameter or an associated type. */
  | { readonly kind: "typeTooShort"; readonly type: TyId; readonly shorter: FreeLifetime }
  /** E0700. */
  | { readonly kind: "uncaptured"; readonly lifetime: FreeLifetime }
);
