/**
 * Turns broken text into tokens that the grammar accepts, by the cheapest insertions and deletions after which
 * parsing goes on. Lezer's own recovery knows nothing of Rust or of indentation, and tends to spread a mistake.
 */
import { startsLine } from "../../base/lines";
import type { TextRange } from "../../base/text";
import * as T from "../generated/terms";
import type { SyntaxProblem } from "../node-types";
import { closerOf, isCloser, isIdentStart, skipTrivia } from "../scan";
import type { Position } from "./automaton";
import { isAnonymousParam } from "./lookahead";
import { END_OF_TEXT, INVALID } from "./tokens";
import { indentAt, startsItem, type TolerantReader } from "./unbalanced";

interface Insertion {
  readonly terms: readonly number[];
  readonly cost: number;
  readonly shown: string;
  /** The delimiter's code, if this closes a group. */
  readonly closer?: number;
  /** The code of the closer, if this opens a group for one that the text has too many of. */
  readonly opensFor?: number;
}

/** Among equals the earlier wins. */
const INSERTIONS: readonly Insertion[] = [
  { terms: [T.missingValue], cost: 1, shown: "" },
  { terms: [T.missingAfterPathSep], cost: 1, shown: "a name" },
  { terms: [T.missing], cost: 1, shown: "" },
  { terms: [T.openBody], cost: 1, shown: "`{`", opensFor: 125 },
  { terms: [T.openBrace], cost: 1, shown: "`{`", opensFor: 125 },
  { terms: [T.openParen], cost: 2, shown: "`(`", opensFor: 41 },
  { terms: [T.openBracket], cost: 2, shown: "`[`", opensFor: 93 },
  { terms: [T.closeParen], cost: 1, shown: "`)`", closer: 41 },
  { terms: [T.closeBracket], cost: 1, shown: "`]`", closer: 93 },
  { terms: [T.closeBrace], cost: 1, shown: "`}`", closer: 125 },
  { terms: [T.closeGroup], cost: 1, shown: "the end of the fragment", closer: 2 },
  { terms: [T.semi], cost: 1, shown: "`;`" },
  { terms: [T.comma], cost: 1, shown: "`,`" },
  { terms: [T.closeAngle], cost: 1, shown: "`>`" },
  { terms: [T.colon], cost: 1, shown: "`:`" },
  { terms: [T.fatArrow], cost: 1, shown: "`=>`" },
  { terms: [T.fatArrow, T.missingValue], cost: 1, shown: "`=>`" },
  { terms: [T.kwIn], cost: 1, shown: "`in`" },
  { terms: [T.openBody, T.closeBrace], cost: 1, shown: "`{`" },
  { terms: [T.openBrace, T.closeBrace], cost: 2, shown: "`{`" },
  { terms: [T.openParen, T.closeParen], cost: 2, shown: "`(`" },
  { terms: [T.TokenTree], cost: 2, shown: "`(`, `[` or `{`" },
  { terms: [T.equals], cost: 3, shown: "`=`" },
  { terms: [T.pipe], cost: 3, shown: "`|`" },
  { terms: [T.kwConst], cost: 3, shown: "`const` or `mut`" },
  { terms: [T.arrow], cost: 3, shown: "`->`" },
];

const DELETION_COST = 4;
/** Added for an edit that would unbalance delimiters, or delete what looks like the start of the next statement. */
const DISRUPTION_COST = 6;
/** A repair has worked once this many tokens follow it. */
const TOKENS_TO_CONFIRM = 3;
/** How many tokens before the error may be taken back, as for a stray word between items. */
const MAX_TAKEN_BACK = 4;
const MAX_STEPS_PER_SEARCH = 1000;
/** Bounds the time spent on text that is not Rust at all. Past it, tokens that do not fit are simply skipped. */
const MAX_STEPS_PER_TEXT = 25_000;

interface OpenGroup {
  readonly start: number;
  readonly closer: number;
  readonly outer: OpenGroup | undefined;
}

/** The parse after one more token. Steps are immutable, so the search can branch from any of them. */
interface Step {
  readonly previous: Step | undefined;
  readonly term: number;
  readonly start: number;
  readonly end: number;
  readonly position: Position;
  readonly group: OpenGroup | undefined;
  /** What was expected, for an inserted token that is reported. */
  readonly expected?: string;
}

interface Candidate {
  readonly step: Step;
  /** Tokens read since the last edit. */
  readonly confirmed: number;
}

const OPENERS = new Set([
  T.openParen,
  T.openSugar,
  T.openBracket,
  T.openBrace,
  T.openBody,
  T.openGroup,
  T.openConstGroup,
]);
const CLOSERS = new Set([T.closeParen, T.closeBracket, T.closeBrace, T.closeGroup]);
const SWALLOWED = new Set([T.Attr, T.TokenTree, T.braceTree]);

