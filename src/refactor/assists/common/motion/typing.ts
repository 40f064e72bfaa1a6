/** Tells whether an expression has its type by itself, or gets it from its context. */
import { isKind, isOneOf } from "../../../../base/tags";
import { bindingUses } from "../../../../flow";
import { type BindingId, type ExprId, type Path, type TypeRef, nameOf } from "../../../../names";
import {
  BOOL,
  Has,
  NEVER,
  type TyId,
  UNIT,
  adjustedType,
  declaredType,
  has,
  signatureOf,
  someType,
  tyData,
  traitOfItem,
} from "../../../../types";
import { pathText, typeText } from "../../../../ide/describe/written-types";
import { binderOf } from "../bindings";
import type { BodyTree, NamedCall } from "./body-tree";

/** Whether the context turns the value into one of another type. */
export function isCoerced({ types }: BodyTree, id: ExprId): boolean {
  const type = types.exprTypes[id];
  return type !== NEVER && adjustedType(types, id) !== type;
}

/** Whether some part of it is coerced to what the context expects, as in `Some(Box::new(1))` for a `dyn`. */
export function coercesInside(tree: BodyTree, id: ExprId): boolean {
  const expr = tree.body.exprs[id];
  if (expr.kind === "cast" || expr.kind === "closure" || expr.kind === "methodCall" || tree.isPlace(id)) return false;
  const item = tree.types.exprPaths.get(expr.kind === "call" ? expr.callee : id);
  if (item?.args.length === 0) return false;
  return tree
    .valueParts(id)
    .some(
      (part) => (isCoerced(tree, part) && !(expr.kind === "call" && part === expr.callee)) || coercesInside(tree, part),
    );
}

