/**
 * Matches a call against the left side of a rule.
 *
 * The left side is compiled to a flat program. Running it backtracks only over how often a repetition runs, never
 * into a fragment, and no choice is tried twice at one position, so the cost is bounded by program times input.
 */
import { isClose, Kind } from "../tokens/kinds";
import { Skipper } from "../tokens/skipper";
import type { TokenRange, Tokens } from "../tokens/tokens";
import { type Specifier, skipFragment } from "./fragments";

export interface Variable {
  readonly name: string;
  /** The token of its name. */
  readonly at: number;
  /** Its place among the rule's variables. */
  readonly slot: number;
  readonly specifier: Specifier;
  /** How many repetitions enclose it. */
  readonly depth: number;
}

export type Step =
  | { readonly op: "token"; readonly kind: Kind; readonly text: string }
  /** `rest` marks `$($name:tt)*` at the end of a group, which takes everything there in one step. */
  | { readonly op: "fragment" | "rest"; readonly variable: Variable }
  /** Starts a new list for each variable inside a repetition at `depth`. */
  | { readonly op: "repetition"; readonly depth: number; variables: readonly Variable[] }
  /** Goes on with the next step, and at `target` if that fails. */
  | { readonly op: "choice" | "jump"; target: number };

export interface Pattern {
  readonly steps: readonly Step[];
  readonly variables: readonly Variable[];
}

/** What a step captured. Captures link backwards, so that backtracking copies nothing. */
export interface Capture extends TokenRange {
  readonly step: Step;
  /** What is missing from a half-typed fragment. */
  readonly problem: string | undefined;
  readonly previous: Capture | undefined;
}

export interface Match {
  readonly isComplete: boolean;
  /** If incomplete, the furthest token reached. */
  readonly reached: number;
  readonly last: Capture | undefined;
}

interface Alternative {
  readonly step: number;
  readonly at: number;
  readonly last: Capture | undefined;
}

/** Ordinary calls backtrack less often than this, and so never pay for remembering their choices. */
const BACKTRACKS_BEFORE_MEMO = 64;

function matchesToken(tokens: Tokens, at: number, kind: Kind, text: string): boolean {
  if (tokens.kind(at) !== kind) return false;
  if (kind >= Kind.Ident) return kind === Kind.Literal ? tokens.is(at, text) : tokens.isName(at, text);
  return tokens.width(at) === text.length && (text.length === 1 || tokens.operator(at) === text);
}

/** Matches the tokens of `input`, which is the inside of a group. */
export function match({ steps }: Pattern, tokens: Tokens, input: TokenRange): Match {
  const alternatives: Alternative[] = [];
  const skipper = new Skipper(tokens, 0);
  let tried: Set<number> | undefined;
  let backtracks = 0;
  let furthest: Match | undefined;
  let last: Capture | undefined;
  let at = input.start;
  for (let index = 0; ;) {
    const step = index < steps.length ? steps[index] : undefined;
    let end = -1;
    switch (step?.op) {
      case undefined:
        if (at >= input.end) return { isComplete: true, reached: at, last };
        break;
      case "token":
        if (at < input.end && matchesToken(tokens, at, step.kind, step.text)) {
          end = at + (step.kind >= Kind.Ident ? 1 : step.text.length);
        }
        break;
      case "fragment":
        skipper.at = at;
        skipper.problem = undefined;
        if (!skipFragment(skipper, step.variable.specifier)) break;
        end = skipper.at;
        last = { step, start: at, end, problem: skipper.problem, previous: last };
        break;
      case "rest":
      case "repetition":
        end = step.op === "rest" && !isClose(tokens.kind(at)) ? tokens.endOfGroup(at) : at;
        last = { step, start: at, end, problem: undefined, previous: last };
        break;
      case "choice":
        if (tried?.has(at * steps.length + index)) break;
        tried?.add(at * steps.length + index);
        alternatives.push({ step: step.target, at, last });
        end = at;
        break;
      case "jump":
        index = step.target;
        continue;
    }
    if (end >= 0) {
      at = end;
      index++;
      continue;
    }
    if (!furthest || at >= furthest.reached) furthest = { isComplete: false, reached: at, last };
    const alternative = alternatives.pop();
    if (!alternative) return furthest;
    if (++backtracks === BACKTRACKS_BEFORE_MEMO) tried = new Set();
    ({ step: index, at, last } = alternative);
  }
}

/** A list has one element for each round of a repetition. A capture of a `rest` step is a list not yet split. */
export type Binding = Capture | Binding[];

export interface Bindings {
  /** By slot. After an incomplete match some are absent, and some lists are short. */
  readonly values: (Binding | undefined)[];
  readonly problem: string | undefined;
}

export function bindingsOf({ last }: Match): Bindings {
  const captures: Capture[] = [];
  for (let capture = last; capture; capture = capture.previous) captures.push(capture);
  const values: (Binding | undefined)[] = [];
  const add = (slot: number, depth: number, binding: Binding): void => {
    if (depth === 0) return void (values[slot] = binding);
    let list = values[slot] as Binding[];
    while (--depth > 0) list = list[list.length - 1] as Binding[];
    list.push(binding);
  };
  let problem: string | undefined;
  for (let index = captures.length - 1; index >= 0; index--) {
    const capture = captures[index];
    const { step } = capture;
    problem ??= capture.problem;
    if (step.op === "fragment") add(step.variable.slot, step.variable.depth, capture);
    else if (step.op === "rest") add(step.variable.slot, step.variable.depth - 1, capture);
    else if (step.op === "repetition") for (const variable of step.variables) add(variable.slot, step.depth, []);
  }
  return { values, problem };
}
