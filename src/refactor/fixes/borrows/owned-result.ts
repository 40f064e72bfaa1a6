import { isKind } from "../../../base/tags";
import { encloses } from "../../../base/text";
import { type ExprId, nameOf } from "../../../names";
import { Code } from "../../../semantics";
import type * as ast from "../../../syntax";
import { type TyId, implementsTrait, tyData } from "../../../types";
import { BodyTree, replacing } from "../../assists/common/motion";
import { isFromStd, stdEnumOf, stdTypeName } from "../../assists/common/std-enums";
import type { AssistContext } from "../../assists/context";
import { type Piece, type Substitution, fittedInto, fragment, rust } from "../../edit";
import { defineTriedFix, substituting } from "./trial";
import { writtenExpr } from "./written";

interface OwnedForm {
  readonly written: Piece;
  /** The method that makes one from a reference. */
  readonly conversion: string;
  is(type: TyId): boolean;
}

function ownedForm(ctx: AssistContext, written: ast.Type, pointee: TyId): OwnedForm | undefined {
  const { db } = ctx;
  const named = (name: string) => (type: TyId) => stdTypeName(db, type) === name;
  if (written.kind === "SliceType")
    return { written: rust`Vec<${written.type}>`, conversion: "to_vec", is: named("Vec") };
  if (written.text === "str") return { written: "String", conversion: "to_string", is: named("String") };
  const sized = ctx.coreItem("marker::Sized");
  if (sized === undefined || !implementsTrait(db, ctx.scopeAt(written), pointee, sized)) return undefined;
  return { written, conversion: "clone", is: (type) => type === pointee };
}

/** The expressions that give `id` its value, through blocks and branches. */
function outcomesOf(tree: BodyTree, id: ExprId): ExprId[] {
  if (tree.diverges(id)) return [];
  const isBranching = isKind(tree.body.exprs[id], "block", "if", "match", "loop") && tree.written(id);
  return isBranching ? tree.valueParts(id).flatMap((part) => outcomesOf(tree, part)) : [id];
}

function returnedValues(tree: BodyTree): ExprId[] {
  const { root, exprs } = tree.body;
  const early = tree.exprsWithin([root]).flatMap((id) => {
    const expr = exprs[id];
    return expr.kind === "return" && tree.enclosingDeferred(id) === undefined ? (expr.value ?? []) : [];
  });
  return [root, ...early].flatMap((id) => outcomesOf(tree, id));
}

/** The `x` of `Some(x)` or `Ok(x)`. */
function successIn(tree: BodyTree, id: ExprId): ExprId[] {
  const call = tree.call(id);
  const isSuccess = call && ["Some", "Ok"].includes(nameOf(tree.db, call.callee.def));
  return isSuccess ? outcomesOf(tree, call.operands[0]) : [];
}

/** What `&text`, `&text[..]` or `text.as_str()` lends the whole of. */
function lenderOf(tree: BodyTree, id: ExprId): ExprId | undefined {
  const expr = tree.body.exprs[id];
  if (expr.kind === "borrow") {
    const inner = tree.body.exprs[expr.operand];
    const isWhole = inner.kind === "index" && tree.code.exprSyntax(inner.index)?.node.text === "..";
    return isWhole ? inner.base : expr.operand;
  }
  const call = expr.kind === "methodCall" ? tree.call(id) : undefined;
  const method = call && isFromStd(tree.db, call.callee.def) ? nameOf(tree.db, call.callee.def) : "";
  return ["as_str", "as_slice"].includes(method) ? call?.operands[0] : undefined;
}

/** With `mayMove`, a variable or temporary that is already the owned form is given away. */
function converted(ctx: AssistContext, tree: BodyTree, id: ExprId, form: OwnedForm, mayMove: boolean): Substitution[] {
  const value = writtenExpr(ctx, tree, id);
  if (!value) return [];
  const lender = writtenExpr(ctx, tree, lenderOf(tree, id));
  const isOwned = lender !== undefined && form.is(tree.types.exprTypes[lender.expr]);
  const isOurs = lender && (!tree.isPlace(lender.expr) || (mayMove && tree.body.exprs[lender.expr].kind === "local"));
  if (isOwned && (isOurs || tree.isCopy(tree.types.exprTypes[lender.expr]))) return [replacing(value, lender.code)];
  const { code } = lender ?? value;
  return [replacing(value, rust`${fittedInto(code, "X.a()")}.${isOwned ? "clone" : form.conversion}()`)];
}

/** Removes the `<'a>` that was there for the result alone. */
function withoutIdleLifetime(fn: ast.Fn, { lifetime }: ast.RefType): Substitution[] {
  const list = fn.genericParamList;
  const uses = fn.descendantsOfKind("Lifetime").filter(({ text }) => text === lifetime?.text);
  const isIdle = list?.params.length === 1 && list.params[0].text === lifetime?.text && uses.length === 2;
  return isIdle ? [{ range: list, with: "" }] : [];
}

export const returnOwnedValue = defineTriedFix({
  id: "return_owned_value",
  doc: "Returns `String` for `&str`, `Vec<T>` for `&[T]` or `T` for `&T`, also in an `Option` or `Result`, where there is nothing to borrow from.",
  example: {
    before: "fn title() -> $0&str {\n    let text = String::new();\n    &text\n}",
    after: "fn title() -> String {\n    let text = String::new();\n    text\n}",
  },
  mends: ["dangling-borrow", "missing-lifetime"],
  propose(ctx, { code }, node) {
    const fn = node.closest("Fn");
    const result = fn?.retType;
    const isAboutResult = result && (code === "E0515" || (code === "E0106" && encloses(result, node)));
    const def = isAboutResult && fn.body ? ctx.defOf(fn) : undefined;
    if (!fn || !result || def === undefined) return [];
    const tree = new BodyTree(ctx.sema, new Code(ctx.sema, def));
    const { returns } = tree.types;
    const isWrapped = stdEnumOf(ctx.db, returns) !== undefined;
    const type = tyData(isWrapped ? tyData(returns).args[0] : returns);
    const [reference] = result.descendantsOfKind("RefType");
    const form =
      type.kind === "ref" && !type.mutable && reference?.type && ownedForm(ctx, reference.type, type.args[0]);
    if (!form) return [];
    const values = returnedValues(tree).flatMap((id) => (isWrapped ? successIn(tree, id) : id));
    const offers = [true, false].map((mayMove) =>
      substituting(
        `Return an owned \`${fragment(form.written).text}\``,
        ...withoutIdleLifetime(fn, reference),
        { range: reference, with: form.written },
        ...values.flatMap((id) => converted(ctx, tree, id, form, mayMove)),
      ),
    );
    return [offers];
  },
});
