/** Calls that would have to run at compile time, and cannot. */
import type { Db } from "../../inputs/db";
import { type Body, type DefId, type ExprId, findAttr, itemData } from "../../names";
import { hasUnknown, tyData } from "../../types";
import { reachableBlocks } from "../graph/accesses";
import { type Flow, type Rvalue, typeOfPlace } from "../graph/model";
import { childExprs, isDeferred } from "../walk";
import type { FlowFinding, NonConstCallee } from "./finding";

/** All of a constant or `const fn`, and what is in a `const` block, but not the closures in those. */
function constantCode(db: Db, { owner, exprs, root }: Body): Set<ExprId> {
  const data = itemData(db, owner);
  const found = new Set<ExprId>();
  if (findAttr(data, "rustc_do_not_const_check")) return found;
  const starts = exprs.flatMap((expr, id) => (expr.kind === "block" && expr.flavor === "const" ? (id as ExprId) : []));
  for (const id of data.kind !== "fn" || data.const ? [root, ...starts] : starts) found.add(id);
  for (const id of found) if (!isDeferred(exprs[id])) for (const child of childExprs(exprs[id])) found.add(child);
  return found;
}

function isConstFn(db: Db, def: DefId): boolean {
  const data = itemData(db, def);
  return data.kind !== "fn" || (data.const === true && !findAttr(data, "rustc_const_unstable"));
}

function nonConstCallee(db: Db, flow: Flow, at: ExprId, value: Rvalue): NonConstCallee | undefined {
  const expr = flow.body.exprs[at];
  if (value.kind === "opaque" && expr.kind === "formatArgs" && expr.args.length > 0) return "formatting";
  if (value.kind !== "call") return undefined;
  const [first] = value.operands;
  const ty = first.kind === "constant" ? first.ty : typeOfPlace(flow.locals, first.place);
  const callee = tyData(ty);
  if (callee.kind === "fnPointer") return "pointer";
  if (callee.kind !== "fnDef" || hasUnknown(ty) || isConstFn(db, callee.def)) return undefined;
  return { def: callee.def, args: callee.args };
}

/** One for each expression. Code that cannot be reached may call anything. */
export function checkConstCalls(db: Db, flow: Flow): FlowFinding[] {
  const unjudged = constantCode(db, flow.body);
  const findings: FlowFinding[] = [];
  for (const graph of unjudged.size > 0 ? flow.graphs : []) {
    for (const block of reachableBlocks(graph)) {
      for (const instruction of graph.blocks[block].instructions) {
        const { at } = instruction;
        if (instruction.kind !== "assign" || !("expr" in at) || !unjudged.has(at.expr)) continue;
        const callee = nonConstCallee(db, flow, at.expr, instruction.value);
        if (!callee) continue;
        unjudged.delete(at.expr);
        findings.push({ kind: "nonConstCall", at, callee });
      }
    }
  }
  return findings;
}
