import { encloses } from "../../../base/text";
import type { Db } from "../../../inputs/db";
import { type DefId, findPath, itemData, parentOf } from "../../../names";
import type * as ast from "../../../syntax";
import { type Adjustment, type ItemRef, declaredType, traitOfItem, tyData } from "../../../types";
import { operatorsFor, isReborrow } from "../../../ide/describe/adjustments";
import { type EditBuilder, copied, rust } from "../../edit";
import { isWithheld } from "../../../ide/imports";
import { defineAssist } from "../define";

/** `prefix` is the operators to put before the receiver. */
export function writeAsFunctionCall(
  builder: EditBuilder,
  call: ast.MethodCallExpr,
  owner: string,
  prefix: string,
): void {
  const { receiver, nameRef, argList, source } = call;
  if (!receiver || !nameRef || !argList) return;
  const first = prefix === "" && receiver.kind === "ParenExpr" ? receiver.expr : receiver;
  const name = copied(source, { start: nameRef.start, end: argList.start });
  const next = argList.args[0];
  const gap = next ? source.slice(argList.start + 1, next.start) : "";
  const lead = /^\s+$/.test(gap) ? gap : "";
  builder.replace(
    { start: receiver.start, end: argList.start + 1 },
    rust`${owner}::${name}(${lead}${prefix}${first}${!next ? "" : gap === "" ? ", " : ","}`,
  );
}

/** The trait or type that the method is named through. */
function ownerOf(db: Db, { def }: ItemRef): DefId | undefined {
  const trait = traitOfItem(db, def);
  const impl = parentOf(db, def);
  if (trait !== undefined || impl === undefined) return trait;
  const type = tyData(declaredType(db, impl));
  // Arguments that are left out must be inferred, and which impl is meant may hang on them.
  const isGeneral = type.args.every((arg) => tyData(arg).kind === "param");
  return type.kind === "primitive" || (type.kind === "adt" && isGeneral) ? type.def : undefined;
}

function explicitOperators(
  steps: readonly Adjustment[],
  takesReference: boolean,
  isReference: boolean,
): string | undefined {
  if (steps.some(({ kind }) => kind !== "deref" && kind !== "borrow")) return undefined;
  const operators = operatorsFor(steps);
  return takesReference && isReference && isReborrow(operators) ? "" : operators;
}

export const qualifyMethodCall = defineAssist({
  id: "qualify_method_call",
  kind: "refactor.rewrite",
  doc: "Writes a method call as a call of the function, with the receiver's borrow spelt out.",
  example: {
    before: "fn size(name: String) -> usize { name.le$0n() }",
    after: "fn size(name: String) -> usize { String::len(&name) }",
  },
  offer(ctx) {
    const { db } = ctx;
    const call = ctx.nodeAtCursor("MethodCallExpr");
    const { receiver, nameRef, argList } = call ?? {};
    if (!call || !receiver || !argList || !nameRef || !encloses(nameRef, ctx.range)) return undefined;
    if (ctx.text.slice(receiver.end, nameRef.start).trim() !== ".") return undefined;
    const found = ctx.exprOf(call);
    const lowered = found?.code.body.exprs[found.expr];
    const callee = found?.code.types.callees.get(found.expr);
    if (!found || lowered?.kind !== "methodCall" || !callee) return undefined;

    const { module } = ctx.scopeAt(call);
    const owner = ownerOf(db, callee);
    const path = owner === undefined || isWithheld(db, owner, module) ? undefined : findPath(db, owner, module);
    const data = itemData(db, callee.def);
    const { adjustments, exprTypes } = found.code.types;
    const steps = adjustments.get(lowered.receiver) ?? [];
    const type = tyData(exprTypes[lowered.receiver]);
    const last = steps.at(-1);
    const isMutable = last?.kind === "borrow" && last.mutable;
    const takesReference = data.kind === "fn" && data.params[0].type.kind === "reference";
    const prefix = explicitOperators(steps, takesReference, type.kind === "ref" && type.mutable === isMutable);
    if (path === undefined || prefix === undefined) return undefined;
    // Only an implicit `&mut` lets the arguments read what it borrows.
    const borrowed = new Set(receiver.descendantsOfKind("PathExpr").map(({ text }) => text));
    if (isMutable && prefix !== "" && argList.text.split(/\W+/).some((word) => borrowed.has(word))) return undefined;
    return {
      label: `Qualify \`${nameRef.text}\` method call`,
      target: nameRef,
      edit: (builder) => writeAsFunctionCall(builder, call, path, prefix),
    };
  },
});
