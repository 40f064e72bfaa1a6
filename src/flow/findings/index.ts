import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { type DefId, bodyOf, findAttr, itemData } from "../../names";
import { defineQuery } from "../../query";
import { inferBody } from "../../types";
import { checkExhaustiveness, checkUsefulness } from "../exhaustiveness";
import { flowOf } from "../graph";
import { checkAssignments } from "./assignments";
import { checkConstCalls } from "./const-calls";
import type { FlowFinding } from "./finding";
import { checkInitialisation } from "./initialisation";
import { forbiddenChanges } from "./read-only";
import { checkMoves } from "./moves";
import { checkReachability } from "./unreachable";
import { checkUnsafety } from "./unsafety";
import { checkVariables } from "./variables";

/** Macros and lint attributes are not taken into account: that is for whoever reports these. */
export const flowFindings = defineQuery("flowFindings", {
  compute(db: Db, def: DefId): readonly FlowFinding[] {
    const { exprs, root } = bodyOf(db, def);
    if (exprs[root].kind === "missing") return [];
    const flow = flowOf(db, def);
    const moves = flow.certain
      ? [...checkMoves(db, flow), ...forbiddenChanges(db, flow), ...checkInitialisation(flow)]
      : [];
    const calls = isWellFormed(db, def) ? checkConstCalls(db, flow) : [];
    // The body of an intrinsic is only a fallback, and need not use its parameters.
    const isIntrinsic = findAttr(itemData(db, def), "rustc_intrinsic") !== undefined;
    // `mut` would not mend `let pair: (u8, u8); pair.0 = 1;`.
    const unfilled = new Set(moves.flatMap((finding) => (finding.kind === "uninitialised" ? finding.binding : [])));
    const variables = (isIntrinsic ? [] : checkVariables(flow)).filter(
      (it) => it.kind !== "needsMut" || !unfilled.has(it.binding),
    );
    return [...checkExhaustiveness(db, def), ...checkUnsafety(db, def), ...moves, ...variables, ...calls];
  },
  equals: sameData,
});

/** The code, patterns and assignments that have no effect. These are apart, since the edit check does not mind them. */
export function deadCodeFindings(db: Db, def: DefId): FlowFinding[] {
  if (!isWellFormed(db, def)) return [];
  const flow = flowOf(db, def);
  return [
    ...checkReachability(db, def),
    ...checkUsefulness(db, def),
    ...(flow.certain ? checkAssignments(db, flow) : []),
  ];
}

function isWellFormed(db: Db, def: DefId): boolean {
  return inferBody(db, def).errors.length === 0 && !bodyOf(db, def).exprs.some(({ kind }) => kind === "missing");
}
