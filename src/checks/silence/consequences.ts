/** Leaves out the findings that may only follow from another fault: a syntax error, or a macro call that failed. */
import { type TextRange, encloses } from "../../base/text";
import type { Db } from "../../inputs/db";
import { type SourceId, isDerived, sourceOf } from "../../names";
import * as ast from "../../syntax";
import { leafOf } from "../../types";
import { DIAGNOSTICS } from "../catalogue";
import type { Finding } from "../locate";

/** Pairs each finding with the ranges that enclose it. */
function* withEnclosing<Range extends TextRange>(
  findings: readonly Finding[],
  ranges: readonly Range[],
): Generator<[Finding, Range[]]> {
  const waiting = ranges.toSorted((a, b) => b.start - a.start);
  let open: Range[] = [];
  for (const finding of findings.toSorted((a, b) => a.start - b.start)) {
    while (waiting.length > 0 && waiting[waiting.length - 1].start <= finding.start) open.push(waiting.pop() as Range);
    open = open.filter(({ end }) => end >= finding.start);
    yield [finding, open.filter((range) => encloses(range, finding))];
  }
}

export function outsideFailedCalls(findings: readonly Finding[]): readonly Finding[] {
  const calls = findings.flatMap(({ failedCall }) => failedCall ?? []);
  if (calls.length === 0) return findings;
  return [...withEnclosing(findings, calls)].flatMap(([finding, around]) =>
    around.every(({ start }) => start === finding.failedCall?.start) ? finding : [],
  );
}

/** A derive uses a field in several functions, and each fails in the same way. The place nearest the fields stays. */
export function oncePerCauseInDerives(db: Db, findings: readonly Finding[]): readonly Finding[] {
  const causeOf = ({ report, node }: Finding): string | undefined =>
    report.unmet && isDerived(db, node.source)
      ? `${outermostDerive(db, node.source)} ${leafOf(report.unmet.failure)}`
      : undefined;
  const lastByCause = new Map(findings.toSorted((a, b) => a.start - b.start).map((each) => [causeOf(each), each]));
  return findings.filter((each) => causeOf(each) === undefined || lastByCause.get(causeOf(each)) === each);
}

function outermostDerive(db: Db, source: SourceId): SourceId {
  const { parent } = sourceOf(db, source);
  return parent !== undefined && isDerived(db, parent) ? outermostDerive(db, parent) : source;
}

/**
 * A syntax error may have cost the parser anything that follows it in its function, and outside a function any
 * item. What stands before it is still right, unless it depends on how the code goes on.
 */
export function clearOfSyntaxErrors(root: ast.SyntaxNode, findings: readonly Finding[]): readonly Finding[] {
  const brokenFrom = new Map<ast.SyntaxNode, number>();
  for (const error of findings.length === 0 ? [] : ast.syntaxErrors(root)) {
    const around = root.covering(error).ancestors();
    const body = around.findLast((node) => node.kind === "BlockExpr" && node.parent?.kind === "Fn");
    if (!body?.parent || body.lastToken?.text !== "}") return [];
    // The errors come in order, and a function's first one decides.
    if (brokenFrom.has(body.parent)) continue;
    const statement =
      around.findLast((node) => node.parent === body) ?? body.children.findLast((child) => child.start <= error.start);
    brokenFrom.set(body.parent, (statement ?? body).start);
  }
  if (brokenFrom.size === 0) return findings;
  return [...withEnclosing(findings, [...brokenFrom.keys()])].flatMap(([finding, [item]]) =>
    !item || (finding.end < (brokenFrom.get(item) ?? 0) && DIAGNOSTICS[finding.report.id].local) ? finding : [],
  );
}
