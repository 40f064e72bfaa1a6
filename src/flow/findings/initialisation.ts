/** Uses of a variable that `let x;` declared and that may have no value yet. */
import type { BindingId } from "../../names";
import { type Access, accessesOf, reachableBlocks } from "../graph/accesses";
import type { Flow, LocalId } from "../graph/model";
import { Timeline, accessesByLocal } from "../graph/timeline";
import { somePat } from "../walk";
import type { FlowFinding } from "./finding";
import { writtenAt } from "./moves";

export function checkInitialisation(flow: Flow): FlowFinding[] {
  const { body } = flow;
  const lets = body.exprs.flatMap((expr) => (expr.kind === "block" ? expr.statements : []));
  const bare = lets.flatMap((each) => (each.kind === "let" && each.value === undefined ? each.pat : []));
  // The graph does not say which operands of `asm!` are outputs.
  if (bare.length === 0 || body.exprs.some(({ kind }) => kind === "asm")) return [];
  return flow.graphs.flatMap((graph) => {
    const reachable = reachableBlocks(graph);
    const byLocal = accessesByLocal(accessesOf(graph, body.bindings.length).flat());
    return bare.flatMap((pat) => {
      const start = flow.letEnds.get(pat);
      if (start?.graph !== graph || !reachable.has(start.block)) return [];
      const declared: BindingId[] = [];
      somePat(body, pat, (each) => (each.kind === "binding" && declared.push(each.binding), false));
      return declared.flatMap((binding): FlowFinding[] => {
        const accesses = byLocal.get(binding as number as LocalId) ?? [];
        const uses: Access[] = [];
        let isOnSomePaths = false;
        new Timeline(flow, graph, accesses).walkFrom(start.block, start.index, (access) => {
          const fills = access.kind === "write" && access.place.path.length === 0;
          isOnSomePaths ||= fills;
          if (!fills && access.kind !== "mention") uses.push(access);
          return access.kind === "mention";
        });
        return uses.slice(0, 1).map((use) => ({ kind: "uninitialised", at: writtenAt(use), binding, isOnSomePaths }));
      });
    });
  });
}
