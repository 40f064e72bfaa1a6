/** Whether patterns cover every value, and if not, which values they miss. */
import { oncePer } from "../../base/once";
import type { Db } from "../../inputs/db";
import { platformOf } from "../../inputs/platform";
import { type Body, type DefId, type ExprId, type PatId, bodyOf, crateOf, scopeOf } from "../../names";
import { type InferenceResult, type ItemRef, inferBody, matchedType, tyData } from "../../types";
import { adjustedType } from "../../types/model/inference-result";
import type { FlowFinding } from "../findings/finding";
import { constantValue } from "../evaluate";
import { somePat } from "../walk";
import { type Column, Coverage } from "./coverage";
import { type Pattern, Undecided, patternText, reducePattern } from "./pattern";

const faultyPatterns = oncePer(
  ({ errors }: InferenceResult) => new Set(errors.flatMap(({ at }) => ("pat" in at ? [at.pat] : []))),
);

function uncovered(
  db: Db,
  def: DefId,
  pats: readonly PatId[],
  column: Column,
  spellsOut = false,
): Pattern[] | undefined {
  const [body, types] = [bodyOf(db, def), inferBody(db, def)];
  const faulty = faultyPatterns(types);
  if (column.ty === undefined || pats.some((pat) => somePat(body, pat, (_, id) => faulty.has(id)))) return undefined;
  try {
    const platform = platformOf(db.crate(crateOf(def)));
    const source = { db, platform, body, types, integerConstant: (item: ItemRef) => constantValue(db, item).integer };
    const rows = pats.map((pat) => [reducePattern(source, pat)]);
    return new Coverage(db, scopeOf(db, def), platform, spellsOut)
      .uncovered(rows, [column])
      .map(([witness]) => witness);
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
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
    const isSimple = body.pats[pat].kind === "binding" || body.pats[pat].kind === "wildcard";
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
