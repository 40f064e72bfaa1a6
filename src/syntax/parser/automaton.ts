/**
 * Steps through lezer's LR tables directly: to look ahead, to search for repairs, and to parse whole texts. The grammar
 * never forks and has no empty rules, so none of lezer's general machinery is needed for that, and it would take two
 * thirds of the time. The tables' layout is not part of lezer's published types: check this file when upgrading it.
 */
import type { LRParser } from "@lezer/lr";

interface ParserInternals {
  readonly states: Uint32Array;
  readonly maxTerm: number;
  readonly minRepeatTerm: number;
  readonly eofTerm: number;
  readonly topRules: Record<string, readonly [state: number, term: number]>;
  stateSlot(state: number, slot: number): number;
  stateFlag(state: number, flag: number): boolean;
  hasAction(state: number, term: number): number;
  getGoto(state: number, term: number, loose: boolean): number;
}

const STATE_SIZE = 6;
const DEFAULT_REDUCE_SLOT = 4;
const ACCEPTING_FLAG = 2;
const REDUCE_FLAG = 1 << 16;
const VALUE_MASK = 0xffff;
const DEPTH_SHIFT = 19;
/** A stack entry is three numbers, as in lezer: the state before a symbol, its start, and where its nodes begin. */
const STRIDE = 3;
const HASH_PRIME = 16777619;

/** Lezer searches its packed tables linearly. This is a dense copy, filled in as it is used. */
export class Tables {
  private readonly parser: ParserInternals;
  private readonly width: number;
  /** One more than the action or target state; 0 where not looked up yet. */
  private readonly cells: Int32Array;
  readonly eof: number;
  /** The terms below this one make nodes. */
  readonly nodeTerms: number;

  constructor(parser: LRParser) {
    this.parser = parser as unknown as ParserInternals;
    this.width = this.parser.maxTerm + 1;
    this.cells = new Int32Array((this.parser.states.length / STATE_SIZE) * this.width);
    this.eof = this.parser.eofTerm;
    this.nodeTerms = this.parser.minRepeatTerm;
  }

  startState(topRule: string): number {
    return this.parser.topRules[topRule][0];
  }

  /** The shift or reduction for a token, or 0. */
  action(state: number, term: number): number {
    return (this.cells[state * this.width + term] || this.lookUpAction(state, term)) - 1;
  }

  goto(state: number, term: number): number {
    return (this.cells[state * this.width + term] ||= this.parser.getGoto(state, term, true) + 1) - 1;
  }

  isAccepting(state: number): boolean {
    return this.parser.stateFlag(state, ACCEPTING_FLAG);
  }

  private lookUpAction(state: number, term: number): number {
    const action = this.parser.stateSlot(state, DEFAULT_REDUCE_SLOT) || this.parser.hasAction(state, term);
    return (this.cells[state * this.width + term] = action + 1);
  }
}

/** A place in the automaton, from which tokens can be tried without disturbing the parse. */
export class Position {
  constructor(
    private readonly tables: Tables,
    public state: number,
    public stack: number[] = [],
    public height = stack.length,
  ) {}

  accepts(term: number): boolean {
    return this.run(term, false) !== undefined;
  }

  /** The position after `term`, if it can come next. */
  after(term: number): Position | undefined {
    return this.run(term, true);
  }

  /** Equal for equal positions and seeds. */
  hash(seed: number): number {
    let hash = Math.imul(seed, HASH_PRIME) ^ this.state;
    for (let index = 0; index < this.height; index += STRIDE) hash = Math.imul(hash, HASH_PRIME) ^ this.stack[index];
    return hash;
  }

  private run(term: number, advance: boolean): Position | undefined {
    const { tables, stack } = this;
    let { state, height } = this;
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
export type NodeBuffer = Int32Array;

/** Takes tokens and records nodes. It is reused, so what `finish` returns lasts only until the next `reset`. */
export class Automaton {
  readonly position: Position;
  private buffer = new Int32Array(1024);
  private length = 0;
  private lastEnd = 0;
  /** Term, start and end of skipped tokens, which wait until the nodes that end before them are complete. */
  private readonly skipped: number[] = [];

  constructor(private readonly tables: Tables) {
    this.position = new Position(tables, 0);
  }

  reset(state: number, origin: number): void {
    this.position.state = state;
    this.position.height = this.length = 0;
    this.lastEnd = origin;
    if (this.skipped.length > 0) this.skipped.length = 0;
  }

  skip(term: number, start: number, end: number): void {
    this.skipped.push(term, start, end);
  }

  /** False if the token cannot come next. */
  shift(term: number, start: number, end: number): boolean {
    const action = this.reduceBefore(term);
    if (action === 0) return false;
    // An inserted token sits right behind the last real one, ahead of anything skipped since.
    if (start === end) start = end = this.lastEnd;
    else if (this.skipped.length > 0) this.flushSkipped();
    const { position } = this;
    const { stack, height } = position;
    stack[height] = position.state;
    stack[height + 1] = start;
    stack[height + 2] = this.length;
    position.height = height + STRIDE;
    position.state = action & VALUE_MASK;
    this.lastEnd = end;
    if (term < this.tables.nodeTerms) this.record(term, start, end, 4);
    return true;
  }

  /** The nodes so far. Unless the position accepts the end of the text, they are loose parts. */
  finish(): NodeBuffer {
    this.reduceBefore(this.tables.eof);
    if (this.skipped.length > 0) this.flushSkipped();
    return this.buffer.subarray(0, this.length);
  }

  /** Performs the reductions that `term` calls for, and returns its shift or 0. */
  private reduceBefore(term: number): number {
    const { tables, position } = this;
    const { stack } = position;
    let { state, height } = position;
    let action = tables.action(state, term);
    while ((action & REDUCE_FLAG) !== 0) {
      const rule = action & VALUE_MASK;
      height -= ((action >> DEPTH_SHIFT) - 1) * STRIDE;
      if (rule < tables.nodeTerms)
        this.record(rule, stack[height - 2], this.lastEnd, this.length + 4 - stack[height - 1]);
      state = tables.goto(stack[height - STRIDE], rule);
      action = tables.action(state, term);
    }
    position.state = state;
    position.height = height;
    return action;
  }

  private flushSkipped(): void {
    const { skipped } = this;
    for (let index = 0; index < skipped.length; index += 3)
      this.record(skipped[index], skipped[index + 1], skipped[index + 2], 4);
    skipped.length = 0;
  }

  private record(term: number, start: number, end: number, size: number): void {
    const { length } = this;
    if (length === this.buffer.length) {
      const grown = new Int32Array(length * 2);
      grown.set(this.buffer);
      this.buffer = grown;
    }
    const { buffer } = this;
    buffer[length] = term;
    buffer[length + 1] = start;
    buffer[length + 2] = end;
    buffer[length + 3] = size;
    this.length = length + 4;
  }
}
