/** Keeps an expression's type when it leaves the context that gave it one. */
import { type ExprId, crateOf, findPath, stdItem } from "../../../../names";
import { writtenSpan } from "../../../../semantics";
import * as ast from "../../../../syntax";
import * as types from "../../../../types";
import { type TyId, rawTy } from "../../../../types";
import { type Fragment, type Piece, type Substitution, fittedInto, fragment, rust } from "../../../edit";
import type { BodyTree } from "./body-tree";
import { hasLifetimes, writeType } from "./type-writer";

/** Whether the context turns the value into one of another type. */
export function isCoerced({ types: result }: BodyTree, id: ExprId): boolean {
  const type = result.exprTypes[id];
  return type !== types.NEVER && types.adjustedType(result, id) !== type;
}

/** The expressions whose value `id` takes as its own, or builds its own from. */
function valueParts(tree: BodyTree, id: ExprId): readonly ExprId[] {
  const expr = tree.body.exprs[id];
  if (expr.kind === "block") return expr.tail === undefined ? [] : [expr.tail];
  if (expr.kind === "match") return expr.arms.map(({ body }) => body);
  const children = tree.children(id).filter((part) => typeof part === "number");
  return expr.kind === "if" ? children.slice(1) : children;
}

/** Whether some part of it is coerced to what the context expects, as in `Some(Box::new(1))` for a `dyn`. */
export function coercesInside(tree: BodyTree, id: ExprId): boolean {
  const expr = tree.body.exprs[id];
  if (expr.kind === "cast" || expr.kind === "closure" || expr.kind === "methodCall" || tree.isPlace(id)) return false;
  const item = tree.types.exprPaths.get(expr.kind === "call" ? expr.callee : id);
  if (item?.args.length === 0) return false;
  return valueParts(tree, id).some(
    (part) => (isCoerced(tree, part) && !(expr.kind === "call" && part === expr.callee)) || coercesInside(tree, part),
  );
}

function isCallSelfTyped(
  tree: BodyTree,
  callee: types.ItemRef,
  operands: readonly ExprId[],
  isExplicit: boolean,
): boolean {
  const { params, written } = types.signatureOf(tree.db, callee.def);
  const takesFunction = operands.some((id) => {
    const { kind } = rawTy(tree.types.exprTypes[id]);
    const expr = tree.body.exprs[id];
    return expr.kind === "closure"
      ? isSelfTyped(tree, expr.body)
      : kind === "closure" || (kind === "fnDef" && isSelfTyped(tree, id));
  });
  const isGiven = (param: TyId): boolean =>
    params.some(
      (type, at) =>
        at < operands.length && types.someType(type, (part) => part === param) && isSelfTyped(tree, operands[at]),
    );
  return (
    isExplicit || takesFunction || !types.someType(written, (part) => rawTy(part).kind === "param" && !isGiven(part))
  );
}

/** Whether it would get the same type with nothing around it. False where that is not certain. */
export function isSelfTyped(tree: BodyTree, id: ExprId): boolean {
  const expr = tree.body.exprs[id];
  const type = tree.types.exprTypes[id];
  if (type === types.UNIT || type === types.BOOL) return !tree.types.callees.get(id)?.args.includes(type);
  if (coercesInside(tree, id)) return false;
  const isTyped = (part: ExprId): boolean => tree.types.exprTypes[part] !== types.NEVER && isSelfTyped(tree, part);
  const isSpelt = (path: ExprId): boolean => {
    const written = tree.body.exprs[path];
    return "path" in written && written.path.segments.some(({ name, args }) => args !== undefined || name === "Self");
  };
  switch (expr.kind) {
    case "literal":
      return "suffix" in expr.literal && expr.literal.suffix ? true : !/^(int|float)$/.test(expr.literal.kind);
    case "path":
      return !tree.types.exprPaths.get(id)?.args.length || isSpelt(id);
    case "call": {
      const callee = tree.types.exprPaths.get(expr.callee);
      const isFunction = rawTy(tree.types.exprTypes[expr.callee]).kind === "fnDef";
      return !callee || !isFunction || isCallSelfTyped(tree, callee, expr.args, isSpelt(expr.callee));
    }
    case "methodCall": {
      const callee = tree.types.callees.get(id);
      return !!callee && isCallSelfTyped(tree, callee, [expr.receiver, ...expr.args], expr.generics !== undefined);
    }
    case "binary":
      return isTyped(expr.left) || (!/<<|>>/.test(expr.operator) && isTyped(expr.right));
    case "record":
      return rawTy(type).args.length === 0 || isSpelt(id) || valueParts(tree, id).every(isTyped);
    case "tuple":
      return expr.elements.every(isTyped);
    case "repeat":
      return isTyped(expr.element);
    case "closure":
      return expr.params.every((param) => param.type !== undefined);
    case "unary":
    case "borrow":
    case "try":
    case "await":
    case "array":
    case "range":
    case "block":
    case "if":
    case "match":
      return valueParts(tree, id).some(isTyped);
    default:
      return true;
  }
}

