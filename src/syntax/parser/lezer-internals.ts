/**
 * Everything we use of lezer beyond its published types: its tables, to look ahead and to search for repairs, and its
 * output buffer, which spares building a `Tree` that would be thrown away. Check this file when upgrading lezer.
 */
import { Tree, type TreeFragment } from "@lezer/common";
import type { LRParser, Stack } from "@lezer/lr";

interface ParserInternals {
  readonly states: Uint32Array;
  readonly maxTerm: number;
  readonly eofTerm: number;
  readonly top: readonly [state: number, term: number];
  stateSlot(state: number, slot: number): number;
  stateFlag(state: number, flag: number): boolean;
  hasAction(state: number, term: number): number;
  getGoto(state: number, term: number, loose?: boolean): number;
}

interface StackInternals {
  readonly state: number;
  readonly stack: number[];
  readonly buffer: number[];
  readonly parent: StackInternals | null;
}

interface ParseInternals {
  bigReductionCount: number;
  advance(): Tree | null;
  stackToTree(stack: StackInternals): Tree;
}

const STATE_SIZE = 6;
const DEFAULT_REDUCE_SLOT = 4;
const ACCEPTING_FLAG = 2;
const REDUCE_FLAG = 1 << 16;
const VALUE_MASK = 0xffff;
const DEPTH_SHIFT = 19;
/** Lezer's stack has three numbers per entry, the first being the state. */
const STRIDE = 3;

/** Lezer searches its packed tables linearly. These are dense copies, filled in as states are met. */
export class Tables {
  private readonly parser: ParserInternals;
  private readonly rows: (Int32Array | undefined)[];
  readonly eof: number;

  constructor(parser: LRParser) {
    this.parser = parser as unknown as ParserInternals;
    this.rows = new Array<undefined>(this.parser.states.length / STATE_SIZE).fill(undefined);
    this.eof = this.parser.eofTerm;
  }

  private row(state: number): Int32Array {
    return (this.rows[state] ??= new Int32Array(this.parser.maxTerm + 1).fill(-1));
  }

  /** The shift or reduction for a token, or 0. */
  action(state: number, term: number): number {
    const row = this.row(state);
    if (row[term] < 0)
      row[term] = this.parser.stateSlot(state, DEFAULT_REDUCE_SLOT) || this.parser.hasAction(state, term);
    return row[term];
  }

  goto(state: number, term: number): number {
    const row = this.row(state);
    if (row[term] < 0) row[term] = this.parser.getGoto(state, term, true);
    return row[term];
  }

  isAccepting(state: number): boolean {
    return this.parser.stateFlag(state, ACCEPTING_FLAG);
  }

  /** Makes a configured copy of the parser use these tables. */
  speedUp(copy: LRParser): LRParser {
    (copy as unknown as ParserInternals).getGoto = (state, term, loose) =>
      loose ? this.goto(state, term) : this.parser.getGoto(state, term);
    return copy;
  }
}

/** A place in the LR automaton, from which tokens can be tried without disturbing the parse. */
export class Position {
  constructor(
    private readonly tables: Tables,
    private state = 0,
    private stack: readonly number[] = [],
  ) {}

  static atStart(tables: Tables, parser: LRParser): Position {
    return new Position(tables, (parser as unknown as ParserInternals).top[0]);
  }

  follow(stack: Stack): this {
    this.state = (stack as unknown as StackInternals).state;
    this.stack = (stack as unknown as StackInternals).stack;
    return this;
  }

  accepts(term: number): boolean {
    return this.run(term, false) !== undefined;
  }

  /** The position after `term`, if it can come next. */
  after(term: number): Position | undefined {
    return this.run(term, true);
  }

  /** Equal for positions that accept the same continuations. */
  key(): string {
    return `${this.stack.join()},${this.state}`;
  }

  // Relies on the grammar having no empty rules, so that a reduction never grows the stack.
  private run(term: number, advance: boolean): Position | undefined {
    const { tables, stack } = this;
    let state = this.state;
    let height = stack.length;
    for (;;) {
      const action = tables.action(state, term);
      if (action === 0) return term === tables.eof && tables.isAccepting(state) ? this : undefined;
      if ((action & REDUCE_FLAG) === 0) {
        if (!advance) return this;
        const shifted = stack.slice(0, height);
        shifted.push(state, 0, 0);
        return new Position(tables, action & VALUE_MASK, shifted);
      }
      height -= ((action >> DEPTH_SHIFT) - 1) * STRIDE;
      state = tables.goto(stack[height - STRIDE], action & VALUE_MASK);
    }
  }
}

/** Nodes in postorder, four numbers each: term, start, end, and how many numbers the node and its descendants take. */
export type NodeBuffer = ArrayLike<number>;

function finish(parse: ParseInternals): Tree {
  for (;;) {
    const tree = parse.advance();
    if (tree) return tree;
    // Lezer would cut off a long left-recursive list, such as a table of a thousand constants.
    parse.bigReductionCount = 0;
  }
}

export function parseToTree(parser: LRParser, text: string, fragments: readonly TreeFragment[]): Tree {
  return finish(parser.startParse(text, fragments) as unknown as ParseInternals);
}

export function parseToBuffer(parser: LRParser, text: string): NodeBuffer {
  const parse = parser.startParse(text) as unknown as ParseInternals;
  const buildTree = parse.stackToTree;
  let buffer: NodeBuffer | undefined;
  parse.stackToTree = (stack) => {
    if (stack.parent) return buildTree.call(parse, stack);
    buffer = stack.buffer;
    return Tree.empty;
  };
  const tree = finish(parse);
  return buffer ?? treeToBuffer(tree);
}

export function treeToBuffer(tree: Tree): NodeBuffer {
  const buffer: number[] = [];
  const starts: number[] = [];
  tree.iterate({
    enter: () => void starts.push(buffer.length),
    leave: ({ type, from, to }) => {
      const size = buffer.length + 4 - (starts.pop() ?? 0);
      if (starts.length > 0) buffer.push(type.id, from, to, size);
    },
  });
  return buffer;
}
