/** What running some code can do besides giving a value. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import {
  type BindingId,
  type DefId,
  type ExprId,
  type PatId,
  type Statement,
  itemData,
  kindOf,
  scopeOf,
} from "../../names";
import { adjustedType, fnDefOf, isCopy, isInteger } from "../../types";
import { flowOf } from "../graph";
import { COMPARISONS } from "../graph/operators";
import { isScalar } from "../type-facts";
import { childExprs, isDeferred, somePat, statementExprs } from "../walk";
import { changesPlace, useOf } from "./uses";

/** Consecutive statements, perhaps with their block's tail, or one expression. */
export type Region = readonly (ExprId | Statement)[];

export interface Effects {
  /** It may run a function, an overloaded operator or unknown code. Constructors and `Deref` do not count. */
  calls: boolean;
  /** It assigns to, or mutably borrows, a place that it did not make itself. */
  mutates: boolean;
  /** By built-in arithmetic or indexing. */
  mayPanic: boolean;
  /** It reads through a reference or pointer, or from a static, which other code may change. */
  readsMemory: boolean;
  loops: boolean;
  /** Each `return`, `?`, `break` and `continue` that leaves it. */
  readonly exits: ExprId[];
  readonly awaits: ExprId[];
  /** The variables declared outside it that it names, closures included, in the order of first use. */
  readonly uses: Set<BindingId>;
  /** Those of `uses` that it assigns or mutably borrows, also in part or through a pointer. */
  readonly changes: Set<BindingId>;
  /** Those of `uses` that it moves, also in part. */
  readonly moves: Set<BindingId>;
  readonly declares: Set<BindingId>;
}

export function effectsOf(db: Db, def: DefId, region: Region): Effects {
  const { body, types, captures } = flowOf(db, def);
  const effects: Effects = {
    ...{ calls: false, mutates: false, mayPanic: false, readsMemory: false, loops: false, exits: [], awaits: [] },
    ...{ uses: new Set(), changes: new Set(), moves: new Set(), declares: new Set() },
  };
  const inside = new Set<ExprId>();
  const declare = (id: PatId): boolean =>
    somePat(body, id, (pat) => {
      if (pat.kind === "binding") effects.declares.add(pat.binding);
      return false;
    });

  const noteVariable = (id: ExprId, binding: BindingId): void => {
    if (effects.declares.has(binding)) return;
    const use = useOf(db, def, id);
    effects.uses.add(binding);
    if (use.kind === "move") effects.moves.add(binding);
    if (changesPlace(use)) effects.changes.add(binding);
  };

  const noteOperation = (id: ExprId): void => {
    const expr = body.exprs[id];
    const operands = childExprs(expr).map((child) => types.exprTypes[child]);
    if (types.adjustments.get(id)?.some((step) => step.kind === "deref")) effects.readsMemory = true;
    switch (expr.kind) {
      case "call": {
        const callee = fnDefOf(adjustedType(types, expr.callee));
        effects.calls ||= callee === undefined || kindOf(db, callee) === "fn";
        return;
      }
      case "path": {
        const item = types.exprPaths.get(id);
        effects.readsMemory ||= item !== undefined && itemData(db, item.def).kind === "static";
        return;
      }
      case "index":
        effects.mayPanic = effects.readsMemory = true;
        return;
      case "assign":
      case "binary":
      case "unary":
        if (expr.kind === "assign") effects.mutates ||= !isOwnPlace(expr.target);
        if (expr.kind === "unary" && expr.operator === "*") effects.readsMemory = true;
        else if (expr.operator === undefined) return;
        else if (!operands.every(isScalar)) effects.calls = true;
        else
          effects.mayPanic ||=
            isInteger(operands[0]) &&
            !COMPARISONS.has(expr.operator) &&
            !isOneOf(expr.operator, "&", "|", "^", "!", "!=", "&&", "||");
        return;
      case "break":
      case "continue":
        if (expr.target === undefined || !inside.has(expr.target)) effects.exits.push(id);
        return;
      case "return":
      case "try":
        effects.exits.push(id);
        return;
      case "await":
        effects.awaits.push(id);
        return;
      default:
        effects.loops ||= expr.kind === "loop" || expr.kind === "while" || expr.kind === "for";
        effects.calls ||=
          expr.kind === "methodCall" || expr.kind === "for" || expr.kind === "missing" || expr.kind === "asm";
    }
  };

  const isOwnPlace = (id: ExprId): boolean => {
    const expr = body.exprs[id];
    if (expr.kind === "field") return !types.adjustments.has(expr.receiver) && isOwnPlace(expr.receiver);
    return expr.kind === "local" && effects.declares.has(expr.binding);
  };

  const visit = (part: ExprId | Statement, runs: boolean): void => {
    if (typeof part !== "number") {
      if (part.kind === "let") declare(part.pat);
      return statementExprs(part).forEach((child) => visit(child, runs));
    }
    const expr = body.exprs[part];
    inside.add(part);
    if (expr.kind === "local") noteVariable(part, expr.binding);
    if ("pat" in expr) declare(expr.pat);
    for (const { pat } of expr.kind === "match" ? expr.arms : expr.kind === "closure" ? expr.params : []) declare(pat);
    const children =
      expr.kind === "block" ? [...expr.statements, ...(expr.tail === undefined ? [] : [expr.tail])] : childExprs(expr);
    for (const child of children) visit(child, runs && !isDeferred(expr));
    for (const { binding, mode, ty } of captures.get(part) ?? []) {
      if (mode === "value" && effects.uses.has(binding) && !isCopy(db, scopeOf(db, def), ty))
        effects.moves.add(binding);
    }
    if (runs) noteOperation(part);
  };

  for (const part of region) visit(part, true);
  effects.mutates ||= effects.changes.size > 0;
  return effects;
}

/** Whether it matters when, or how often, the code runs. A possible overflow or bad index alone does not count. */
export function hasSideEffects({ calls, mutates, loops, exits, awaits }: Effects): boolean {
  return calls || mutates || loops || exits.length > 0 || awaits.length > 0;
}