/** Whether whatever stands at `id` is told its type by a declaration, and coerced to it. */
export function isTypedByContext(tree: BodyTree, id: ExprId): boolean {
  const parent = tree.parent(id);
  const isConcrete = (type: TyId | undefined): boolean =>
    type !== undefined && !types.has(type, types.Has.param | types.Has.opaque | types.Has.unknown);
  if (isCoerced(tree, id)) return false;
  if (parent === undefined || (tree.isLast(id) && tree.enclosingDeferred(id) === undefined)) {
    return !types.has(types.declaredType(tree.db, tree.code.owner), types.Has.opaque) && !returnsOpaque(tree);
  }
  if (typeof parent !== "number") return parent.kind === "let" && parent.type !== undefined;
  const expr = tree.body.exprs[parent];
  if (expr.kind === "record") return tree.types.exprPaths.get(parent)?.args.length === 0;
  if (expr.kind === "assign") return expr.operator === undefined && tree.expr(expr.target)?.kind === "field";
  if (expr.kind !== "call" && expr.kind !== "methodCall") return false;
  const callee = expr.kind === "call" ? tree.types.exprPaths.get(expr.callee) : tree.types.callees.get(parent);
  const index = expr.args.indexOf(id);
  if (!callee || index < 0 || (expr.kind === "call" && rawTy(tree.types.exprTypes[expr.callee]).kind !== "fnDef"))
    return false;
  return isConcrete(types.signatureOf(tree.db, callee.def).params[index + Number(expr.kind === "methodCall")]);
}

function returnsOpaque({ db, code }: BodyTree): boolean {
  const isFunction = rawTy(types.declaredType(db, code.owner)).kind === "fnDef";
  return isFunction && types.has(types.signatureOf(db, code.owner).written, types.Has.opaque);
}

const PLAIN_NUMBER = /^-?(?:0x[\da-f_]+|0[ob][\d_]+|\d[\d_]*(?:\.\d[\d_]*)?(?:e[-+]?\d+)?)$/i;

/** `content`, made to have exactly the type `written`. `place` is where it goes. */
export function ascribed(content: Piece, written: Piece, tree: BodyTree, place: ExprId): Fragment {
  const [value, type] = [fragment(content), fragment(written)];
  const { db } = tree;
  if (PLAIN_NUMBER.test(value.text) && /^[iuf](\d+|size)$/.test(type.text)) {
    const parent = tree.expr(tree.parent(place))?.kind;
    const isDefault = /^(i32|f64)$/.test(type.text) && parent !== "methodCall" && parent !== "cast";
    return isDefault ? value : rust`${value}${type.text}`;
  }
  const open = /\.\s*(?:collect|sum|product)(?=\(\)$)/.exec(value.text);
  if (open && ast.parse(value.text, "expression").expr?.kind === "MethodCallExpr") {
    const at = open.index + open[0].length;
    return value.edited([{ range: { start: at, end: at }, with: rust`::<${type}>` }]);
  }
  if (/^[&*]/.test(type.text) && /^[&"\w]/.test(value.text) && !/[()]/.test(value.text)) {
    return rust`${fittedInto(value, "X as u8")} as ${type}`;
  }
  const { module } = tree.scopeOf(place);
  const identity = stdItem(db, crateOf(module), ["core", "convert", "identity"]);
  const path = identity === undefined ? undefined : findPath(db, identity, module);
  return path ? rust`${path}::<${type}>(${value})` : rust`{ let value: ${type} = ${value}; value }`;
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
    annotations.push({ range: { start: end, end }, with: `: ${type}` });
  }
  return annotations;
}