function describeMissing(position: Position): string {
  if (position.accepts(T.kwIf)) return "an expression";
  if (position.accepts(T.kwRef)) return "a pattern";
  if (position.accepts(T.kwDyn)) return "a type";
  return position.accepts(T.tupleIndex) ? "a field or method name" : "a name";
}

class Repairer {
  private readonly text: string;
  private stepsLeft = MAX_STEPS_PER_TEXT;
  private readonly closersToInsert: Map<number, number>;

  constructor(
    private readonly reader: TolerantReader,
    private readonly eof: number,
    private readonly isBody: boolean,
  ) {
    this.text = reader.text;
    this.closersToInsert = new Map(reader.missingClosers);
  }

  run(position: Position): Step {
    let step: Step = { previous: undefined, term: INVALID, start: 0, end: 0, position, group: undefined };
    while (!this.isFinished(step)) {
      const next = this.closeByIndentation(step) ?? this.shift(step) ?? this.search(step) ?? this.delete(step);
      if (!next) break;
      step = next;
    }
    return step;
  }

  private isFinished(step: Step): boolean {
    return step.position.accepts(this.eof) && this.reader.read(step.end, step.position) === END_OF_TEXT;
  }

  private shift(step: Step): Step | undefined {
    const { reader, text } = this;
    const term = reader.read(step.end, step.position);
    const { start, end } = reader;
    if (term === END_OF_TEXT || term === INVALID) return undefined;
    if (term === T.Attr) return { previous: step, term, start, end, position: step.position, group: step.group };
    if (step.position.accepts(T.anonymousParam) && isAnonymousParam(text, start))
      return this.insertTerm(step, T.anonymousParam);
    const position = step.position.after(term);
    if (!position) return undefined;
    let { group } = step;
    if (OPENERS.has(term)) group = { start, closer: closerOf(text.charCodeAt(start)), outer: group };
    else if (CLOSERS.has(term)) group = group?.outer;
    // A body's extent is already settled, so a `}` too many must not end it early.
    if (this.isBody && !group && text.slice(end).trim() !== "") return undefined;
    return { previous: step, term, start, end, position, group };
  }

  private insertTerm(step: Step, term: number, expected?: string): Step | undefined {
    const position = step.position.after(term);
    return position && { previous: step, term, start: step.end, end: step.end, position, group: step.group, expected };
  }

  private insert(step: Step, { terms, shown, closer, opensFor }: Insertion): Step | undefined {
    if (opensFor && !this.lacksOpener(step, opensFor)) return undefined;
    if (terms[0] === T.missingAfterPathSep && step.term !== T.pathSep) return undefined;
    if (!step.position.accepts(terms[0])) return undefined;
    const first = this.insertTerm(step, terms[0], shown || describeMissing(step.position));
    if (first && opensFor) return { ...first, group: { start: step.end, closer: opensFor, outer: step.group } };
    if (first && closer) return { ...first, group: step.group?.outer };
    return first && terms.length > 1 ? this.insertTerm(first, terms[1]) : first;
  }

  /** A closer too many, and a next line that is indented deeper, suggest that an opener was left out here. */
  private lacksOpener(step: Step, closer: number): boolean {
    const { text, reader } = this;
    if ((reader.missingClosers.get(closer) ?? 0) >= 0 || step.group?.start === step.end) return false;
    const next = skipTrivia(text, step.end);
    return startsLine(text, next) && indentAt(text, next) > indentAt(text, step.end);
  }

  private delete(step: Step): Step | undefined {
    const { reader } = this;
    if (reader.read(step.end, step.position) === END_OF_TEXT) return undefined;
    return {
      previous: step,
      term: T.Error,
      start: reader.start,
      end: reader.end,
      position: step.position,
      group: step.group,
    };
  }

  private deletionCost({ start }: Step): number {
    const code = this.text.charCodeAt(start);
    const missing = this.reader.missingClosers.get(isCloser(code) ? code : closerOf(code)) ?? 0;
    if (isCloser(code) || closerOf(code)) return missing < 0 && isCloser(code) ? 1 : DELETION_COST + DISRUPTION_COST;
    const isAnchor = code === 59 || (isIdentStart(this.text, start) && startsLine(this.text, start));
    return DELETION_COST + (isAnchor ? DISRUPTION_COST : 0);
  }

  private insertionCost({ cost, closer }: Insertion): number {
    return closer && (this.reader.missingClosers.get(closer) ?? 0) <= 0 ? cost + DISRUPTION_COST : cost;
  }

  /** Where a closer is known to be missing, a line that is indented no deeper than its opener's shows the place. */
  private closeByIndentation(step: Step): Step | undefined {
    const { text, reader } = this;
    const { group } = step;
    if (!group || (this.closersToInsert.get(group.closer) ?? 0) <= 0 || (this.isBody && !group.outer)) return undefined;
    if (reader.read(step.end, step.position) === END_OF_TEXT || !startsLine(text, reader.start)) return undefined;
    const { start } = reader;
    const outdent = indentAt(text, group.start) - indentAt(text, start);
    const endsGroup = text.charCodeAt(start) !== group.closer && (group.closer !== 125 || startsItem(text, start));
    if (outdent < 0 || (outdent === 0 && !endsGroup)) return undefined;
    const closed = this.insertUntil(step, (candidate) => candidate.group === group.outer);
    if (closed) this.closersToInsert.set(group.closer, (this.closersToInsert.get(group.closer) ?? 0) - 1);
    return closed;
  }

