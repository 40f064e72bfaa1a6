/** Fixes for a value that is moved where it cannot be spared. */
import { isKind, isOneOf } from "../../../base/tags";
import { capturesOf, isDeferred, isPacked, somePat } from "../../../flow";
import { type ExprId, type Pat, type PatId, nameOf } from "../../../names";
import { type BodyNode, type TyId, adtOf, autoderef, implementsTrait, tyData } from "../../../types";
import { binderOf } from "../../assists/common/bindings";
import { rangeInFile } from "../../assists/common/expanded";
import { type BodyTree, replacing } from "../../assists/common/motion";
import { isFromStd, stdEnumOf } from "../../assists/common/std-enums";
import type { AssistContext } from "../../assists/context";
import { block, fittedInto, lifted, rust } from "../../edit";
import type { Fault } from "../../../checks";
import type { Report } from "../../../checks/report";
import type { FixOffer } from "../define";
import { defineTriedFix, substituting } from "./trial";
import { type Written, before, identPattern, quoted, treeOf, writtenExpr } from "./written";

const MOVE_ERRORS = ["use-after-move", "moved-out-of-ref", "cannot-move-out", "borrow-conflict"] as const;

interface Move {
  readonly tree: BodyTree;
  /** What is moved or taken apart, or the closure that captures it. */
  readonly value: Written | undefined;
  /** The patterns that the value is matched against, or the one that takes it. */
  readonly patterns: readonly PatId[];
}

function siteOfMove({ flow, borrow }: Report): BodyNode | undefined {
  if (borrow) return borrow.kind === "conflict" && borrow.action === "move" ? borrow.at : undefined;
  return flow?.kind === "useAfterMove" ? flow.movedAt : flow?.at;
}

function patternsOn(tree: BodyTree, value: ExprId): PatId[] {
  const parent = tree.parent(value);
  const holder = typeof parent === "number" ? tree.body.exprs[parent] : parent;
  if (holder?.kind === "match") return holder.scrutinee === value ? holder.arms.map(({ pat }) => pat) : [];
  return isKind(holder, "let", "for") ? [holder.pat] : [];
}

/** A field of a packed struct may be unaligned, so it cannot be borrowed, not even by `.clone()`. */
function isPackedAway(tree: BodyTree, id: ExprId): boolean {
  const expr = tree.body.exprs[id];
  if (expr.kind !== "field") return false;
  const types = autoderef(tree.db, tree.scopeOf(id), tree.types.exprTypes[expr.receiver]);
  const records = types.flatMap((type) => adtOf(type) ?? []);
  return records.some((record) => isPacked(tree.db, record)) || isPackedAway(tree, expr.receiver);
}

function moveOf(ctx: AssistContext, fault: Fault): Move | undefined {
  const at = siteOfMove(fault.finding.report);
  const tree = at && treeOf(ctx, fault);
  if (!at || !tree) return undefined;
  const value = "expr" in at ? at.expr : matchedBy(tree, at.pat);
  if (value === undefined) return "pat" in at ? { tree, value, patterns: [at.pat] } : undefined;
  if (isPackedAway(tree, value)) return undefined;
  return { tree, value: writtenExpr(ctx, tree, value), patterns: patternsOn(tree, value) };
}

/** The value that a variable's pattern takes apart. */
function matchedBy({ body }: BodyTree, id: PatId): ExprId | undefined {
  const pat = body.pats[id];
  const binder = pat.kind === "binding" ? binderOf(body, pat.binding) : undefined;
  return binder?.kind === "for" ? undefined : binder?.value;
}

/** The `reference` of `*reference`. */
function referenceUnder(ctx: AssistContext, tree: BodyTree, { expr: id }: Written): Written | undefined {
  const expr = tree.body.exprs[id];
  if (expr.kind !== "unary" || expr.operator !== "*") return undefined;
  return tyData(tree.types.exprTypes[expr.operand]).kind === "ref" ? writtenExpr(ctx, tree, expr.operand) : undefined;
}

/** Without this, `.clone()` may still compile, and copy a reference. */
function isClone(ctx: AssistContext, tree: BodyTree, at: ExprId, type: TyId): boolean {
  const trait = ctx.coreItem("clone::Clone");
  return trait !== undefined && implementsTrait(ctx.db, tree.scopeOf(at), type, trait);
}

/** `{ let name = name.clone(); move || name }`, for each variable that may be the one at fault. */
function clonesForClosure(ctx: AssistContext, tree: BodyTree, closure: Written, { flow }: Report): FixOffer[] {
  return capturesOf(ctx.db, tree.code.owner, closure.expr).flatMap(({ binding, mode, ty }) => {
    const { name } = tree.body.bindings[binding];
    const isAtFault = flow?.kind === "useAfterMove" ? flow.binding === binding : mode === "value" && !tree.isCopy(ty);
    if (!isAtFault || name === "self" || !isClone(ctx, tree, closure.expr, tree.types.bindingTypes[binding])) return [];
    const lines = [`let ${name} = ${name}.clone();`, lifted({ ...closure.range, source: ctx.text })];
    const { range, with: content } = replacing(closure, block(lines, ctx.indentUnit));
    return { label: `Clone \`${name}\``, edit: (builder) => builder.replaceIndented(range, content) };
  });
}

