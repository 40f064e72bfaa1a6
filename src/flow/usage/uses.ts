/** How each expression is used by what surrounds it. */
import type { Db } from "../../inputs/db";
import { type BindingId, type DefId, type ExprId, scopeOf } from "../../names";
import { defineQuery } from "../../query";
import { isCopy } from "../../types";
import { flowOf } from "../graph";
import { type AccessKind, visitInstruction } from "../graph/accesses";
import { type CaptureMode, isBehindPointer } from "../graph/model";
import { namesPlace } from "../graph/places";

/** Weakest first. `read` only looks, as a pattern's test does. `update` is a built-in `+=` or the like. */
const USE_KINDS = ["none", "read", "copy", "borrow", "borrowMut", "write", "update", "move"] as const;
export type UseKind = (typeof USE_KINDS)[number];

/** Implicit borrows count: the receiver in `items.push(1)` is `borrowMut`. Where a pattern does several things, the strongest. */
export interface Use {
  readonly kind: UseKind;
  /** It is done to a field or element of the value. */
  readonly partial: boolean;
  /** It is done to what the value points to, as when a reference is reborrowed. The value itself is only read. */
  readonly throughPointer: boolean;
}

export function changesPlace({ kind }: Use): boolean {
  return kind === "write" || kind === "update" || kind === "borrowMut";
}

export interface BindingUse extends Use {
  readonly expr: ExprId;
  /** The outermost closure or async block that captures the variable for this use. */
  readonly capture?: { readonly closure: ExprId; readonly mode: CaptureMode };
}

const USE_OF_ACCESS: Record<AccessKind, UseKind> = {
  mention: "none",
  drop: "none",
  initialise: "none",
  inspect: "read",
  copy: "copy",
  move: "move",
  borrow: "borrow",
  borrowMut: "borrowMut",
  write: "write",
};

const placeUses = defineQuery("placeUses", {
  compute(db: Db, def: DefId): ReadonlyMap<ExprId, Use> {
    const uses = new Map<ExprId, Use>();
    for (const instruction of flowOf(db, def).graphs.flatMap((graph) =>
      graph.blocks.flatMap((block) => block.instructions),
    )) {
      visitInstruction(instruction, (access, { path, written }) => {
        for (; written; written = written.inner) {
          const old = uses.get(written.expr);
          const kind = access === "write" && old?.kind === "copy" ? "update" : USE_OF_ACCESS[access];
          if (old && USE_KINDS.indexOf(old.kind) >= USE_KINDS.indexOf(kind)) continue;
          const rest = path.slice(written.depth);
          const partial = rest.some((step) => step.kind !== "deref");
          uses.set(written.expr, { kind, partial, throughPointer: isBehindPointer(rest) });
        }
      });
    }
    return uses;
  },
  lru: 32,
});

/** Whether the expression names a location (a variable, static, field, element or `*`) rather than makes a value. */
export function isPlace(db: Db, def: DefId, expr: ExprId): boolean {
  return namesPlace(db, flowOf(db, def), expr);
}

/** A value that is no place is `copy` or `move`, unless its context borrows it or takes it apart. */
export function useOf(db: Db, def: DefId, expr: ExprId): Use {
  const known = placeUses(db, def).get(expr);
  if (known) return known;
  const copies = isCopy(db, scopeOf(db, def), flowOf(db, def).types.exprTypes[expr]);
  return { kind: copies ? "copy" : "move", partial: false, throughPointer: false };
}

/** Every expression that names the variable, in the order of the text. */
export function bindingUses(db: Db, def: DefId, binding: BindingId): BindingUse[] {
  const { body, captures } = flowOf(db, def);
  const captured = new Map<ExprId, BindingUse["capture"]>();
  // Closures are listed as they end, so an outer one overrides those inside it.
  for (const [closure, list] of captures) {
    for (const { uses, mode } of list) for (const use of uses) captured.set(use, { closure, mode });
  }
  return body.exprs.flatMap((each, id) => {
    const expr = id as ExprId;
    if (each.kind !== "local" || each.binding !== binding) return [];
    return [{ ...useOf(db, def, expr), expr, capture: captured.get(expr) }];
  });
}
