/** Lowers expressions, resolving locals and labels on the way. */
import { assertNever } from "../../base/assert";
import * as ast from "../../syntax";
import { macroEditionAt } from "../expansion/hygiene";
import { lowerLiteral } from "../lower/literals";
import { identOf } from "../lower/type-refs";
import type { BinaryOperator, Expr, ExprId, MatchArm } from "../model/body";
import { lowerBlock } from "./blocks";
import { type BodyContext, MISSING } from "./context";
import { lowerFormatArgs } from "./format-args";
import { declarePattern } from "./patterns";

/** `parent` locates an expression that is missing. */
export function lowerExpr(cx: BodyContext, node: ast.Expr | undefined, parent: ast.SyntaxNode): ExprId {
  if (!node) return cx.missingExpr(parent);
  let inner: ExprId | undefined;
  if (node.kind === "BlockExpr") return lowerBlock(cx, node);
  if (node.kind === "ParenExpr" || node.kind === "GroupExpr") {
    inner = lowerExpr(cx, node.expr, node);
  } else if (node.kind === "MacroExpr") {
    const lowerRoot = (root: ast.Root): ExprId => lowerExpr(cx, root.kind === "ExprRoot" ? root.expr : undefined, root);
    inner = node.macroCall && cx.expand(node.macroCall, "expression", lowerRoot);
  } else {
    const id = cx.reserveExpr(node);
    cx.exprs[id] = expressionOf(cx, node, id);
    return id;
  }
  if (inner === undefined) return cx.addExpr(node, MISSING);
  cx.map.exprIndex.add(cx.source, node, inner);
  return inner;
}

function lowerOptional(cx: BodyContext, node: ast.Expr | undefined): ExprId | undefined {
  return node && lowerExpr(cx, node, node);
}

function lowerList(cx: BodyContext, nodes: readonly ast.Expr[] | undefined): ExprId[] {
  const ids: ExprId[] = [];
  for (const node of nodes ?? []) if (cx.isActive(node)) ids.push(lowerExpr(cx, node, node));
  return ids;
}

/** What `lower` brings into scope leaves it again afterwards. */
function scoped<T>(cx: BodyContext, lower: () => T): T {
  const { innermost } = cx.locals;
  const result = lower();
  cx.locals.backTo(innermost);
  return result;
}

export function withBreakTarget<T>(
  cx: BodyContext,
  expr: ExprId,
  label: ast.Label | undefined,
  isLoop: boolean,
  lower: () => T,
): T {
  const { targets } = cx;
  const name = label?.lifetime;
  cx.targets = [...targets, { expr, isLoop, label: name?.ident, hygiene: name && cx.hygieneAt(name)?.expansion }];
  const result = lower();
  cx.targets = targets;
  return result;
}

function findBreakTarget(cx: BodyContext, label: ast.Lifetime | undefined): ExprId | undefined {
  if (!label) return cx.targets.findLast((target) => target.isLoop)?.expr;
  for (let hygiene = cx.hygieneAt(label), exprCount = Infinity; ;) {
    const expansion = hygiene?.expansion;
    const found = cx.targets.findLast(
      (target) => target.label === label.ident && target.hygiene === expansion && target.expr < exprCount,
    );
    const outer = !found && hygiene && cx.outerHygiene(hygiene);
    if (!outer) return found?.expr;
    ({ hygiene, exprCount } = outer);
  }
}

function lowerPathExpr(cx: BodyContext, node: ast.PathExpr): Expr {
  const path = cx.types.path(node.path);
  const [first] = path.segments;
  const isLoneName = path.segments.length === 1 && !first.args && !path.global && !path.selfType;
  const binding = isLoneName && node.path ? cx.findLocal(first.name, node.path) : undefined;
  return binding === undefined ? { kind: "path", path } : { kind: "local", binding };
}

// prettier-ignore
const APPLIED_OPERATORS: Readonly<Record<ast.CompoundAssignment, BinaryOperator>> = {
  "+=": "+", "-=": "-", "*=": "*", "/=": "/", "%=": "%", "&=": "&", "|=": "|", "^=": "^", "<<=": "<<", ">>=": ">>",
};

