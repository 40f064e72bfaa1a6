/**
 * Finds the first code after each point that control never passes.
 *
 * The compiler asks this of the expressions and not of the graph, so `loop { return; break; }` may still end, and
 * each stretch of dead code gets one warning.
 */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type BlockExpr, type Body, type DefId, type Expr, type ExprId, bodyOf, itemData } from "../../names";
import { type BodyNode, type InferenceResult, NEVER, adjustedType, inferBody, tyData } from "../../types";
import { childExprs, isDeferred } from "../walk";
import type { FlowFinding, Unreached } from "./finding";

/** Control goes on, or it has ended at an expression, or it has ended and there is nothing more to say. */
type Reach = "live" | { readonly cause: ExprId } | "spent";

const deadness = (reach: Reach): number => (reach === "live" ? 0 : reach === "spent" ? 2 : 1);
const deader = (a: Reach, b: Reach): Reach => (deadness(b) > deadness(a) ? b : a);
const livelier = (a: Reach, b: Reach): Reach => (deadness(b) < deadness(a) ? b : a);

class Walk {
  readonly findings: FlowFinding[] = [];
  private readonly left: ReadonlySet<ExprId | undefined>;

  constructor(
    private readonly db: Db,
    private readonly body: Body,
    private readonly types: InferenceResult,
  ) {
    this.left = new Set(body.exprs.flatMap((expr) => (expr.kind === "break" ? [expr.target] : [])));
  }

  private note(before: Reach, at: BodyNode, what: Unreached, block?: ExprId): Reach {
    if (typeof before === "string") return before;
    this.findings.push({ kind: "unreachableCode", at, what, cause: before.cause, block });
    return "spent";
  }

  /** Gives how things stand after the expression. */
  expr(id: ExprId, before: Reach = "live"): Reach {
    const outer = this.note(before, { expr: id }, "expression");
    const expr = this.body.exprs[id];
    const after = this.inside(id, expr);
    const ends = after === "live" && this.types.exprTypes[id] === NEVER && this.neverEnds(id, expr);
    return deader(outer, ends ? { cause: id } : after);
  }

  private inside(id: ExprId, expr: Expr): Reach {
    if (isDeferred(expr) || (expr.kind === "block" && expr.flavor !== "plain" && expr.flavor !== "unsafe")) {
      if (expr.kind === "block") this.block(id, expr);
      else this.all(childExprs(expr));
      return "live";
    }
    switch (expr.kind) {
      case "block": {
        const after = this.block(id, expr);
        return this.left.has(id) ? "live" : after;
      }
      case "if": {
        const condition = this.note(this.expr(expr.condition), { expr: expr.then }, "expression");
        const then = this.expr(expr.then);
        const branches = livelier(then, expr.else === undefined ? "live" : this.expr(expr.else));
        return deader(condition, typeof branches === "string" ? branches : { cause: id });
      }
      case "match": {
        let scrutinee = this.expr(expr.scrutinee);
        if (expr.arms.length === 0) return deader(scrutinee, { cause: id });
        scrutinee = this.note(scrutinee, { expr: expr.arms[0].body }, "expression");
        const arms = expr.arms
          .map(({ guard, body }) => this.expr(body, guard === undefined ? "live" : this.expr(guard)))
          .reduce(livelier);
        return deader(scrutinee, typeof arms === "string" ? arms : { cause: id });
      }
      case "loop": {
        const round = this.expr(expr.body);
        return this.left.has(id) ? "live" : deader({ cause: id }, round);
      }
      case "while":
        this.all(childExprs(expr));
        return "live";
      case "for": {
        const iterable = this.expr(expr.iterable);
        this.expr(expr.body);
        return iterable === "live" ? "live" : "spent";
      }
      case "let":
      case "cast":
        return this.all(childExprs(expr));
      case "try":
      case "await":
      case "formatArgs":
      case "asm":
        // What would be dead here is code that the compiler writes.
        return childExprs(expr).filter((child) => this.expr(child) !== "live").length > 0 ? "spent" : "live";
      case "repeat":
        // The length is a constant, which does not run after the element.
        return this.note(this.expr(expr.element), { expr: id }, "expression");
      case "assign":
        if (this.body.exprs[expr.target].kind === "underscore") return this.expr(expr.value);
        break;
      case "binary":
        if (expr.operator === "&&" || expr.operator === "||") {
          const left = this.expr(expr.left);
          this.expr(expr.right, left);
          return left === "live" ? "live" : "spent";
        }
    }
    const what = isKind(expr, "call", "methodCall") ? "call" : "expression";
    return this.note(this.all(childExprs(expr)), { expr: id }, what);
  }

  private all(ids: readonly ExprId[]): Reach {
    let reach: Reach = "live";
    for (const id of ids) reach = this.expr(id, reach);
    return reach;
  }

  private block(id: ExprId, { statements, tail }: BlockExpr): Reach {
    let reach: Reach = "live";
    for (const statement of statements) {
      const isLet = statement.kind === "let";
      reach = this.note(reach, isLet ? { pat: statement.pat } : { expr: statement.expr }, "statement", id);
      const value = isLet ? statement.value : statement.expr;
      if (value !== undefined) reach = this.expr(value, reach);
      if (isLet && statement.else !== undefined) this.expr(statement.else);
    }
    return tail === undefined ? reach : this.expr(tail, this.note(reach, { expr: tail }, "expression", id));
  }

  /** An open type may fall back to `!`, as in `Err(e)?;`, but only when the compiler has long passed the place. */
  private neverEnds(id: ExprId, expr: Expr, awaited = false): boolean {
    if (expr.kind === "await") return this.neverEnds(expr.operand, this.body.exprs[expr.operand], true);
    if (!isKind(expr, "call", "methodCall")) return isKind(expr, "return", "break", "continue", "asm");
    const callee = expr.kind === "call" ? tyData(adjustedType(this.types, expr.callee)) : undefined;
    if (callee?.kind === "fnPointer") return !awaited;
    const def = callee ? callee.kind === "fnDef" && callee.def : this.types.callees.get(id)?.def;
    const data = typeof def === "number" ? itemData(this.db, def) : undefined;
    return data?.kind === "fn" && data.returns.kind === "never" && (data.async ?? false) === awaited;
  }
}

export function checkReachability(db: Db, def: DefId): FlowFinding[] {
  const walk = new Walk(db, bodyOf(db, def), inferBody(db, def));
  walk.expr(bodyOf(db, def).root);
  return walk.findings;
}
