/** Lowers expressions that are used as places, and the implicit adjustments of any expression. */
import type { Db } from "../../inputs/db";
import { type ExprId, kindOf } from "../../names";
import { type Adjustment, type TyId, USIZE, holds, memberNamed, pointerTy, refTy, traitRef, tyData } from "../../types";
import { adjustedType } from "../../types/model/inference-result";
import { isBox } from "../type-facts";
import type { Builder } from "./builder";
import { lowerInto, lowerOperand, lowerUnadjusted } from "./expressions";
import { type Flow, type Operand, type Place, project, wholeLocal } from "./model";
import { isPromoted } from "./promotion";
import { endlessScope } from "./scopes";

/** Whether the expression, before any adjustment, names a location rather than makes a value. */
export function namesPlace(db: Db, { body, types }: Pick<Flow, "body" | "types">, id: ExprId): boolean {
  const expr = body.exprs[id];
  if (expr.kind === "unary") return expr.operator === "*";
  if (expr.kind !== "path") return expr.kind === "local" || expr.kind === "field" || expr.kind === "index";
  const item = types.exprPaths.get(id);
  return item !== undefined && kindOf(db, item.def) === "static";
}

/** `mutable` says that the place will be changed, which makes an overloaded `*` or `[]` take its `_mut` form. */
export function lowerPlace(b: Builder, id: ExprId, mutable: boolean): Place {
  return adjustedPlace(b, id, b.types.adjustments.get(id) ?? [], mutable);
}

function adjustedPlace(b: Builder, id: ExprId, steps: readonly Adjustment[], mutable: boolean): Place {
  const last = steps.at(-1);
  if (!last) return unadjustedPlace(b, id, mutable);
  if (last.kind !== "deref") return b.scopedTemporary(last.target, id, (place) => lowerAdjusted(b, id, steps, place));
  const pointer = steps.at(-2)?.target ?? b.exprType(id);
  const base = (isChanged: boolean): Place => adjustedPlace(b, id, steps.slice(0, -1), isChanged);
  if (!last.overloaded || isBox(b.db, pointer)) return b.deref(base(mutable && tyData(pointer).kind !== "pointer"));
  return overloadedPlace(
    b,
    "deref",
    [pointer],
    (isChanged) => [b.borrow(base(isChanged), isChanged)],
    last.target,
    mutable,
  );
}

/** Leaves in `result` the expression's value after `steps`. */
export function lowerAdjusted(b: Builder, id: ExprId, steps: readonly Adjustment[], result: Place): void {
  const last = steps.at(-1);
  if (!last) return lowerUnadjusted(b, id, result);
  const earlier = steps.slice(0, -1);
  if (last.kind === "deref") return b.assignOperand(result, b.consume(adjustedPlace(b, id, steps, false)));
  if ("mutable" in last) {
    const { mutable } = last;
    const place = adjustedPlace(b, id, earlier, mutable);
    return b.assign(result, { kind: "borrow", place, mutable, raw: last.kind === "rawBorrow", twoPhase: true });
  }
  const before = b.temporary(earlier.at(-1)?.target ?? b.exprType(id));
  lowerAdjusted(b, id, earlier, before);
  if (last.kind === "neverToAny") return b.diverge();
  b.assign(result, { kind: last.kind === "unsize" ? "unsize" : "cast", operands: [{ kind: "move", place: before }] });
}

/** The reference that an overloaded operator takes to its operand, whether or not inference spelt it out. */
export function borrowOperand(b: Builder, id: ExprId, mutable: boolean, twoPhase = false): Operand {
  const steps = b.types.adjustments.get(id) ?? [];
  const borrowAt = steps.findLastIndex((step) => step.kind === "borrow");
  const place = adjustedPlace(b, id, borrowAt < 0 ? steps : steps.slice(0, borrowAt), mutable);
  const reference = b.borrow(place, mutable, { twoPhase });
  if (steps.at(-1)?.kind !== "unsize") return reference;
  const unsized = refTy(tyData(adjustedType(b.types, id)).args[0], mutable);
  return b.evaluate(unsized, { kind: "unsize", operands: [reference] });
}

/** Without `DerefMut` or `IndexMut` the shared form is used even for a change, which is then the one error. */
function overloadedPlace(
  b: Builder,
  operator: "deref" | "index",
  args: readonly TyId[],
  lowerOperands: (mutable: boolean) => readonly Operand[],
  target: TyId,
  isChanged: boolean,
): Place {
  const mutableTrait = isChanged ? b.lang(`${operator}_mut`) : undefined;
  const mutable =
    isChanged && (mutableTrait === undefined || holds(b.db, b.scope, traitRef(b.db, mutableTrait, args)) !== "no");
  const operands = lowerOperands(mutable);
  const name = mutable ? `${operator}_mut` : operator;
  const trait = b.lang(name);
  const def = trait === undefined ? undefined : memberNamed(b.db, trait, name, "value");
  const reference = b.temporary(refTy(target, mutable));
  if (isChanged && !mutable) b.locals[reference.local].lentBy = args[0];
  b.call(reference, def === undefined ? undefined : { def, args }, operands);
  return b.deref(reference);
}

export function unadjustedPlace(b: Builder, id: ExprId, mutable: boolean): Place {
  if (!namesPlace(b.db, b, id)) {
    if (isPromoted(b, id, mutable)) b.extended.set(id, endlessScope());
    const temporary = b.scopedTemporary(b.exprType(id), id, (place) => lowerUnadjusted(b, id, place));
    return { ...temporary, written: { expr: id, depth: 0, inner: undefined } };
  }
  const { at } = b;
  b.at = { expr: id };
  const { local, path, written } = namedPlace(b, id, mutable);
  b.at = at;
  b.ends[id] = b.point;
  return (b.places[id] = { local, path, written: { expr: id, depth: path.length, inner: written } });
}

function namedPlace(b: Builder, id: ExprId, mutable: boolean): Place {
  const expr = b.body.exprs[id];
  const ty = b.exprType(id);
  const callee = b.types.callees.get(id);
  switch (expr.kind) {
    case "local":
      return wholeLocal(expr.binding);
    case "field": {
      const base = lowerPlace(b, expr.receiver, mutable);
      const field = b.types.fields.get(id);
      if (!field) b.certain = false;
      return project(base, { kind: "field", index: field?.index ?? -1, owner: field?.owner, ty });
    }
    case "index": {
      if (callee) {
        const operands = (isChanged: boolean): Operand[] => [
          borrowOperand(b, expr.base, isChanged),
          lowerOperand(b, expr.index),
        ];
        return overloadedPlace(b, "index", callee.args, operands, ty, mutable);
      }
      const base = lowerPlace(b, expr.base, mutable);
      const index = b.temporary(USIZE);
      lowerInto(b, expr.index, index);
      return project(base, { kind: "index", index: index.local, ty });
    }
    case "unary": {
      const pointer = b.exprType(expr.operand);
      if (!callee || isBox(b.db, pointer)) {
        return b.deref(unadjustedPlace(b, expr.operand, mutable && tyData(pointer).kind !== "pointer"));
      }
      return overloadedPlace(
        b,
        "deref",
        callee.args,
        (isChanged) => [borrowOperand(b, expr.operand, isChanged)],
        ty,
        mutable,
      );
    }
    default: {
      const item = b.types.exprPaths.get(id);
      const constant = item ? ({ kind: "staticAddress", def: item.def } as const) : ({ kind: "unknown" } as const);
      const address = pointerTy(ty, true);
      return b.deref(b.store(address, { kind: "use", operands: [{ kind: "constant", constant, ty: address }] }));
    }
  }
}
