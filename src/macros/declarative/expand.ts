/** Expands a call of a declarative macro: picks the rule, then fills in its body. */
import { type Expansion, synthesised } from "../expansion";
import { stringValue } from "../literals";
import { From, Output } from "../output";
import { isClose } from "../tokens/kinds";
import { lex } from "../tokens/lexer";
import type { Tokens } from "../tokens/tokens";
import type { DeclarativeMacro, Rule } from "./compile";
import { type Binding, type Capture, type Match, type Variable, bindingsOf, match } from "./matcher";
import { PLACEHOLDERS, paste } from "./paste";
import { type Piece, type Template, compileTemplate } from "./template";

/** `input` is the call's token tree, with its delimiters. If no rule matches, the one that gets furthest is used. */
export function expandDeclarative(macro: DeclarativeMacro, input: string): Expansion {
  const tokens = lex(input);
  const inside = tokens.inside(0);
  let best: { rule: Rule; attempt: Match } | undefined;
  for (const rule of macro.rules) {
    const attempt = match(rule.pattern, tokens, inside);
    if (!best || attempt.isComplete || attempt.reached > best.attempt.reached) best = { rule, attempt };
    if (attempt.isComplete) break;
  }
  if (!best) return synthesised("", `the macro's definition is invalid: ${macro.error}`);

  const { rule, attempt } = best;
  const error = !attempt.isComplete ? mismatch(tokens, attempt) : tokens.balanced ? undefined : "unbalanced delimiters";
  // With nothing of the call understood, a guessed rule would only add noise, or recurse without end.
  if (!attempt.isComplete && attempt.reached === inside.start && macro.rules.length > 1) return synthesised("", error);
  const { values, problem } = bindingsOf(attempt);
  rule.template ??= compileTemplate(macro, rule);
  const transcriber = new Transcriber(macro.tokens, tokens, values);
  transcriber.sequence(rule.template);
  return transcriber.output.finish(problem ?? error ?? transcriber.error);
}

function mismatch(tokens: Tokens, { reached }: Match): string {
  if (isClose(tokens.kind(reached))) return "unexpected end of macro invocation";
  const fragment = tokens.fragmentAt(reached);
  return `no rules expected ${fragment ? `this \`${fragment}\` fragment` : `\`${tokens.operator(reached)}\``}`;
}

interface Round {
  index: number;
  readonly length: number;
}

class Transcriber {
  readonly output = new Output();
  error: string | undefined;
  /** The repetitions being written, outermost first. */
  private readonly rounds: Round[] = [];
  private splitRests: Map<Capture, Capture[]> | undefined;

  constructor(
    private readonly definition: Tokens,
    private readonly input: Tokens,
    private readonly values: readonly (Binding | undefined)[],
  ) {}

  sequence(template: Template): void {
    const { output, definition } = this;
    for (const piece of template) {
      if (output.isOverLimit) return;
      if (piece.spaced) output.space();
      switch (piece.op) {
        case "copy":
          output.copy(definition, piece.range, From.Definition);
          break;
        case "respell": {
          const start = definition.start(piece.range.start);
          output.writeFrom(piece.text, From.Definition, start, Math.max(start, definition.end(piece.range.end - 1)));
          break;
        }
        case "hole": {
          const capture = this.captureOf(piece.variable);
          if (capture) paste(output, this.input, capture, piece.variable.specifier, piece.context);
          else output.write(PLACEHOLDERS[piece.variable.specifier] ?? "");
          break;
        }
        case "repeat":
          this.repeat(piece);
          break;
        case "index":
        case "len": {
          const round = this.rounds.at(-1 - piece.depth);
          if (!round) this.error ??= `\`\${${piece.op}()}\` needs an enclosing repetition`;
          output.write(String((piece.op === "index" ? round?.index : round?.length) ?? 0));
          break;
        }
        case "count": {
          const levels = piece.variable.depth - this.rounds.length - piece.depth;
          output.write(String(this.count(this.lookUp(piece.variable), levels)));
          break;
        }
        case "concat":
          output.write(piece.parts.map((part) => (typeof part === "string" ? part : this.spelling(part))).join(""));
          break;
        case "error":
          this.error ??= piece.message;
          break;
      }
    }
  }

  private repeat({ body, separator, variables }: Piece & { op: "repeat" }): void {
    const { output, rounds } = this;
    const only = body.length === 1 ? body[0] : undefined;
    if (only?.op === "hole" && !separator && only.variable.depth === rounds.length + 1) {
      const rest = this.lookUp(only.variable);
      if (rest && !Array.isArray(rest)) return void output.copy(this.input, rest);
    }

    let driver: Variable | undefined;
    let length = 0;
    for (const variable of variables) {
      if (variable.depth <= rounds.length) continue;
      const own = this.elements(this.lookUp(variable)).length;
      if (driver && own !== length) {
        this.error ??= `\`$${driver.name}\` repeats ${length} times, but \`$${variable.name}\` repeats ${own} times`;
      }
      driver = variable;
      length = Math.max(length, own);
    }
    if (!driver) this.error ??= "this repetition contains no variable that repeats at its depth";

    const round = { index: 0, length };
    rounds.push(round);
    for (; round.index < length && !output.isOverLimit; round.index++) {
      if (round.index > 0) {
        if (separator) output.copy(this.definition, separator, From.Definition);
        output.space();
      }
      this.sequence(body);
    }
    rounds.pop();
  }

  /** The variable's value in the current rounds. */
  private lookUp(variable: Variable): Binding | undefined {
    let binding = this.values[variable.slot];
    const depth = Math.min(variable.depth, this.rounds.length);
    for (let level = 0; level < depth; level++) binding = this.elements(binding)[this.rounds[level].index];
    return binding;
  }

  private captureOf(variable: Variable): Capture | undefined {
    if (variable.depth <= this.rounds.length) return this.lookUp(variable) as Capture | undefined;
    this.error ??= `\`$${variable.name}\` is still repeating at this depth`;
    return undefined;
  }

  private elements(list: Binding | undefined): readonly Binding[] {
    if (!list || Array.isArray(list)) return list ?? [];
    let trees = (this.splitRests ??= new Map<Capture, Capture[]>()).get(list);
    if (!trees) {
      this.splitRests.set(list, (trees = []));
      for (let start = list.start; start < list.end; start = this.input.after(start)) {
        trees.push({ step: list.step, start, end: this.input.after(start), problem: undefined, previous: undefined });
      }
    }
    return trees;
  }

  private count(binding: Binding | undefined, levels: number): number {
    if (levels <= 0) return 1;
    return this.elements(binding).reduce((sum: number, element) => sum + this.count(element, levels - 1), 0);
  }

  /** What a variable adds to an identifier made by `${concat(..)}`. */
  private spelling(variable: Variable): string {
    const capture = this.captureOf(variable);
    const text = capture ? this.input.slice(this.input.unwrap(capture)) : "";
    return stringValue(text) ?? text.replace(/^r#/, "");
  }
}
