/** Infers every body of a crate, and notes what stays unknown and what is reported as wrong. */
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, ExprId } from "../../names";
import { type SkipListener, nearestWrittenSpan, orSkip, subjectOfItem } from "../../semantics";
import {
  type BodyNode,
  type InferenceError,
  displayType,
  hasUnknown,
  inferBody,
  leafOf,
  unmetBounds,
} from "../../types";
import type { MacroFailure as Failure } from "./crate-survey";

export interface InferenceTally {
  expressions: number;
  /** Expressions whose type has an unknown part. */
  readonly unknown: Failure[];
  readonly mismatches: Failure[];
  /** Unresolved names, methods and fields, wrong argument counts and the like. */
  readonly otherFindings: Failure[];
  /** The slowest first. A body also pays for whatever it is the first to need. */
  slowest: { readonly path: string; readonly milliseconds: number }[];
}

const SLOWEST_KEPT = 5;

export function newInferenceTally(): InferenceTally {
  return { expressions: 0, unknown: [], mismatches: [], otherFindings: [], slowest: [] };
}

export function surveyInference(db: Db, bodies: readonly DefId[], tally: InferenceTally, onSkip?: SkipListener): void {
  for (const def of bodies)
    orSkip(
      onSkip,
      () => subjectOfItem(db, def),
      () => surveyBody(db, def, tally),
    );
}

function surveyBody(db: Db, def: DefId, tally: InferenceTally): void {
  const data = names.itemData(db, def);
  if (!("hasBody" in data) || !data.hasBody) return;
  const body = names.bodyOf(db, def);
  const startedAt = performance.now();
  const { exprTypes, errors, ambiguity } = inferBody(db, def);
  noteTime(db, def, performance.now() - startedAt, tally);

  tally.expressions += exprTypes.length;
  exprTypes.forEach((ty, expr) => {
    if (!hasUnknown(ty)) return;
    const message = `${body.exprs[expr].kind} expression of type \`${displayType(db, ty, { maxLength: 80 })}\``;
    tally.unknown.push(failureAt(db, def, { expr: expr as ExprId }, message));
  });
  for (const { failure, at } of unmetBounds(db, def)) {
    tally.otherFindings.push(failureAt(db, def, at, `unmet bound: \`${displayType(db, leafOf(failure))}\``));
  }
  if (ambiguity) {
    const message = `undecided type: \`${displayType(db, ambiguity.type)}\``;
    tally.otherFindings.push(failureAt(db, def, ambiguity.at, message));
  }
  for (const finding of errors) {
    const list = finding.kind === "mismatch" ? tally.mismatches : tally.otherFindings;
    list.push(failureAt(db, def, finding.at, describe(db, finding)));
  }
}

function noteTime(db: Db, def: DefId, milliseconds: number, tally: InferenceTally): void {
  if (milliseconds <= (tally.slowest[SLOWEST_KEPT - 1]?.milliseconds ?? 0)) return;
  const path = names.pathOf(db, def).filter(Boolean).join("::");
  const all = [...tally.slowest, { path, milliseconds }].sort((a, b) => b.milliseconds - a.milliseconds);
  tally.slowest = all.slice(0, SLOWEST_KEPT);
}

export function failureAt(db: Db, def: DefId, at: BodyNode, message: string): Failure {
  const { map } = names.bodyWithMap(db, def);
  const range = "expr" in at ? map.exprs[at.expr] : map.pats[at.pat];
  const written = nearestWrittenSpan(db, range);
  return { file: written?.file ?? names.fileOf(db, range.source), offset: written?.start ?? 0, message };
}

function describe(db: Db, finding: InferenceError): string {
  switch (finding.kind) {
    case "mismatch": {
      const [expected, actual] = [finding.expected, finding.actual].map((type) => displayType(db, type));
      return `mismatch: expected \`${expected}\`, found \`${actual}\``;
    }
    case "unresolvedMethod":
    case "unresolvedField":
      return `${finding.kind}: \`${finding.name}\` on \`${displayType(db, finding.receiver)}\``;
    case "unresolvedAssociatedItem":
      return `${finding.kind}: \`${finding.name}\` of \`${displayType(db, finding.owner)}\``;
    default:
      return finding.kind;
  }
}