function lowerBinary(cx: BodyContext, node: ast.BinExpr): Expr {
  const left = lowerExpr(cx, node.lhs, node);
  const right = lowerExpr(cx, node.rhs, node);
  const { op } = node;
  if (op === undefined) return MISSING;
  if (op !== "=" && !ast.isCompoundAssignment(op)) return { kind: "binary", operator: op, left, right };
  return {
    kind: "assign",
    operator: op === "=" ? undefined : APPLIED_OPERATORS[op],
    target: left,
    value: right,
  };
}

function lowerClosure(cx: BodyContext, node: ast.ClosureExpr): Expr {
  const { targets } = cx;
  const { innermost } = cx.locals;
  cx.targets = [];
  const params = (node.paramList?.params ?? [])
    .filter((param) => cx.isActive(param))
    .map((param) => ({ type: param.type && cx.types.type(param.type), pat: declarePattern(cx, param.pat, param) }));
  const returns = node.retType && cx.types.returnType(node.retType);
  const body = lowerExpr(cx, node.body, node);
  cx.targets = targets;
  cx.locals.backTo(innermost);
  return {
    kind: "closure",
    edition: macroEditionAt(cx.db, cx.source, node.start),
    params,
    returns,
    body,
    move: node.isMove,
    async: node.isAsync,
  };
}

/** `pair.0(x)` parses like a method call, but no method has a number for its name. */
function lowerTupleFieldCall(cx: BodyContext, node: ast.MethodCallExpr): Expr {
  const receiver = lowerExpr(cx, node.receiver, node);
  const callee = cx.addExpr(node.nameRef ?? node, { kind: "field", receiver, name: identOf(node.nameRef) });
  return { kind: "call", callee, args: lowerList(cx, node.argList?.args) };
}

function lowerArm(cx: BodyContext, arm: ast.MatchArm): MatchArm {
  return scoped(cx, () => ({
    pat: declarePattern(cx, arm.pat, arm),
    guard: arm.guard && lowerExpr(cx, arm.guard.condition, arm.guard),
    body: lowerExpr(cx, arm.expr, arm),
  }));
}

function lowerRecord(cx: BodyContext, { path, fieldList }: ast.RecordExpr): Expr {
  const fields = (fieldList?.fields ?? [])
    .filter((field) => cx.isActive(field))
    .map((field) => {
      const shorthand = field.expr?.kind === "PathExpr" ? field.expr.path?.segments[0]?.nameRef : undefined;
      return { name: identOf(field.nameRef ?? shorthand), value: lowerExpr(cx, field.expr, field) };
    });
  const base = lowerOptional(cx, fieldList?.spread);
  return { kind: "record", path: cx.types.path(path), fields, base, rest: fieldList?.hasRest ?? false };
}

function lowerBuiltin(cx: BodyContext, node: ast.BuiltinExpr): Expr {
  const name = node.nameRef?.ident;
  if (name === "format_args") return lowerFormatArgs(cx, node.args);
  const args = lowerList(cx, node.args);
  if (name === "asm" || name === "asm_noreturn" || name === "asm_naked")
    return { kind: "asm", operands: args, diverges: name !== "asm", naked: name === "asm_naked" };
  if (name === "type_ascribe" && args.length > 0)
    return { kind: "cast", operand: args[0], type: cx.types.type(node.type) };
  return name === "offset_of" ? { kind: "offsetOf" } : MISSING;
}

type PlainExpr = Exclude<ast.Expr, ast.BlockExpr | ast.ParenExpr | ast.GroupExpr | ast.MacroExpr>;

