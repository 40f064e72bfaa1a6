/** Names for what is extracted. */
import { type DefId, type ExprId, finishedWorld, itemData, lookupLexical } from "../../../names";
import { isKeyword } from "../../../syntax";
import { namesInUse } from "../common/bindings";
import { freshName, wordsIn } from "../common/fresh-name";
import type { BodyTree } from "../common/motion";
import type { AssistContext } from "../context";
import type { SelectedValue } from "./selection";

/** Calls whose names say nothing about their result. */
const PASSING_ON =
  /^(unwrap\w*|expect|clone|cloned|copied|to_owned|to_string|into|as_ref|as_mut|as_str|borrow|borrow_mut|ok)$/;
const EMPTY = /^(new|default|from|map|collect|get|Some|Ok|Err)$/;

function nameOfValue(tree: BodyTree, id: ExprId): string | undefined {
  const expr = tree.body.exprs[id];
  if (expr.kind === "try" || expr.kind === "await" || expr.kind === "borrow") return nameOfValue(tree, expr.operand);
  if (expr.kind === "field") return expr.name;
  if (expr.kind === "methodCall") return PASSING_ON.test(expr.name) ? nameOfValue(tree, expr.receiver) : expr.name;
  const callee = expr.kind === "call" ? tree.body.exprs[expr.callee] : undefined;
  return callee?.kind === "path" ? callee.path.segments.at(-1)?.name : undefined;
}

function nameOfDestination(tree: BodyTree, id: ExprId): string | undefined {
  const parent = tree.parent(id);
  const expr = tree.expr(parent);
  if (expr?.kind === "record") return expr.fields.find(({ value }) => value === id)?.name;
  const call = typeof parent === "number" ? tree.call(parent) : undefined;
  if (!call || (expr?.kind === "methodCall" && expr.receiver === id)) return undefined;
  const data = itemData(tree.db, call.callee.def);
  return data.kind === "fn" ? data.params[call.operands.indexOf(id)]?.name?.replace(/^_+/, "") : undefined;
}

export function suggestName({ tree, expr }: SelectedValue): string {
  const isUseful = (name: string | undefined): name is string =>
    name !== undefined && /^[a-z][a-z\d_]+$/.test(name) && !EMPTY.test(name) && !isKeyword(name, 2024);
  const own = nameOfValue(tree, expr)?.replace(/^(get|to|as|into)_/, "");
  const base = [nameOfDestination(tree, expr), own].find(isUseful) ?? "var_name";
  return freshLocalName(tree, base);
}

/** One that hides nothing that the function uses. */
export function freshLocalName(tree: BodyTree, base: string): string {
  const taken = namesInUse(tree.body);
  return freshName(base, (name) => taken.has(name));
}

/** A name for an item that is neither written in the file nor visible in `module`. */
export function freshItemName({ db, text }: AssistContext, base: string, module: DefId): string {
  const words = wordsIn(text.replace(/\/\/.*/g, ""));
  const world = finishedWorld(db);
  const isVisible = (name: string): boolean =>
    (["type", "value"] as const).some((namespace) => lookupLexical(world, module, name, namespace) !== undefined);
  return freshName(base, (name) => words.has(name) || isVisible(name));
}
