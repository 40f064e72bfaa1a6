import type { BindingId, ExprId, PatId } from "../../names";
import type { BodyNode, ItemRef, TyId } from "../../types";

export type UnsafeOperation =
  "call" | "targetFeature" | "rawDeref" | "mutableStatic" | "externStatic" | "unionField" | "asm";

export type Unreached = "statement" | "expression" | "call";

/** A function, a function pointer, or the arguments of a formatting macro. */
export type NonConstCallee = ItemRef | "pointer" | "formatting";

/** Why a place cannot be changed. */
export type ReadOnly =
  /** `variable` is given if that itself is the reference. */
  | { readonly kind: "reference"; readonly variable?: BindingId }
  | { readonly kind: "pointer" | "static" }
  /** It has `Deref` or `Index`, but not their `Mut` forms. */
  | { readonly kind: "lender"; readonly type: TyId }
  /** It is captured by a closure that has to be `Fn`. */
  | { readonly kind: "capture"; readonly closure: ExprId };

/** Something that rustc would certainly report. Nothing is recorded where anything involved is unknown. */
export type FlowFinding = { readonly at: BodyNode } &
  /** E0384 for "reassign", E0594 for "assign" (to a part, or from a closure), E0596 for "borrow". */
  (
    | { readonly kind: "needsMut"; readonly binding: BindingId; readonly how: "reassign" | "assign" | "borrow" }
    | { readonly kind: "unusedMut"; readonly binding: BindingId }
    /** `assigned`: it is given values that are never read. */
    | { readonly kind: "unusedVariable"; readonly binding: BindingId; readonly assigned: boolean }
    /** Without `isWhole`, only a field or element is assigned. */
    | { readonly kind: "unusedAssignment"; readonly binding: BindingId; readonly isWhole: boolean }
    /** Control ends at `cause`. `block` is given for a statement or tail. */
    | { readonly kind: "unreachableCode"; readonly what: Unreached; readonly cause: ExprId; readonly block?: ExprId }
    /** `arms` are the patterns of the whole `match`. */
    | { readonly kind: "unreachablePattern"; readonly arms: readonly PatId[] }
    /** E0015. A trait's method counts as not `const`, which only an unstable feature changes. */
    | { readonly kind: "nonConstCall"; readonly callee: NonConstCallee }
    /** E0507. */
    | { readonly kind: "moveOutOfReference"; readonly type: TyId }
    /** E0508 for an element, E0509 for a field of a type with a destructor. `from` is that array, slice or type. */
    | { readonly kind: "moveOutOfWhole"; readonly type: TyId; readonly from: TyId }
    /** E0507, in a closure that may be called again. */
    | { readonly kind: "moveOutOfCapture"; readonly type: TyId; readonly place: string; readonly closure: ExprId }
    /** E0594 for "assign", E0596 for "borrow". `place` is absent where it has no name. */
    | { readonly kind: "readOnly"; readonly how: "assign" | "borrow"; readonly place?: string; readonly why: ReadOnly }
    /** E0381. `isOnSomePaths`: it has a value on others. */
    | { readonly kind: "uninitialised"; readonly binding: BindingId; readonly isOnSomePaths: boolean }
    /** E0382. `place` is what was moved, as source text; `partial` if that is only a part of what is used. */
    | {
        readonly kind: "useAfterMove";
        readonly binding: BindingId;
        readonly place: string;
        readonly movedAt: BodyNode;
        readonly partial: boolean;
      }
    /** E0004, at the scrutinee. `missing` holds patterns as text. */
    | { readonly kind: "missingArms"; readonly match: ExprId; readonly missing: readonly string[] }
    /** E0005, for the pattern of a `let`, a `for` or a parameter. */
    | { readonly kind: "refutablePattern"; readonly pat: PatId; readonly missing: readonly string[] }
    /** E0133. With `inUnsafeFn` it is only the lint `unsafe_op_in_unsafe_fn`, which is on from edition 2024. */
    | { readonly kind: "needsUnsafe"; readonly operation: UnsafeOperation; readonly inUnsafeFn: boolean }
  );