const hasHole = (written: string): boolean => /(?<![\w'])_(?!\w)/.test(written);
const isWrittenOut = (type: TypeRef | undefined): boolean => type !== undefined && !hasHole(typeText(type));

function givesArguments(path: Path): boolean {
  return path.segments.some(({ name, args }) => args !== undefined || name === "Self") && !hasHole(pathText(path));
}

class SelfTyping {
  private readonly known = new Map<ExprId, boolean>();

  constructor(
    private readonly tree: BodyTree,
    /** Whether to ask how each variable got its type, rather than take that as given. */
    private readonly tracesVariables: boolean,
  ) {}

  isTyped(id: ExprId): boolean {
    let isTyped = this.known.get(id);
    if (isTyped === undefined) this.known.set(id, (isTyped = this.compute(id)));
    return isTyped;
  }

  private compute(id: ExprId): boolean {
    const { tree } = this;
    const expr = tree.body.exprs[id];
    const type = tree.types.exprTypes[id];
    const tells = (part: ExprId): boolean => tree.types.exprTypes[part] !== NEVER && this.isTyped(part);
    if (type === UNIT || type === BOOL) {
      // The operators and statements that give these give nothing else.
      if (isKind(expr, "block", "if", "match", "loop")) return tree.valueParts(id).every((part) => this.isTyped(part));
      if (!isKind(expr, "call", "methodCall", "local", "try", "await")) return true;
    }
    if (coercesInside(tree, id)) return false;
    switch (expr.kind) {
      case "literal":
        return "suffix" in expr.literal && expr.literal.suffix ? true : !isKind(expr.literal, "int", "float");
      case "local":
        return !this.tracesVariables || this.isVariableTyped(id, expr.binding);
      case "path":
        return !tree.types.exprPaths.get(id)?.args.length || givesArguments(expr.path);
      case "call": {
        const [call, callee] = [tree.call(id), tree.body.exprs[expr.callee]];
        if (!call) return this.isTyped(expr.callee);
        if (callee.kind !== "path") return this.isTyped(expr.callee);
        return givesArguments(callee.path) || this.followsFromOperands(call, this.namesSelfType(callee.path, call));
      }
      case "methodCall": {
        const call = tree.call(id);
        if (givesArguments({ segments: [{ name: expr.name, args: expr.generics }] })) return true;
        return call !== undefined && this.followsFromOperands(call);
      }
      case "binary":
        return tells(expr.left) || (!isOneOf(expr.operator, "<<", ">>") && tells(expr.right));
      case "record":
        return tyData(type).args.length === 0 || givesArguments(expr.path) || tree.valueParts(id).every(tells);
      case "tuple":
        return expr.elements.every(tells);
      case "repeat":
        return tells(expr.element);
      case "field":
        return tells(expr.receiver);
      case "index":
        return tells(expr.base);
      case "cast":
        return isWrittenOut(expr.type);
      case "closure":
        return expr.params.every((param) => isWrittenOut(param.type)) && this.tellsResult(id);
      case "unary":
      case "borrow":
      case "try":
      case "await":
      case "array":
      case "range":
      case "block":
      case "loop":
      case "if":
      case "match":
        return type === NEVER || tree.valueParts(id).some(tells);
      default:
        return true;
    }
  }

  /** Whether its declaration tells its type, or a use before this one. */
  private isVariableTyped(use: ExprId, binding: BindingId): boolean {
    const { tree } = this;
    const binder = binderOf(tree.body, binding);
    if (!binder || isWrittenOut(binder.type)) return true;
    const isPassedClosure = binder.kind === "closure" && typeof tree.parent(binder.owner) === "number";
    if (isPassedClosure || (binder.value !== undefined && this.isTyped(binder.value))) return true;

    return bindingUses(tree.db, tree.code.owner, binding).some(
      ({ expr }) => expr < use && isTypedByContext(tree, expr),
    );
  }

  /** Whether it is a function or closure whose result has its type once the parameters have theirs. */
  private tellsResult(id: ExprId): boolean {
    const expr = this.tree.body.exprs[id];
    if (expr.kind === "closure") return isWrittenOut(expr.returns) || this.isTyped(expr.body);
    return isKind(tyData(this.tree.types.exprTypes[id]), "closure", "fnDef") && this.isTyped(id);
  }

  /** Whether the path reaches a trait's function through a whole type, as `String::from` does. */
  private namesSelfType({ segments, selfType }: Path, { callee }: NamedCall): boolean {
    const { db } = this.tree;
    const trait = traitOfItem(db, callee.def);
    if (trait === undefined || selfType) return isWrittenOut(selfType);
    return segments.at(-2)?.name !== nameOf(db, trait) && tyData(callee.args[0]).args.length === 0;
  }

  /** Whether the operands settle each generic parameter in the result. One that none has may be a function's result. */
  private followsFromOperands({ callee, operands }: NamedCall, isSelfKnown = false): boolean {
    const { params, written } = signatureOf(this.tree.db, callee.def);
    const isSettled = (param: TyId): boolean => {
      const data = tyData(param);
      if (isSelfKnown && data.kind === "param" && data.index === 0) return true;
      const holders = operands.filter((_, at) => at < params.length && someType(params[at], (part) => part === param));
      if (holders.length === 0) return operands.some((operand) => this.tellsResult(operand));
      return holders.some((operand) => this.isTyped(operand) || this.tellsResult(operand));
    };
    return !someType(written, (part) => tyData(part).kind === "param" && !isSettled(part));
  }
}

/** Whether it would get the same type if its place asked for none. False where that is not certain. */
export function isSelfTyped(tree: BodyTree, id: ExprId): boolean {
  return new SelfTyping(tree, true).isTyped(id);
}

/** Whether copies of it are bound to have one type, whatever it is that gives its variables theirs. */
export function isTypedByItsVariables(tree: BodyTree, id: ExprId): boolean {
  return new SelfTyping(tree, false).isTyped(id);
}

/** Whether whatever stands at `id` is told its type by a declaration, and coerced to it. */
export function isTypedByContext(tree: BodyTree, id: ExprId): boolean {
  const parent = tree.parent(id);
  if (isCoerced(tree, id)) return false;
  if (parent === undefined || (tree.isLast(id) && tree.enclosingDeferred(id) === undefined)) return !hidesResult(tree);
  if (typeof parent !== "number") return parent.kind === "let" && isWrittenOut(parent.type);
  const expr = tree.body.exprs[parent];
  if (expr.kind === "record") return tree.types.exprPaths.get(parent)?.args.length === 0;
  if (expr.kind === "assign") return !expr.operator && tree.types.fields.get(expr.target)?.owner !== undefined;
  const call = tree.call(parent);
  if (!call || (expr.kind === "methodCall" && expr.receiver === id)) return false;
  const param: TyId | undefined = signatureOf(tree.db, call.callee.def).params[call.operands.indexOf(id)];
  return param !== undefined && !has(param, Has.param | Has.opaque | Has.unknown);
}

function hidesResult({ db, code }: BodyTree): boolean {
  const type = declaredType(db, code.owner);
  return has(tyData(type).kind === "fnDef" ? signatureOf(db, code.owner).written : type, Has.opaque);
}
