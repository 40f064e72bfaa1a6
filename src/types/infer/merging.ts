/** Finds one type for the branches of an `if` or `match`, the elements of an array, or the exits of a block. */
import type { ExprId } from "../../names/model/body";
import { NEVER, UNIT, UNKNOWN, fnPointerTy } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { builtinSignature } from "../solver/builtin";
import { isOpenVariable } from "../solver/unifier";
import { coerceOrReport, coercionSteps, tryCoerce } from "./coercion";
import type { Context, Expectation } from "./context";

export class Merger {
  private merged: TyId | undefined;
  private readonly exprs: ExprId[] = [];
  private readonly diverging: ExprId[] = [];

  /** With `target`, every value is coerced to that. Without, the first one sets the type and later ones may widen it. */
  constructor(
    private readonly ctx: Context,
    readonly target: TyId | undefined,
  ) {}

  /** An open variable is no target: the first branch would bind it, and leave the others nothing to widen. */
  static expecting(ctx: Context, expected: Expectation | undefined): Merger {
    const isTarget = expected?.firm === true && !isOpenVariable(ctx.table.shallow(expected.ty));
    return new Merger(ctx, isTarget ? expected.ty : undefined);
  }

  /** The type so far, if any value has had one. */
  get soFar(): TyId | undefined {
    return this.target ?? this.merged;
  }

  add(expr: ExprId, ty: TyId): void {
    const { ctx, target, merged } = this;
    if (ctx.table.shallow(ty) === NEVER) {
      this.diverging.push(expr);
      return;
    }
    if (target !== undefined) {
      coerceOrReport(ctx, expr, ty, target);
      this.merged = target === UNKNOWN ? (merged ?? ty) : target;
    } else if (merged === undefined || ctx.table.shallow(merged) === UNKNOWN) this.merged = ty;
    else if (!this.widen(expr, ty, merged)) {
      ctx.errors.push({ kind: "mismatch", at: { expr }, expected: merged, actual: ty });
    }
    this.exprs.push(expr);
  }

  /** For a missing `else`, a bare `return` or a block without a tail. `at` is blamed if `()` does not fit. */
  addUnit(at: ExprId): void {
    const expected = this.soFar;
    if (expected !== undefined) this.ctx.demand({ expr: at }, expected, UNIT);
    this.merged = expected ?? UNIT;
  }

  finish(): TyId {
    const { ctx, merged } = this;
    if (merged === undefined) return NEVER;
    for (const expr of this.diverging) tryCoerce(ctx, expr, ctx.exprTypes[expr], merged);
    return merged;
  }

  private widen(expr: ExprId, ty: TyId, merged: TyId): boolean {
    const { ctx } = this;
    const common = this.commonFnPointer(ty, merged);
    if (tryCoerce(ctx, expr, ty, common ?? merged)) {
      if (common === undefined) return true;
    } else if (common !== undefined || !coercionSteps(ctx.table, merged, ty, ctx.isSizedVariable)) return false;
    this.merged = common ?? ty;
    for (const earlier of this.exprs) tryCoerce(ctx, earlier, ctx.exprTypes[earlier], this.merged);
    return true;
  }

  /** Two different functions or closures meet in a function pointer. */
  private commonFnPointer(ty: TyId, merged: TyId): TyId | undefined {
    const { table } = this.ctx;
    const [a, b] = [table.shallow(ty), table.shallow(merged)];
    const isItem = (it: TyId): boolean => rawTy(it).kind === "fnDef" || rawTy(it).kind === "closure";
    if (!isItem(a) || !isItem(b) || table.unify(a, b)) return undefined;
    const [first, second] = [builtinSignature(table, a), builtinSignature(table, b)];
    if (!first || !second) return undefined;
    return fnPointerTy(second.params, second.returns, second.qualifiers || first.qualifiers);
  }
}