  private insertUntil(from: Step, isDone: (step: Step) => boolean): Step | undefined {
    const queue = [from];
    for (let index = 0; index < queue.length && index < MAX_STEPS_PER_SEARCH && this.stepsLeft-- > 0; index++) {
      if (isDone(queue[index])) return queue[index];
      for (const insertion of INSERTIONS) {
        const next = this.insert(queue[index], insertion);
        if (next) queue.push(next);
      }
    }
    return undefined;
  }

  /** Dijkstra's search, with a queue per cost. */
  private search(from: Step): Step | undefined {
    const queues: Candidate[][] = [[{ step: from, confirmed: 0 }]];
    const add = (step: Step | undefined, cost: number, confirmed = 0): void => {
      if (step) (queues[cost] ??= []).push({ step, confirmed });
    };
    let earlier = from;
    for (let count = 1; count <= MAX_TAKEN_BACK && earlier.previous && earlier.start < earlier.end; count++) {
      if (earlier.group !== earlier.previous.group || earlier.term === T.semi) break;
      add(
        {
          ...earlier.previous,
          previous: earlier.previous,
          term: T.Error,
          start: earlier.start,
          end: from.end,
          expected: undefined,
        },
        DELETION_COST + count + 1,
      );
      earlier = earlier.previous;
    }

    const seen = new Set<number>();
    const limit = Math.max(0, this.stepsLeft - MAX_STEPS_PER_SEARCH);
    let furthest: Step | undefined;
    for (let cost = 0; cost < queues.length; cost++) {
      for (const { step, confirmed } of queues[cost] ?? []) {
        if (confirmed === TOKENS_TO_CONFIRM || this.isFinished(step)) return step;
        const key = step.position.hash(step.end * TOKENS_TO_CONFIRM + confirmed);
        if (seen.has(key)) continue;
        seen.add(key);
        if (confirmed > 0) furthest ??= step;
        if (this.stepsLeft <= limit) return furthest ?? this.closeAtEnd(from);
        this.stepsLeft--;
        const shifted = this.shift(step);
        add(shifted, cost, confirmed + 1);
        if (shifted && confirmed > 0) continue;
        for (const insertion of INSERTIONS) add(this.insert(step, insertion), cost + this.insertionCost(insertion));
        const deleted = this.delete(step);
        if (deleted) add(deleted, cost + this.deletionCost(deleted));
      }
    }
    return furthest;
  }

  /** With many groups open the end is too far for one search, so they are closed one at a time. */
  private closeAtEnd(step: Step): Step | undefined {
    const { group } = step;
    if (!group || this.reader.read(step.end, step.position) !== END_OF_TEXT) return undefined;
    return this.insertUntil(step, (candidate) => candidate.group === group.outer);
  }
}

export interface Repaired {
  /** Inserted tokens are empty; deleted ones have become `Error` tokens. */
  readonly tokens: readonly (TextRange & { readonly term: number })[];
  readonly problems: SyntaxProblem[];
}

function unexpected(text: string, { start, end }: Step): SyntaxProblem {
  const shown = /^.{1,24}/u.exec(text.slice(start, end))?.[0] ?? "";
  return { start, end, message: `unexpected \`${shown}${shown.length < end - start ? "…" : ""}\`` };
}

export function repair(reader: TolerantReader, start: Position, eof: number, isBody: boolean): Repaired {
  const { text } = reader;
  const steps: Step[] = [];
  const last = new Repairer(reader, eof, isBody).run(start);
  for (let step = last; step.previous; step = step.previous) {
    const later = steps.at(-1);
    if (step.term === T.Error && later?.term === T.Error) steps[steps.length - 1] = { ...step, end: later.end };
    else steps.push(step);
  }

  const problems: SyntaxProblem[] = [];
  let end = 0;
  for (const step of steps.reverse()) {
    if (step.start < step.end && step.term !== T.Attr) end = step.end;
    if (step.term === T.Error) problems.push(unexpected(text, step));
    if (step.expected && problems.at(-1)?.end !== end) {
      problems.push({ start: end, end, message: `expected ${step.expected}` });
    }
    const open = step.term === T.Attr ? text.indexOf("[", step.start) : step.start;
    if (SWALLOWED.has(step.term) && step.start < step.end && reader.guessed.has(open)) {
      problems.push({ start: open, end: open + 1, message: `unclosed \`${text[open]}\`` });
    }
  }
  if (!last.position.accepts(eof))
    problems.push({ start: text.length, end: text.length, message: "unexpected end of text" });
  return { tokens: steps, problems };
}
