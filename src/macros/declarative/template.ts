/** Compiles the right side of a rule into runs of text to copy and the holes between them. */
import { addTo } from "../../base/collections";
import { stringValue } from "../literals";
import { Kind, isReserved, isOpen, isVisibleOpen } from "../tokens/kinds";
import type { TokenRange, Tokens } from "../tokens/tokens";
import type { DeclarativeMacro, MacroOptions, Rule } from "./compile";
import type { Variable } from "./matcher";
import { readRepetition } from "./repetition";

/** The surroundings of a hole, which decide how a fragment is wrapped. */
export interface HoleContext {
  /** Whether the hole may lie in the arguments of another macro call. */
  readonly isForwarded: boolean;
  /** The tokens on either side, or `UNKNOWN` where they depend on the call. Empty at the ends of the body. */
  readonly before: string;
  readonly after: string;
}

export const UNKNOWN = "$";

export type Piece = { readonly spaced: boolean } & (
  | { readonly op: "copy"; readonly range: TokenRange }
  /** Text that stands for the definition's tokens in `range`. */
  | { readonly op: "respell"; readonly text: string; readonly range: TokenRange }
  | { readonly op: "hole"; readonly variable: Variable; readonly context: HoleContext }
  | {
      readonly op: "repeat";
      readonly body: Template;
      readonly separator: TokenRange | undefined;
      /** Every variable that the body mentions. */
      readonly variables: readonly Variable[];
    }
  | { readonly op: "index" | "len"; readonly depth: number }
  | { readonly op: "count"; readonly variable: Variable; readonly depth: number }
  | { readonly op: "concat"; readonly parts: readonly (Variable | string)[] }
  | { readonly op: "error"; readonly message: string }
);

export type Template = readonly Piece[];

export function compileTemplate({ tokens, options, hygiene }: DeclarativeMacro, { pattern, body }: Rule): Template {
  return new TemplateCompiler(tokens, pattern.variables, options, hygiene).sequence(body, "", "");
}

class TemplateCompiler {
  private readonly variables = new Map<string, Variable[]>();
  private readonly mentioned: Variable[] = [];
  /** The end of the outermost group around the current token that may be a macro's arguments. */
  private forwardedUntil = -1;
  /** The index after the last repetition or `tt` hole, either of which may supply a `name!`. */
  private afterOpenEnded = -1;

  constructor(
    private readonly tokens: Tokens,
    variables: readonly Variable[],
    private readonly options: MacroOptions,
    private readonly hygiene: DeclarativeMacro["hygiene"],
  ) {
    for (const variable of variables) addTo(this.variables, variable.name, variable);
  }

  /** `before` and `after` are what surrounds the whole range. */
  sequence(range: TokenRange, before: string, after: string): Template {
    const { tokens } = this;
    const pieces: Piece[] = [];
    let runStart = range.start;
    const endRun = (end: number): void => {
      if (runStart >= end) return;
      const spaced = runStart > range.start && tokens.hasSpaceBefore(runStart);
      pieces.push({ op: "copy", range: { start: runStart, end }, spaced });
    };
    for (let at = range.start; at < range.end;) {
      const kind = tokens.kind(at);
      if (kind === Kind.Dollar && this.isSubstitution(at)) {
        endRun(at);
        const left = at === range.start ? before : runStart === at ? UNKNOWN : this.tokenBefore(at);
        const right = (end: number): string => (end === range.end ? after : tokens.operator(end));
        runStart = at = this.substitution(at, pieces, at > range.start && tokens.hasSpaceBefore(at), left, right);
        continue;
      }
      if (at > this.forwardedUntil && isOpen(kind) && this.mayBeArguments(at)) this.forwardedUntil = tokens.partner(at);
      if (this.options.localInnerMacros && this.isUnqualifiedCall(at)) {
        endRun(at);
        const text = `$crate#${this.options.crateTag}::`;
        pieces.push({ op: "respell", text, range: { start: at, end: at }, spaced: true });
        runStart = at;
      }
      at++;
    }
    endRun(range.end);
    return pieces;
  }

  private tokenBefore(at: number): string {
    return this.tokens.operator(this.tokens.width(at - 2) === 2 ? at - 2 : at - 1);
  }

  private mayBeArguments(open: number): boolean {
    const { tokens } = this;
    if (open === this.afterOpenEnded || tokens.kind(open - 1) === Kind.Bang) return true;
    // `macro_rules! name { .. }` keeps what it is given for later calls.
    const bang = tokens.kind(open - 2) === Kind.Dollar ? open - 3 : open - 2;
    return tokens.kind(bang) === Kind.Bang && tokens.is(bang - 1, "macro_rules");
  }

