import type { BindingId, ExprId, PatId } from "../../names";
import type { BodyNode, TyId } from "../../types";

export type UnsafeOperation = "call" | "rawDeref" | "mutableStatic" | "externStatic" | "unionField" | "asm";

/** Something that rustc would certainly report. Nothing is recorded where anything involved is unknown. */
export type FlowFinding = { readonly at: BodyNode } &
  /** E0384 for "reassign", E0594 for "assign" (to a part, or from a closure), E0596 for "borrow". */
  (
    | { readonly kind: "needsMut"; readonly binding: BindingId; readonly how: "reassign" | "assign" | "borrow" }
    | { readonly kind: "unusedMut"; readonly binding: BindingId }
    /** `assigned`: it is given values that are never read. */
    | { readonly kind: "unusedVariable"; readonly binding: BindingId; readonly assigned: boolean }
    /** E0507. */
    | { readonly kind: "moveOutOfReference"; readonly type: TyId }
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