function expressionOf(cx: BodyContext, node: PlainExpr, id: ExprId): Expr {
  switch (node.kind) {
    case "PathExpr":
      return lowerPathExpr(cx, node);
    case "MethodCallExpr":
      if (/^\d/.test(identOf(node.nameRef))) return lowerTupleFieldCall(cx, node);
      return {
        kind: "methodCall",
        receiver: lowerExpr(cx, node.receiver, node),
        name: identOf(node.nameRef),
        generics: node.genericArgList && cx.types.genericArgs(node.genericArgList),
        args: lowerList(cx, node.argList?.args),
      };
    case "CallExpr":
      return { kind: "call", callee: lowerExpr(cx, node.callee, node), args: lowerList(cx, node.argList?.args) };
    case "FieldExpr":
      return { kind: "field", receiver: lowerExpr(cx, node.receiver, node), name: identOf(node.nameRef) };
    case "Literal":
      return { kind: "literal", literal: lowerLiteral(node) };
    case "BinExpr":
      return lowerBinary(cx, node);
    case "RefExpr":
      return { kind: "borrow", mutable: node.isMut, raw: node.isRaw, operand: lowerExpr(cx, node.expr, node) };
    case "PrefixExpr":
      return { kind: "unary", operator: node.op ?? "!", operand: lowerExpr(cx, node.expr, node) };
    case "IfExpr": {
      const taken = scoped(cx, () => ({
        condition: lowerExpr(cx, node.condition, node),
        then: lowerExpr(cx, node.thenBranch, node),
      }));
      const edition = node.elseBranch && macroEditionAt(cx.db, cx.source, node.start);
      return { kind: "if", ...taken, else: lowerOptional(cx, node.elseBranch), edition };
    }
    case "LetExpr": {
      const value = lowerExpr(cx, node.expr, node);
      return { kind: "let", pat: declarePattern(cx, node.pat, node), value };
    }
    case "MatchExpr": {
      const scrutinee = lowerExpr(cx, node.scrutinee, node);
      const arms = (node.matchArmList?.arms ?? []).filter((arm) => cx.isActive(arm));
      return { kind: "match", scrutinee, arms: arms.map((arm) => lowerArm(cx, arm)) };
    }
    case "LoopExpr":
      return { kind: "loop", body: withBreakTarget(cx, id, node.label, true, () => lowerExpr(cx, node.body, node)) };
    case "WhileExpr":
      return withBreakTarget(cx, id, node.label, true, () =>
        scoped(cx, () => ({
          kind: "while",
          condition: lowerExpr(cx, node.condition, node),
          body: lowerExpr(cx, node.body, node),
        })),
      );
    case "ForExpr": {
      const iterable = lowerExpr(cx, node.iterable, node);
      return withBreakTarget(cx, id, node.label, true, () =>
        scoped(cx, () => ({
          kind: "for",
          iterable,
          pat: declarePattern(cx, node.pat, node),
          body: lowerExpr(cx, node.body, node),
        })),
      );
    }
    case "BreakExpr":
      return { kind: "break", target: findBreakTarget(cx, node.lifetime), value: lowerOptional(cx, node.expr) };
    case "ContinueExpr":
      return { kind: "continue", target: findBreakTarget(cx, node.lifetime) };
    case "ReturnExpr":
    case "BecomeExpr":
      return { kind: "return", value: lowerOptional(cx, node.expr) };
    case "ClosureExpr":
      return lowerClosure(cx, node);
    case "IndexExpr":
      return { kind: "index", base: lowerExpr(cx, node.base, node), index: lowerExpr(cx, node.index, node) };
    case "RangeExpr":
      return {
        kind: "range",
        start: lowerOptional(cx, node.lower),
        end: lowerOptional(cx, node.upper),
        inclusive: node.op !== "..",
      };
    case "CastExpr":
      return { kind: "cast", operand: lowerExpr(cx, node.expr, node), type: cx.types.type(node.type) };
    case "TryExpr":
      return { kind: "try", operand: lowerExpr(cx, node.expr, node) };
    case "AwaitExpr":
      return { kind: "await", operand: lowerExpr(cx, node.expr, node) };
    case "TupleExpr":
      return { kind: "tuple", elements: lowerList(cx, node.fields) };
    case "ArrayExpr": {
      if (!node.isRepeat) return { kind: "array", elements: lowerList(cx, node.exprs) };
      const [element, count] = node.exprs;
      return {
        kind: "repeat",
        element: lowerExpr(cx, element, node),
        count: lowerExpr(cx, count, node),
        length: cx.types.constant(count),
      };
    }
    case "RecordExpr":
      return lowerRecord(cx, node);
    case "BuiltinExpr":
      return lowerBuiltin(cx, node);
    case "UnderscoreExpr":
      return { kind: "underscore" };
    case "YieldExpr":
    case "YeetExpr":
      // Unstable, so the operand can be navigated but the whole gets no type.
      lowerOptional(cx, node.expr);
      return MISSING;
    default:
      return assertNever(node);
  }
}