export const cloneMovedValue = defineTriedFix({
  id: "clone_moved_value",
  doc: "Moves a clone, where the value itself is used later, is borrowed, or cannot leave its place. A closure gets a clone of its own.",
  example: {
    before: "fn twice(name: String) -> [String; 2] { [name, na$0me] }",
    after: "fn twice(name: String) -> [String; 2] { [name.clone(), name] }",
  },
  mends: MOVE_ERRORS,
  propose(ctx, fault) {
    const move = moveOf(ctx, fault);
    if (!move?.value) return [];
    const { tree, value } = move;
    if (isDeferred(tree.body.exprs[value.expr])) return [clonesForClosure(ctx, tree, value, fault.finding.report)];
    if (!isClone(ctx, tree, value.expr, tree.types.exprTypes[value.expr])) return [];
    const { code } = referenceUnder(ctx, tree, value) ?? value;
    return [[substituting(`Clone ${quoted(value)}`, replacing(value, rust`${fittedInto(code, "X.a()")}.clone()`))]];
  },
});

/** `drop(&guard)` compiles, and does nothing. */
function isDiscarded(tree: BodyTree, value: ExprId): boolean {
  const parent = tree.parent(value);
  if (typeof parent !== "number") return parent?.kind === "expr";
  const callee = tree.call(parent)?.callee.def;
  return callee !== undefined && isFromStd(tree.db, callee) && isOneOf(nameOf(tree.db, callee), "drop", "forget");
}

/** From edition 2024, no `mut`, `ref` or `&` may stand in a pattern that looks through a reference by itself. */
function forbidsReference({ edition }: AssistContext, { tree, patterns }: Move): boolean {
  const isExplicit = (pat: Pat, id: PatId): boolean => {
    const written = identPattern(tree, id)?.node;
    return pat.kind === "reference" || (written !== undefined && (written.isMut || written.isRef));
  };
  const isNested = (id: PatId): boolean => tree.body.pats[id].kind !== "binding";
  return edition >= 2024 && patterns.some((pat) => isNested(pat) && somePat(tree.body, pat, isExplicit));
}

function borrowsOf(ctx: AssistContext, move: Move, isMutable: boolean): FixOffer[] {
  const { tree, value } = move;
  if (!value || !tree.isPlace(value.expr) || isDiscarded(tree, value.expr) || forbidsReference(ctx, move)) return [];
  const label = `Borrow ${quoted(value)}${isMutable ? " mutably" : ""}`;
  const parent = tree.expr(tree.parent(value.expr));
  if (parent?.kind === "methodCall" && parent.receiver === value.expr) {
    if (!stdEnumOf(ctx.db, tree.types.exprTypes[value.expr])) return [];
    const call = isMutable ? "as_mut()" : "as_ref()";
    return [
      substituting(`${label} with \`${call}\``, replacing(value, rust`${fittedInto(value.code, "X.a()")}.${call}`)),
    ];
  }
  const reference = referenceUnder(ctx, tree, value);
  const type = reference && tyData(tree.types.exprTypes[reference.expr]);
  const isShared = isKind(type, "ref") && !type.mutable;
  const borrowed =
    reference && isShared ? reference.code : rust`&${isMutable ? "mut " : ""}${fittedInto(value.code, "&X")}`;
  return [substituting(label, replacing(value, borrowed))];
}

/** Makes each variable that takes a value for itself a reference. */
function bindingsByReference(ctx: AssistContext, { tree, patterns }: Move): FixOffer {
  const moving: PatId[] = [];
  const note = (pat: Pat, id: PatId): boolean => {
    if (pat.kind === "binding" && !tree.isCopy(tree.types.bindingTypes[pat.binding])) moving.push(id);
    return false;
  };
  for (const pat of patterns) somePat(tree.body, pat, note);
  const edits = moving.flatMap((id) => {
    const written = identPattern(tree, id);
    // `ref mut` would change the original, where `mut` changed a value of its own.
    const isPlain = written && !written.node.isRef && !written.node.isMut;
    if (!isPlain) return [];
    const { parent, name } = written.node;
    // `&ref name` is a long way to say `name`.
    const ampersand = parent?.kind === "RefPat" && !parent.isMut && parent.token("&");
    const range = ampersand && rangeInFile(ctx, written, ampersand);
    return range ? { range, with: "" } : before(ctx, written, name, "ref ");
  });
  return substituting("Bind by reference", ...edits);
}

export const borrowMovedValue = defineTriedFix({
  id: "borrow_moved_value",
  doc: "Borrows a value instead of moving it: with `&`, with `as_ref()` on an `Option` or `Result`, or with `ref` in a pattern.",
  example: {
    before: "fn count(names: Vec<String>) -> usize {\n    for _ in names {}\n    na$0mes.len()\n}",
    after: "fn count(names: Vec<String>) -> usize {\n    for _ in &names {}\n    names.len()\n}",
  },
  mends: MOVE_ERRORS,
  propose(ctx, fault) {
    const move = moveOf(ctx, fault);
    if (!move) return [];
    const mutable = fault.id === "moved-out-of-ref" ? borrowsOf(ctx, move, true) : [];
    return [[...borrowsOf(ctx, move, false), bindingsByReference(ctx, move), ...mutable]];
  },
});
