/** Reads from an unmet bound or a missing member which values could change, and what their types must then be. */
import type { Fault } from "../../checks";
import type { DefId } from "../../names";
import { type Located, beside, exprAt } from "../../semantics";
import * as ast from "../../syntax";
import * as types from "../../types";
import { type Failure, type TyId, tyData } from "../../types";
import type { AssistContext } from "../assists/context";
import {
  type Adaptation,
  type Change,
  type Value,
  BORROWING,
  adaptationsOf,
  isAssignableThrough,
  isComparison,
  on,
  partOf,
  removal,
  unwrappings,
  valueAt,
} from "./adaptations";
import { inferenceErrorOf, traitOf } from "./traits/lacks";

function isMet({ db }: AssistContext, { scope }: Value, trait: DefId, args: readonly TyId[]): boolean {
  return !args.some(types.hasUnknown) && types.holds(db, scope, types.traitRef(db, trait, args)) === "yes";
}

/** A number without a suffix takes the type of the one that it meets. */
function numberBeside({ node, type }: Value, other: TyId): TyId {
  const number = types.stripReferences(other);
  const isOpen = node.kind === "Literal" && /^[\d_.]+$/.test(node.text);
  const isAlike = types.isInteger(type) ? types.isInteger(number) : types.isFloat(type) && types.isFloat(number);
  return isOpen && isAlike ? number : type;
}

export function ofOperands(ctx: AssistContext, at: Located<ast.BinExpr>, trait: DefId): Change[] {
  const { node } = at;
  const [left, right] = [partOf(ctx, at, node.lhs), partOf(ctx, at, node.rhs)];
  if (!left || !right) return [];
  const isMoved = !isComparison(node);
  const isAssignment = isMoved && node.op?.endsWith("=") === true;
  const meetsRight = (type: TyId): boolean => isMet(ctx, left, trait, [type, numberBeside(right, type)]);

  const onLeft = isAssignment
    ? adaptationsOf(ctx, left, (type) => isAssignableThrough(ctx, left, type) && meetsRight(type), false)
    : adaptationsOf(ctx, left, meetsRight, isMoved);
  const meetsLeft = (type: TyId): boolean => isMet(ctx, left, trait, [numberBeside(left, type), type]);
  const onRight = adaptationsOf(ctx, right, meetsLeft, isMoved);
  const changes = [...on(left, onLeft, "left"), ...on(right, onRight, "right")];
  // `*count == 1` reads better than `count == &1`.
  return changes.filter(({ value }) => changes.length === 1 || value.node.kind !== "Literal");
}

function ofArgument(ctx: AssistContext, value: Value): Change[] {
  const list = value.node.parent;
  const call = list?.parent;
  if (list?.kind !== "ArgList" || (call?.kind !== "CallExpr" && call?.kind !== "MethodCallExpr")) return [];
  const path = call.kind === "CallExpr" ? call.callee : undefined;
  const named = path?.kind === "PathExpr" ? path.path?.segments : call.kind === "MethodCallExpr" ? [call] : undefined;
  // A turbofish may have fixed the argument's type.
  if (!named || named.some(({ genericArgList }) => genericArgList)) return [];
  const found = exprAt(ctx.sema, beside(value, call));
  const expr = found?.code.body.exprs[found.expr];
  if (!found || (expr?.kind !== "call" && expr?.kind !== "methodCall")) return [];
  const inferred = found.code.types;
  const callee = expr.kind === "call" ? inferred.exprPaths.get(expr.callee) : inferred.callees.get(found.expr);
  const receiver = expr.kind === "methodCall" ? [types.adjustedType(inferred, expr.receiver)] : [];
  const given = [...receiver, ...expr.args.map((arg) => types.adjustedType(inferred, arg))];
  const changed = receiver.length + list.args.indexOf(value.node);
  const returns = inferred.expectedTypes[found.expr];
  const fits = (type: TyId): boolean =>
    callee !== undefined &&
    !types.hasUnknown(type) &&
    types.acceptsArgument(ctx.db, value.scope, callee, { params: given.with(changed, type), returns }, changed);
  return on(value, adaptationsOf(ctx, value, fits));
}

/** Nearly any reference is `Clone` or `Send`, so borrowing the value would silence the error and mend nothing. */
function isBlindToReferences(ctx: AssistContext, failure: Failure): boolean {
  const trait = traitOf(types.leafOf(failure));
  return (
    trait !== undefined && (types.isAutoTrait(ctx.db, trait) || /^(clone|copy)$/.test(types.langNameOf(ctx.db, trait)))
  );
}

/** For a `?` or an `.await` on a value that does not have it. */
function ofPostfix(ctx: AssistContext, value: Value, operand: Value, trait: DefId): Change[] {
  const unwrapped = unwrappings(ctx, operand).filter(({ type }) => isMet(ctx, operand, trait, [type]));
  if (unwrapped.length > 0) return on(operand, unwrapped.slice(0, 1));
  const found = exprAt(ctx.sema, value);
  const expected = found?.code.types.expectedTypes[found.expr] ?? types.UNKNOWN;
  return types.couldCoerce(ctx.db, value.scope, operand.type, expected) ? on(value, removal(ctx, value)) : [];
}

function ofMissingMember(ctx: AssistContext, fault: Fault, at: Located<ast.Expr>): Change[] {
  const { db } = ctx;
  const { node } = at;
  const error = inferenceErrorOf(db, fault);
  const isCall = node.kind === "MethodCallExpr";
  const receiver = partOf(ctx, at, "receiver" in node ? node.receiver : undefined);
  if (!receiver || !error || !("receiver" in error)) return [];
  const { name } = error;
  const hasMember = ({ type }: Adaptation): boolean => {
    const members = isCall
      ? types.methodsOn(db, receiver.scope, type, { name })
      : types.fieldsOn(db, receiver.scope, type);
    return members.some((member) => member.name === name && member.visible);
  };
  return on(receiver, [...removal(ctx, receiver), ...unwrappings(ctx, receiver)].filter(hasMember).slice(0, 1));
}

export function changesForDemand(ctx: AssistContext, fault: Fault): Change[] {
  const { report, node: site } = fault.finding;
  const { node } = site;
  if (!ast.isExpr(node)) return [];
  const at = beside(site, node);
  if (fault.id === "unresolved-method" || fault.id === "unresolved-field") return ofMissingMember(ctx, fault, at);
  if (!report.unmet) return [];
  const { failure, reason } = report.unmet;
  const { root } = failure;
  const trait = traitOf(root);
  if (trait === undefined) return [];
  if (reason.kind === "operator" && node.kind === "BinExpr") return ofOperands(ctx, beside(at, node), trait);
  const value = valueAt(ctx, at);
  if (!value) return [];
  const meeting = (changed: Value | undefined, index: number): Change[] => {
    if (!changed) return [];
    const fits = (type: TyId): boolean => isMet(ctx, changed, trait, tyData(root).args.with(index, type));
    return on(changed, adaptationsOf(ctx, changed, fits));
  };
  const operand = "expr" in node && node.expr && ast.isExpr(node.expr) ? partOf(ctx, at, node.expr) : undefined;
  switch (reason.kind) {
    case "clause":
      return ofArgument(ctx, value).filter(({ label }) => label !== BORROWING || !isBlindToReferences(ctx, failure));
    case "for":
    case "format":
      return meeting(value, 0);
    case "index":
      return meeting(value, 1);
    case "operator":
      return meeting(operand, 0);
    case "try":
    case "await":
      return operand ? ofPostfix(ctx, value, operand, trait) : [];
    default:
      return [];
  }
}