  private isUnqualifiedCall(at: number): boolean {
    const { tokens } = this;
    return (
      tokens.kind(at) === Kind.Ident &&
      tokens.kind(at + 1) === Kind.Bang &&
      (isVisibleOpen(tokens.kind(at + 2)) || tokens.kind(at + 2) === Kind.Dollar) &&
      !tokens.isPathSeparator(at - 2) &&
      tokens.kind(at - 1) !== Kind.Dollar &&
      !isReserved(tokens.text(at)) &&
      !tokens.is(at, "macro_rules")
    );
  }

  /** An unknown `$name` is copied, since it may belong to a macro that this one defines. */
  private isSubstitution(dollar: number): boolean {
    const kind = this.tokens.kind(dollar + 1);
    if (kind === Kind.ParenOpen || kind === Kind.BraceOpen || kind === Kind.Dollar) return true;
    const word = this.tokens.word(dollar + 1);
    return word === "crate" || this.variables.has(word);
  }

  /** Compiles what starts with the `$` at `at`, and returns the index after it. */
  private substitution(
    at: number,
    pieces: Piece[],
    spaced: boolean,
    before: string,
    tokenAt: (index: number) => string,
  ): number {
    const { tokens } = this;
    const kind = tokens.kind(at + 1);
    if (kind === Kind.ParenOpen) {
      const repetition = readRepetition(tokens, at + 1);
      if (!repetition) {
        pieces.push({ op: "error", message: "expected `*`, `+` or `?` after a repetition", spaced });
        return tokens.after(at + 1);
      }
      const { separator } = repetition;
      const between = separator && tokens.operator(separator.start);
      const isList = between === "," && /^[([]$/.test(before) && /^[)\]]$/.test(tokenAt(repetition.end));
      const firstMention = this.mentioned.length;
      const body = this.sequence(repetition.body, isList ? "," : UNKNOWN, isList ? "," : this.followerOf(between));
      pieces.push({
        op: "repeat",
        body,
        separator,
        variables: [...new Set(this.mentioned.slice(firstMention))],
        spaced,
      });
      return (this.afterOpenEnded = repetition.end);
    }
    if (kind === Kind.BraceOpen) {
      const piece = this.metavariableExpression(tokens.inside(at + 1), spaced);
      if (piece) pieces.push(piece);
      return tokens.after(at + 1);
    }
    const variable = this.mention(at + 1);
    if (variable) {
      const context = { isForwarded: at < this.forwardedUntil, before, after: tokenAt(at + 2) };
      pieces.push({ op: "hole", variable, context, spaced });
      if (variable.specifier === "tt") this.afterOpenEnded = at + 2;
    } else {
      const text = kind === Kind.Dollar ? "$" : `$crate#${this.options.crateTag}`;
      pieces.push({ op: "respell", text, range: { start: at, end: at + 2 }, spaced });
    }
    return at + 2;
  }

  /** A `,` or `;` does not follow the last round, so it says nothing. An operator at least calls for care. */
  private followerOf(separator: string | undefined): string {
    return separator === undefined || separator === "," || separator === ";" ? UNKNOWN : separator;
  }

  private mention(at: number): Variable | undefined {
    const namesakes = this.variables.get(this.tokens.word(at));
    const variable = namesakes?.find((each) => this.hygiene.get(each.at) === this.hygiene.get(at)) ?? namesakes?.at(-1);
    if (variable) this.mentioned.push(variable);
    return variable;
  }

  private metavariableExpression({ start }: TokenRange, spaced: boolean): Piece | undefined {
    const { tokens } = this;
    const name = tokens.word(start);
    const operands = tokens.kind(start + 1) === Kind.ParenOpen ? tokens.splitAtCommas(tokens.inside(start + 1)) : [];
    const depthAt = (position: number): number => (operands[position] && Number(tokens.slice(operands[position]))) || 0;
    switch (name) {
      case "index":
      case "len":
        return { op: name, depth: depthAt(0), spaced };
      case "ignore":
        if (operands[0] && this.mention(operands[0].end - 1)) return undefined;
        break;
      case "count": {
        const variable = operands[0] && this.mention(operands[0].end - 1);
        if (variable) return { op: name, variable, depth: depthAt(1), spaced };
        break;
      }
      case "concat": {
        const parts = operands.map(
          (operand) =>
            (tokens.kind(operand.start) === Kind.Dollar && this.mention(operand.start + 1)) ||
            (stringValue(tokens.slice(operand)) ?? tokens.slice(operand)),
        );
        return { op: name, parts, spaced };
      }
    }
    return { op: "error", message: `invalid metavariable expression \`\${${name}(..)}\``, spaced };
  }
}
