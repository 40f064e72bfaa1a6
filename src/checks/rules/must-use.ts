/** Finds the statements that throw away a value which ought to be used. */
import { isKind } from "../../base/tags";
import { isEmptyType } from "../../flow";
import type { Db } from "../../inputs/db";
import {
  type Body,
  type BodySourceMap,
  type DefId,
  type ExprId,
  findAttr,
  itemData,
  nameOf,
  scopeOf,
} from "../../names";
import * as types from "../../types";
import { type InferenceResult, type TyId, tyData } from "../../types";
import { type Report, expansionsAround } from "../report";

const ADVICE: Readonly<Record<string, string | undefined>> = {
  Result: "it may be an error, which should be handled",
  Future: "it does nothing unless it is awaited",
  Iterator: "it does nothing unless it is consumed",
};

class Discards {
  private readonly result: InferenceResult;

  constructor(
    private readonly db: Db,
    private readonly body: Body,
  ) {
    this.result = types.inferBody(db, body.owner);
  }

  /** The value of `{ a; b };` is that of `b`. */
  valueOf(id: ExprId): ExprId {
    const expr = this.body.exprs[id];
    const isPlain = expr.kind === "block" && (expr.flavor === "plain" || expr.flavor === "unsafe");
    return isPlain && expr.tail !== undefined ? this.valueOf(expr.tail) : id;
  }

  /** What is wrong with discarding the value, and which part of it is at fault. */
  faults(id: ExprId): [ExprId, string][] {
    const expr = this.body.exprs[id];
    const ty = this.result.exprTypes[id];
    const called = expr.kind === "await" ? this.markedCallee(expr.operand, true) : this.markedCallee(id, false);
    if (called !== undefined) {
      // `format!` passes its result through a function of this name.
      const isWrapper = nameOf(this.db, called) === "must_use";
      return [
        [id, isWrapper ? "this value must be used" : `the result of \`${nameOf(this.db, called)}\` must be used`],
      ];
    }
    if (isKind(expr, "binary", "unary", "borrow")) {
      if (this.isTrivial(ty)) return [];
      const operator = expr.kind === "borrow" ? "&" : expr.operator;
      return [[id, `the result of this \`${operator}\` is not used`]];
    }
    if (isEmptyType(this.db, scopeOf(this.db, this.body.owner), ty)) return [];
    return (expr.kind === "tuple" ? expr.elements : [id]).flatMap((part): [ExprId, string][] => {
      const name = this.markedPart(this.result.exprTypes[part]);
      if (name === undefined) return [];
      const what = name === "" ? "closure: it does nothing unless it is called" : `\`${name}\``;
      return [[part, `unused ${what}${name === "" ? "" : `: ${ADVICE[name] ?? "it must be used"}`}`]];
    });
  }

  /** Whether the type may have nothing to lose, as where `log << line` gives `()`. */
  private isTrivial(ty: TyId): boolean {
    const { db } = this;
    const data = tyData(ty);
    const isEmpty = (part: TyId): boolean => isEmptyType(db, scopeOf(db, this.body.owner), part);
    if (data.kind === "unknown" || isEmpty(ty)) return true;
    if (data.kind === "tuple") return data.args.every((element) => this.isTrivial(element));
    if (data.kind === "array" || this.isOwningPointer(ty)) return this.isTrivial(data.args[0]);
    // Nothing is lost with a `Result<(), Infallible>` or a `ControlFlow<Infallible>`.
    const isOutcome = data.kind === "adt" && /^(Result|ControlFlow)$/.test(nameOf(db, data.def));
    return (
      isOutcome && data.args.includes(types.UNIT) && data.args.some((arg) => types.hasUnknown(arg) || isEmpty(arg))
    );
  }

  private isOwningPointer(ty: TyId): boolean {
    const adt = types.adtOf(ty);
    return adt !== undefined && /^(owned_box|pin)$/.test(types.langNameOf(this.db, adt));
  }

  private isMarked(def: DefId): boolean {
    return findAttr(itemData(this.db, def), "must_use") !== undefined;
  }

  /** The mark on an `async fn` also holds for what its future gives. */
  private markedCallee(id: ExprId, isAwaited: boolean): DefId | undefined {
    const { callees, exprPaths } = this.result;
    const expr = this.body.exprs[id];
    const callee = expr.kind === "call" ? exprPaths.get(expr.callee) : expr.kind === "methodCall" && callees.get(id);
    if (!callee || !this.isMarked(callee.def)) return undefined;
    const data = itemData(this.db, callee.def);
    if (data.kind !== "fn") return undefined;
    // A trait's future is that of the impl's function, which does not inherit the mark.
    return !isAwaited || (data.async && types.traitOfItem(this.db, callee.def) === undefined) ? callee.def : undefined;
  }

  /** The name of the type or trait that makes a value `#[must_use]`; "" for a closure. */
  private markedPart(ty: TyId): string | undefined {
    const { db } = this;
    const scope = scopeOf(db, this.body.owner);
    const data = tyData(ty);
    const { args } = data;
    const markedAmong = (traits: readonly DefId[]): string | undefined =>
      traits.filter((trait) => this.isMarked(trait)).map((trait) => nameOf(db, trait))[0];
    const traitsOf = (bounds: readonly TyId[]): DefId[] =>
      bounds.map(tyData).flatMap((bound) => (bound.kind === "traitRef" ? bound.def : []));
    switch (data.kind) {
      case "closure":
        return "";
      case "asyncBlock":
        return "Future";
      case "tuple":
        return args.map((element) => this.markedPart(element)).find((name) => name !== undefined);
      case "array":
        return (types.integerValue(args[1]) ?? 0n) > 0n ? this.markedPart(args[0]) : undefined;
      case "dyn":
        return markedAmong(traitsOf(args));
      case "opaque":
        return markedAmong(traitsOf(types.boundsOf(db, scope, ty)).flatMap((trait) => types.supertraits(db, trait)));
      case "projection":
        // Only the bounds in the trait count, and not those of a where clause here.
        return markedAmong(traitsOf(types.boundsOf(db, { module: scope.module }, ty)));
      case "adt":
        if (this.isOwningPointer(ty)) return this.markedPart(args[0]);
        return this.isMarked(data.def) && !this.isTrivial(ty) ? nameOf(db, data.def) : undefined;
      default:
        return undefined;
    }
  }
}

export function checkDiscardedValues(db: Db, body: Body, map: BodySourceMap, reports: Report[]): void {
  const { owner, exprs } = body;
  if (types.inferBody(db, owner).errors.length > 0) return;
  const discards = new Discards(db, body);
  exprs.forEach((block, blockId) => {
    for (const statement of block.kind === "block" ? block.statements : []) {
      if (statement.kind !== "expr" || !statement.semicolon) continue;
      for (const [expr, message] of discards.faults(discards.valueOf(statement.expr))) {
        const orCalls = expansionsAround(db, map.exprs[expr].source, [map.exprs[blockId].source]);
        reports.push({ id: "unused-must-use", message, site: { owner, at: { expr } }, orCalls });
      }
    }
  });
}
