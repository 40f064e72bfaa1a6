/** Lowers blocks and their statements. What a statement macro expands to is spliced in. */
import type * as ast from "../../syntax";
import { isExpr } from "../../syntax";
import { expansionOutcome } from "../expansion/run";
import { resolveAndExpand } from "../expansion/expand";
import { ExpansionBudget } from "../expansion/budget";
import { macroEditionAt } from "../expansion/hygiene";
import { statementMacro } from "../lower/item-tree";
import type { BlockExpr, ExprId, Statement } from "../model/body";
import type { DefId, SourceId } from "../model/ids";
import type { Entry } from "../model/item-tree";
import { internDef } from "../registry";
import { entryOf, itemTreeOf, keyAt } from "../sources";
import { type BodyContext, MISSING } from "./context";
import { lowerExpr, withBreakTarget } from "./expressions";
import { declarePattern } from "./patterns";

/** Most blocks with a macro statement only print or assert, and need no scope of their own. */
function declaresItems(
  cx: BodyContext,
  source: SourceId,
  entries: readonly Entry[],
  inherited?: ExpansionBudget,
): boolean {
  if (entries.some((entry) => entry.kind !== "call")) return true;
  return entries.some((entry) => {
    if (entry.kind !== "call") return true;
    const budget = inherited ?? new ExpansionBudget();
    const site = { source, key: entry.key, container: cx.module };
    const expansion = resolveAndExpand(cx.db, site, entry.path, "statements", { expansions: [], problems: [] }, budget);
    return expansion !== undefined && declaresItems(cx, expansion, itemTreeOf(cx.db, expansion).roots, budget);
  });
}

function blockModule(cx: BodyContext, node: ast.BlockExpr): DefId | undefined {
  const key = keyAt(cx.db, cx.source, node.start);
  const entry = key === undefined ? undefined : entryOf(cx.db, cx.source, key);
  if (entry?.kind !== "def" || !declaresItems(cx, cx.source, entry.children)) return undefined;
  const module = internDef(cx.db, cx.source, entry.key, cx.module, entry.data);
  cx.map.blocks.push(module);
  return module;
}

export function lowerBlock(cx: BodyContext, node: ast.BlockExpr): ExprId {
  const id = cx.reserveExpr(node);
  const { module: outerModule, targets } = cx;
  const { innermost } = cx.locals;
  const { modifier, label } = node;
  const flavor = modifier === undefined || modifier === "gen" ? "plain" : modifier;
  const module = blockModule(cx, node);
  cx.module = module ?? outerModule;
  if (flavor === "async" || flavor === "const") cx.targets = [];
  const statements: Statement[] = [];
  const lowerInside = (): ExprId | undefined => lowerStatements(cx, node, statements);
  const tail = label ? withBreakTarget(cx, id, label, false, lowerInside) : lowerInside();
  const block: BlockExpr = {
    kind: "block",
    flavor,
    statements,
    tail,
    module,
    labelled: label !== undefined,
    move: node.isMove,
    edition: tail !== undefined || flavor === "async" ? macroEditionAt(cx.db, cx.source, node.start) : undefined,
  };
  cx.exprs[id] = block;
  cx.locals.backTo(innermost);
  cx.module = outerModule;
  cx.targets = targets;
  return id;
}

/** Appends to `into`, and returns the tail. */
function lowerStatements(cx: BodyContext, node: ast.BlockExpr | ast.MacroStmts, into: Statement[]): ExprId | undefined {
  const all = node.tailExpr ? [...node.statements, node.tailExpr] : node.statements;
  const active = all.filter((statement) => cx.isActive(statement));
  const before = into.length;
  for (const statement of active) {
    const expr = lowerStatement(cx, statement, into);
    if (expr === undefined) continue;
    into.push({ kind: "expr", expr, semicolon: statement.kind === "ExprStmt" && statement.hasSemicolon });
  }
  // A statement becomes the tail when those after it are turned off by `cfg` or expand to nothing.
  const last = into.length > before ? into.at(-1) : undefined;
  if (last?.kind !== "expr" || last.semicolon) return undefined;
  into.pop();
  return last.expr;
}

/** Returns the expression that the statement ends with, for the caller to place. */
function lowerStatement(cx: BodyContext, node: ast.Stmt | ast.Expr, into: Statement[]): ExprId | undefined {
  const call = statementMacro(node);
  if (call) return lowerMacroStatement(cx, call, into);
  if (node.kind === "ExprStmt") return lowerExpr(cx, node.expr, node);
  if (node.kind === "LetStmt") {
    const type = node.type && cx.types.type(node.type);
    const value = node.initializer ? lowerExpr(cx, node.initializer, node) : node.token("=") && cx.missingExpr(node);
    const otherwise = node.letElse && lowerExpr(cx, node.letElse.block, node);
    const pat = declarePattern(cx, node.pat, node);
    into.push({ kind: "let", pat, type, value, else: otherwise, ...(node.isSuper && { isSuper: true }) });
  } else if (node.kind === "MacroRules") {
    cx.noteMacroDefinition(node);
  } else if (isExpr(node)) {
    return lowerExpr(cx, node, node);
  }
  return undefined;
}

function lowerMacroStatement(cx: BodyContext, call: ast.MacroCall, into: Statement[]): ExprId | undefined {
  const before = into.length;
  const result = cx.expand(call, "statements", (root) => ({
    tail: root.kind === "MacroStmts" ? lowerStatements(cx, root, into) : undefined,
    failed: expansionOutcome(cx.db, cx.source).failed,
  }));
  const whole = call.parent?.kind === "MacroExpr" ? call.parent : call;
  // A macro that failed may have been meant to give a value, or to diverge.
  if (!result || (result.failed && result.tail === undefined)) return cx.addExpr(whole, MISSING);
  const tail = result.tail ?? (isValueOfBlock(whole, call) ? takeSoleExpression(into, before) : undefined);
  if (tail !== undefined) cx.map.exprIndex.add(cx.source, whole, tail);
  return tail;
}

function isValueOfBlock(whole: ast.SyntaxNode, call: ast.MacroCall): boolean {
  const { parent } = whole;
  return parent?.kind === "BlockExpr" && parent.tailExpr === whole && !call.text.endsWith("}");
}

/** `{ one!() }` is an expression, so with `macro_rules! one { () => { 1; } }` the semicolon is ignored. */
function takeSoleExpression(statements: Statement[], start: number): ExprId | undefined {
  const last = statements.length === start + 1 ? statements[start] : undefined;
  if (last?.kind !== "expr") return undefined;
  statements.pop();
  return last.expr;
}
