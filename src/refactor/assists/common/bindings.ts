/** A body's variables: their names, and where they get their values. */
import { isKind } from "../../../base/tags";
import type { Use } from "../../../flow";
import { somePat } from "../../../flow/walk";
import type { BindingId, Body, ExprId, PatId, TypeRef } from "../../../names";

/** A pattern, and what it takes apart. */
export interface Binder {
  /** `test` is the `let` of a condition. */
  readonly kind: "let" | "test" | "for" | "match" | "closure";
  readonly pat: PatId;
  readonly type?: TypeRef;
  /** For a loop, what it iterates over. A closure's parameter has none. */
  readonly value?: ExprId;
  /** The expression or block that it is part of. */
  readonly owner: ExprId;
}

function bindersOf(body: Body, owner: ExprId): Binder[] {
  const expr = body.exprs[owner];
  switch (expr.kind) {
    case "block":
      return expr.statements.flatMap((statement) => (statement.kind === "let" ? { ...statement, owner } : []));
    case "let":
      return [{ kind: "test", pat: expr.pat, value: expr.value, owner }];
    case "for":
      return [{ kind: "for", pat: expr.pat, value: expr.iterable, owner }];
    case "match":
      return expr.arms.map(({ pat }) => ({ kind: "match", pat, value: expr.scrutinee, owner }));
    case "closure":
      return expr.params.map((param) => ({ kind: "closure", ...param, owner }));
    default:
      return [];
  }
}

/** Undefined for a parameter of the function itself. */
export function binderOf(body: Body, binding: BindingId): Binder | undefined {
  const [own] = body.bindings[binding].patterns;
  return body.exprs
    .flatMap((_, id) => bindersOf(body, id as ExprId))
    .find(({ pat }) => somePat(body, pat, (_, id) => id === own));
}

/** Whether its `let` leaves it without a value. */
export function isDeclaredBare(body: Body, binding: BindingId): boolean {
  const binder = binderOf(body, binding);
  return binder?.kind === "let" && binder.value === undefined;
}

/** The names that the body gives to variables or starts paths with, which a new variable or item must stay clear of. */
export function namesInUse(body: Body): Set<string> {
  const paths = [...body.exprs, ...body.pats].flatMap((each) =>
    "path" in each ? (each.path.segments[0]?.name ?? []) : [],
  );
  return new Set([...body.bindings.map(({ name }) => name), ...paths]);
}

/** Whether the use takes a `&` or a `&mut`, written or not. */
export function borrowsPlace(use: Use): boolean {
  return isKind(use, "borrow", "borrowMut");
}
