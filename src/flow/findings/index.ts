import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { type DefId, bodyOf } from "../../names";
import { defineQuery } from "../../query";
import { checkExhaustiveness } from "../exhaustiveness";
import { flowOf } from "../graph";
import type { FlowFinding } from "./finding";
import { checkMoves } from "./moves";
import { checkUnsafety } from "./unsafety";
import { checkVariables } from "./variables";

/** Macros and lint attributes are not taken into account: that is for whoever reports these. */
export const flowFindings = defineQuery("flowFindings", {
  compute(db: Db, def: DefId): readonly FlowFinding[] {
    const { exprs, root } = bodyOf(db, def);
    if (exprs[root].kind === "missing") return [];
    const flow = flowOf(db, def);
    const moves = flow.certain ? checkMoves(db, flow) : [];
    return [...checkExhaustiveness(db, def), ...checkUnsafety(db, def), ...moves, ...checkVariables(flow)];
  },
  equals: sameData,
});
