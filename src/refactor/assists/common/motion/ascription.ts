/** Spells out the type of an expression that leaves the context that gave it one. */
import { isOneOf } from "../../../../base/tags";
import type { ExprId } from "../../../../names";
import { writtenSpan } from "../../../../semantics";
import * as ast from "../../../../syntax";
import type { TyId } from "../../../../types";
import { hasLifetimes } from "../../../../types/regions";
import { type Fragment, type Piece, type Substitution, fittedInto, fragment, insertion, rust } from "../../../edit";
import { coreItem, corePath } from "../core-items";
import type { BodyTree } from "./body-tree";
import { writeType } from "./type-writer";

const IDENTITY = "convert::identity";
const PLAIN_NUMBER = /^-?(?:0x[\da-f_]+|0[ob][\d_]+|\d[\d_]*(?:\.\d[\d_]*)?(?:e[-+]?\d+)?)$/i;

/** Whether a number that nothing gives a type gets this one at `place`. A method or a cast does not wait for that. */
export function fallsBackTo(type: string, tree: BodyTree, place: ExprId): boolean {
  if (!/^(i32|f64)$/.test(type)) return false;
  const parent = tree.parent(place);
  if (typeof parent !== "number") return true;
  const { kind } = tree.body.exprs[parent];
  if (kind === "methodCall" || kind === "cast") return false;
  return !isOneOf(kind, "binary", "unary", "borrow", "block", "if", "match") || fallsBackTo(type, tree, parent);
}

/** `content`, made to have exactly the type `written`. `place` is where it goes. */
export function ascribed(content: Piece, written: Piece, tree: BodyTree, place: ExprId): Fragment {
  const [value, type] = [fragment(content), fragment(written)];
  const { db } = tree;
  if (PLAIN_NUMBER.test(value.text) && /^[iuf](\d+|size)$/.test(type.text)) {
    return fallsBackTo(type.text, tree, place) ? value : rust`${value}${type.text}`;
  }
  const open = /\.\s*(?:collect|sum|product)(?=\(\)$)/.exec(value.text);
  if (open && ast.parse(value.text, "expression").expr?.kind === "MethodCallExpr") {
    const at = open.index + open[0].length;
    return value.edited([insertion(at, rust`::<${type}>`)]);
  }
  if (/^[&*]/.test(type.text) && /^[&"\w]/.test(value.text) && !/[()]/.test(value.text)) {
    return rust`${fittedInto(value, "X as u8")} as ${type}`;
  }
  const { module } = tree.scopeOf(place);
  if (coreItem(db, module, IDENTITY) === undefined) return rust`{ let value: ${type} = ${value}; value }`;
  return rust`${corePath(db, module, IDENTITY)}::<${type}>(${value})`;
}

/** The parameter types that a closure needs once no call tells it them; undefined if they cannot be written. */
export function closureAnnotations(tree: BodyTree, id: ExprId): Substitution[] | undefined {
  const signature = tree.types.closures.get(id);
  const closure = tree.body.exprs[id];
  if (!signature || closure.kind !== "closure") return undefined;
  // Only a bound can tie the result to a parameter's lifetime.
  const borrows = (type: TyId): boolean => hasLifetimes(tree.db, type);
  if (borrows(signature.returns) && signature.params.some(borrows)) return undefined;
  const annotations: Substitution[] = [];
  for (const [index, param] of closure.params.entries()) {
    if (param.type) continue;
    const type = writeType(tree.db, signature.params[index], tree.scopeOf(id).module);
    const end = writtenSpan(tree.db, tree.code.map.pats[param.pat])?.end;
    if (type === undefined || end === undefined) return undefined;
    annotations.push(insertion(end, `: ${type}`));
  }
  return annotations;
}
