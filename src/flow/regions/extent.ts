/** Turns a fact about the points of a graph into a fact about the code, at each end of each expression. */
import type { Expr, ExprId, PatId } from "../../names";
import type { BodyNode } from "../../types";
import { reachableBlocks } from "../graph/accesses";
import type { BlockId, Flow, Graph, Point } from "../graph/model";
import { childExprs, isDeferred, somePat } from "../walk";

export interface Mark {
  readonly at: BodyNode;
  /** At its `start` nothing of the node has run. At its `end` the node takes its last step, such as the call itself. */
  readonly side: "start" | "end";
  readonly holds: boolean;
}

/** From the start of one node to the end of another. */
export type Passage = readonly [first: BodyNode, last: BodyNode];

/** Where something holds. Code that never runs has no marks, and a closure has none inside it. */
export interface Extent {
  /** A node's start comes before the marks of its parts. */
  readonly marks: readonly Mark[];
  /** The code that makes it hold, which counts whatever the marks say. */
  readonly causes: readonly Passage[];
  /** The code that puts an end to it, which does not count. */
  readonly cures: readonly Passage[];
}

interface Led {
  readonly pat: PatId;
  /** What is written after the pattern. */
  readonly next: ExprId;
}

function patternsBefore(expr: Expr): Led[] {
  if (expr.kind === "match") return expr.arms.map(({ pat, guard, body }) => ({ pat, next: guard ?? body }));
  if (expr.kind === "let") return [{ pat: expr.pat, next: expr.value }];
  if (expr.kind === "for") return [{ pat: expr.pat, next: expr.iterable }];
  return (expr.kind === "block" ? expr.statements : []).flatMap((each) =>
    each.kind === "let" && each.value !== undefined ? { pat: each.pat, next: each.value } : [],
  );
}

/** The points at which the code of one graph starts and ends. */
export class Landmarks {
  private readonly all: (Omit<Mark, "holds"> & { point: Point | undefined })[] = [];
  /** The value that a pattern is matched with, where that is written after it. */
  private readonly values = new Map<PatId, ExprId>();
  private readonly starts = new Map<ExprId, Point>();
  private readonly reached: ReadonlySet<BlockId>;

  constructor(
    private readonly flow: Flow,
    private readonly graph: Graph,
  ) {
    this.reached = reachableBlocks(graph);
    for (const block of this.reached)
      graph.blocks[block].instructions.forEach(({ at }, index) => {
        if ("expr" in at) this.noteStart(at.expr, { graph, block, index });
      });
    const root = graph.closure ?? flow.body.root;
    const expr = flow.body.exprs[root];
    this.visit(graph.closure !== undefined && expr.kind === "closure" ? expr.body : root);
  }

  extent(holdsAt: (point: Point) => boolean, causes: readonly BodyNode[], cures: readonly BodyNode[] = []): Extent {
    // In `let name = make()` the pattern is bound last, though it is written first.
    const passage = (at: BodyNode): Passage => {
      const value = "pat" in at ? this.values.get(at.pat) : undefined;
      return [at, value === undefined ? at : { expr: value }];
    };
    return {
      marks: this.all.flatMap(({ at, side, point }) => (point ? { at, side, holds: holdsAt(point) } : [])),
      causes: causes.map(passage),
      cures: cures.map(passage),
    };
  }

  private noteStart(id: ExprId, point: Point | undefined): void {
    const known = this.starts.get(id);
    const rank = ({ block }: Point): number => this.graph.blocks[block].rank;
    if (point && (!known || (rank(point) - rank(known) || point.index - known.index) < 0)) this.starts.set(id, point);
  }

  private visit(id: ExprId): void {
    const { body } = this.flow;
    const expr = body.exprs[id];
    const at = { expr: id };
    const start = { at, side: "start" as const, point: undefined as Point | undefined };
    this.all.push(start);
    if (!isDeferred(expr) || id === this.graph.closure) {
      for (const child of childExprs(expr)) {
        this.visit(child);
        this.noteStart(id, this.starts.get(child));
      }
      for (const { pat, next } of patternsBefore(expr)) {
        this.all.push({ at: { pat }, side: "start", point: this.starts.get(next) });
        if (expr.kind !== "match") somePat(body, pat, (_, part) => (this.values.set(part, next), false));
      }
    }
    const end = this.lastStepOf(id);
    this.noteStart(id, end);
    start.point = this.starts.get(id);
    this.all.push({ at, side: "end", point: end });
  }

  /** If it has no step of its own, the point after it. */
  private lastStepOf(id: ExprId): Point | undefined {
    const { graph } = this;
    const end = id === graph.closure ? this.endOfGraph() : this.flow.ends[id];
    if (end?.graph !== graph || !this.reached.has(end.block)) return undefined;
    const last = graph.blocks[end.block].instructions[end.index - 1]?.at;
    return last && "expr" in last && last.expr === id ? { ...end, index: end.index - 1 } : end;
  }

  /** `Flow.ends` has an async block only in the graph that makes it. */
  private endOfGraph(): Point {
    const { graph } = this;
    const block = graph.blocks.reduce((last, { rank }, id) => (rank > graph.blocks[last].rank ? id : last), 0);
    return { graph, block: block as BlockId, index: graph.blocks[block].instructions.length };
  }
}
