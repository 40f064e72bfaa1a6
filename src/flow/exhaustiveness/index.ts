/** Whether patterns cover every value, and if not, which values they miss. */
import { oncePer } from "../../base/once";
import type { Db } from "../../inputs/db";
import { platformOf } from "../../inputs/platform";
import { type Body, type DefId, type ExprId, type PatId, bodyOf, crateOf, scopeOf } from "../../names";
import { type InferenceResult, type ItemRef, inferBody, matchedType, subpatterns, tyData } from "../../types";
import { adjustedType } from "../../types/model/inference-result";
import type { FlowFinding } from "../findings/finding";
import { constantValue } from "../evaluate";
import { patternsOf, somePat } from "../walk";
import { type Column, Coverage, type Row } from "./coverage";
import { type Pattern, ifDecided, patternText, reducePattern } from "./pattern";
import { markReached } from "./usefulness";

const faultyPatterns = oncePer(
  ({ errors }: InferenceResult) => new Set(errors.flatMap(({ at }) => ("pat" in at ? [at.pat] : []))),
);

/** Undefined where the question cannot be decided. */
function withRows<T>(
  db: Db,
  def: DefId,
  pats: readonly PatId[],
  column: Column,
  question: "missed" | "speltOut" | "reached",
  answer: (coverage: Coverage, rows: readonly Row[]) => T,
): T | undefined {
  const [body, types] = [bodyOf(db, def), inferBody(db, def)];
  const faulty = faultyPatterns(types);
  if (column.ty === undefined || pats.some((pat) => somePat(body, pat, (_, id) => faulty.has(id)))) return undefined;
  const platform = platformOf(db.crate(crateOf(def)));
  const integerConstant = (item: ItemRef): bigint | undefined => constantValue(db, item).integer;
  const source = { db, platform, body, types, integerConstant, skipsUnknownConstants: question === "reached" };
  return ifDecided(() => {
    const rows = pats.map((pat) => [reducePattern(source, pat)]);
    return answer(new Coverage(db, scopeOf(db, def), platform, question === "speltOut"), rows);
  });
}

function uncovered(
  db: Db,
  def: DefId,
  pats: readonly PatId[],
  column: Column,
  spellsOut = false,
): Pattern[] | undefined {
  return withRows(db, def, pats, column, spellsOut ? "speltOut" : "missed", (coverage, rows) =>
    coverage.uncovered(rows, [column]).map(([witness]) => witness),
  );
}

/** Whether the place is known to hold a valid value, which one behind a pointer is not. */
function isValidPlace(body: Body, types: InferenceResult, id: ExprId): boolean {
  const expr = body.exprs[id];
  if (types.adjustments.get(id)?.some((step) => step.kind === "deref")) return false;
  if (expr.kind === "field") return isValidPlace(body, types, expr.receiver);
  return expr.kind !== "unary" || expr.operator !== "*";
}

/**
 * The patterns that a `match` lacks; undefined if that cannot be told. `spellsOut` lists each combination of the
 * enums and booleans in a tuple or behind a reference, and disregards a last `_` arm, as is wanted when
 * the arms are to be written.
 */
export function missingPatterns(db: Db, def: DefId, match: ExprId, spellsOut = false): Pattern[] | undefined {
  const [body, types] = [bodyOf(db, def), inferBody(db, def)];
  const expr = body.exprs[match];
  if (expr.kind !== "match" || expr.arms.some((arm) => body.pats[arm.pat].kind === "missing")) return undefined;
  const ty = adjustedType(types, expr.scrutinee);
  const pats = expr.arms.filter((arm) => arm.guard === undefined).map((arm) => arm.pat);
  const last = expr.arms.at(-1);
  if (spellsOut && last && last.guard === undefined && body.pats[last.pat].kind === "wildcard") pats.pop();
  return uncovered(db, def, pats, { ty, valid: isValidPlace(body, types, expr.scrutinee) }, spellsOut);
}

/** What these patterns, all for one value, leave unmatched: nothing if a lone pattern is irrefutable. */
export function patternsNotCovered(db: Db, def: DefId, pats: readonly PatId[]): Pattern[] | undefined {
  return uncovered(db, def, pats, { ty: matchedType(inferBody(db, def), pats[0]), valid: true });
}

export function checkExhaustiveness(db: Db, def: DefId): FlowFinding[] {
  const [body, types] = [bodyOf(db, def), inferBody(db, def)];
  const findings: FlowFinding[] = [];
  const texts = (patterns: readonly Pattern[] = []): string[] => [
    ...new Set(patterns.map((each) => patternText(db, each))),
  ];
  const mustMatch = (pat: PatId): void => {
    const written = body.pats[pat];
    const isSimple = (written.kind === "binding" && written.inner === undefined) || written.kind === "wildcard";
    const missing = isSimple ? [] : texts(patternsNotCovered(db, def, [pat]));
    if (missing.length > 0) findings.push({ kind: "refutablePattern", at: { pat }, pat, missing });
  };
  body.params.forEach(mustMatch);
  body.exprs.forEach((expr, id) => {
    if (expr.kind === "for") mustMatch(expr.pat);
    if (expr.kind === "closure") for (const param of expr.params) mustMatch(param.pat);
    for (const statement of expr.kind === "block" ? expr.statements : []) {
      if (statement.kind === "let" && statement.else === undefined) mustMatch(statement.pat);
    }
    if (expr.kind !== "match" || tyData(types.exprTypes[expr.scrutinee]).kind === "never") return;
    const missing = texts(missingPatterns(db, def, id as ExprId));
    if (missing.length > 0)
      findings.push({ kind: "missingArms", at: { expr: expr.scrutinee }, match: id as ExprId, missing });
  });
  return findings;
}

/** The arms that no value reaches, and such alternatives in the other arms. */
function unreachedAmong(db: Db, def: DefId, arms: readonly { pat: PatId; guard?: ExprId }[]): FlowFinding[] {
  const body = bodyOf(db, def);
  const pats = arms.map(({ pat }) => pat);
  const column = { ty: matchedType(inferBody(db, def), pats[0]), valid: false };
  const reached = withRows(db, def, pats, column, "reached", (coverage, rows) => {
    const found = new Set<PatId>();
    const given = arms.map(({ pat, guard }, at) => ({ row: rows[at], through: [pat], isGuarded: guard !== undefined }));
    markReached(coverage, given, [column], found);
    return found;
  });
  const unreached = (id: PatId, isChoice: boolean): PatId[] => {
    if (isChoice && !reached?.has(id)) return [id];
    return subpatterns(body.pats[id]).flatMap((inner) => unreached(inner, body.pats[id].kind === "or"));
  };
  const dead = reached ? pats.flatMap((pat) => unreached(pat, true)) : [];
  return dead.map((pat) => ({ kind: "unreachablePattern", at: { pat }, arms: pats }));
}

export function checkUsefulness(db: Db, def: DefId): FlowFinding[] {
  const body = bodyOf(db, def);
  return body.exprs.flatMap((expr) => {
    if (expr.kind === "match" && expr.arms.length > 1) return unreachedAmong(db, def, expr.arms);
    const withChoice = patternsOf(expr).filter((pat) => somePat(body, pat, ({ kind }) => kind === "or"));
    const guard = expr.kind === "match" ? expr.arms[0]?.guard : undefined;
    return withChoice.flatMap((pat) => unreachedAmong(db, def, [{ pat, guard }]));
  });
}
