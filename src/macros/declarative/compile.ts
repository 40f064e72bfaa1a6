/** Reads a macro definition into its rules. A rule's body is compiled when it is first used. */
import type { Edition } from "../../inputs/crate-graph";
import { normalised } from "../../syntax/spelling";
import { Kind, isClose, isOpen, isVisibleOpen } from "../tokens/kinds";
import { lex } from "../tokens/lexer";
import type { TokenRange, Tokens } from "../tokens/tokens";
import { specifierOf } from "./fragments";
import type { Pattern, Step, Variable } from "./matcher";
import { type Repetition, readRepetition } from "./repetition";
import type { Template } from "./template";

export interface MacroOptions {
  /** `macro_rules!` or `macro`. */
  readonly style: "rules" | "macro";
  readonly edition: Edition;
  readonly crateTag: string;
  readonly localInnerMacros: boolean;
}

export interface Rule {
  readonly pattern: Pattern;
  readonly body: TokenRange;
  template?: Template;
}

export interface DeclarativeMacro {
  readonly tokens: Tokens;
  readonly options: MacroOptions;
  /** With an error, the rules that could be read. */
  readonly rules: readonly Rule[];
  /** The hygiene of each token that spells a name which one rule declares several times. */
  readonly hygiene: ReadonlyMap<number, number | undefined>;
  readonly error?: string;
}

/**
 * `definition` is the text after the macro's name: `{ rules }`, or `(arguments) { body }`. `hygieneAt` tells which
 * expansion wrote the token at an offset of it.
 */
export function compileMacro(
  definition: string,
  options: MacroOptions,
  hygieneAt: (offset: number) => number | undefined = () => undefined,
): DeclarativeMacro {
  const macro = readRules(definition, options);
  const { tokens } = macro;
  // A macro that writes a macro may add one `$arg` in each round of its recursion, and they are all different.
  const repeated = new Set(
    macro.rules.flatMap(({ pattern }) => {
      const names = pattern.variables.map(({ name }) => name);
      return new Set(names).size === names.length ? [] : names.filter((name, at) => names.indexOf(name) !== at);
    }),
  );
  const hygiene = new Map<number, number | undefined>();
  const end = repeated.size === 0 ? 0 : Math.max(...macro.rules.map(({ body }) => body.end));
  for (let at = 0; at < end; at++) if (repeated.has(tokens.word(at))) hygiene.set(at, hygieneAt(tokens.start(at)));
  return { ...macro, hygiene };
}

function readRules(definition: string, options: MacroOptions): Omit<DeclarativeMacro, "hygiene"> {
  const tokens = lex(definition);
  const rules: Rule[] = [];
  let error: string | undefined;
  const addRule = (matcherAt: number, bodyAt: number): void => {
    const compiler = new PatternCompiler(tokens, options);
    compiler.sequence(tokens.inside(matcherAt), 0);
    error ??= compiler.error;
    if (!compiler.error) rules.push({ pattern: compiler, body: tokens.inside(bodyAt) });
  };

  if (options.style === "macro" && tokens.kind(0) === Kind.ParenOpen) {
    if (isOpen(tokens.kind(tokens.after(0)))) addRule(0, tokens.after(0));
    else error = "expected the body of the macro";
    return { tokens, options, rules, error };
  }
  const { start, end } = tokens.inside(0);
  for (let at = start; at < end;) {
    const arrow = tokens.after(at);
    if (tokens.kind(at) === Kind.Semicolon || tokens.kind(at) === Kind.Comma || tokens.isFromDocComment(at)) {
      at = arrow;
    } else if (isVisibleOpen(tokens.kind(at)) && tokens.operator(arrow) === "=>" && isOpen(tokens.kind(arrow + 2))) {
      addRule(at, arrow + 2);
      at = tokens.after(arrow + 2);
    } else {
      error ??= "expected a rule of the form `(pattern) => { body }`";
      at = arrow;
    }
  }
  if (rules.length === 0) error ??= "a macro needs at least one rule";
  return { tokens, options, rules, error };
}

class PatternCompiler implements Pattern {
  readonly steps: Step[] = [];
  readonly variables: Variable[] = [];
  error: string | undefined;

  constructor(
    private readonly tokens: Tokens,
    private readonly options: MacroOptions,
  ) {}

  /** Returns whether the sequence can match no tokens at all. */
  sequence({ start, end }: TokenRange, depth: number): boolean {
    const { tokens } = this;
    let canBeEmpty = true;
    for (let at = start; at < end;) {
      const isDollar = tokens.kind(at) === Kind.Dollar;
      if (tokens.isFromDocComment(at)) {
        at++;
      } else if (isDollar && tokens.kind(at + 1) === Kind.ParenOpen) {
        const repetition = readRepetition(tokens, at + 1);
        if (!repetition) {
          this.error ??= "expected `*`, `+` or `?` after a repetition";
          return false;
        }
        if (!this.repetition(repetition, depth)) canBeEmpty = false;
        at = repetition.end;
      } else if (isDollar && tokens.is(at + 1, "crate")) {
        this.steps.push({ op: "token", kind: Kind.Ident, text: `$crate#${this.options.crateTag}` });
        canBeEmpty = false;
        at += 2;
      } else if (isDollar && tokens.kind(at + 1) === Kind.Ident) {
        const variable = this.variable(at + 1, depth);
        if (!variable) return false;
        this.steps.push({ op: "fragment", variable });
        if (variable.specifier !== "vis") canBeEmpty = false;
        at += 4;
      } else {
        at = this.token(at);
        canBeEmpty = false;
      }
    }
    return canBeEmpty;
  }

  private token(at: number): number {
    const { tokens } = this;
    const kind = tokens.kind(at);
    // A step covers as many tokens as it has characters, and the letter of an opaque group is no token.
    const text = kind === Kind.OpaqueOpen ? "\x03" : tokens.operator(at);
    this.steps.push({ op: "token", kind, text: kind === Kind.Literal ? text : normalised(text) });
    return at + tokens.width(at);
  }

  private variable(at: number, depth: number): Variable | undefined {
    const { tokens } = this;
    const name = tokens.word(at);
    const specifierName = tokens.kind(at + 1) === Kind.Colon ? tokens.word(at + 2) : "";
    const specifier = specifierOf(specifierName, this.options.edition);
    if (!specifier) {
      this.error ??= specifierName
        ? `invalid fragment specifier \`${specifierName}\``
        : `missing fragment specifier after \`$${name}\``;
      return undefined;
    }
    const variable = { name, at, slot: this.variables.length, specifier, depth };
    this.variables.push(variable);
    return variable;
  }

  /** Returns whether the repetition can match no tokens at all. */
  private repetition({ body, separator, operator, end }: Repetition, depth: number): boolean {
    const { tokens, steps } = this;
    const isSingleTree =
      body.end - body.start === 4 && tokens.kind(body.start) === Kind.Dollar && tokens.is(body.end - 1, "tt");
    if (isSingleTree && operator === Kind.Star && !separator && isClose(tokens.kind(end)) && this.endsGroup(end)) {
      const variable = this.variable(body.start + 1, depth + 1);
      if (variable) steps.push({ op: "rest", variable });
      return true;
    }

    const firstVariable = this.variables.length;
    const header: Step = { op: "repetition", depth, variables: [] };
    const exit: Step = { op: "choice", target: -1 };
    steps.push(header);
    if (operator !== Kind.Plus) steps.push(exit);
    const loop = steps.length;
    const bodyCanBeEmpty = this.sequence(body, depth + 1);
    if (operator !== Kind.Question) {
      if (bodyCanBeEmpty && !separator) this.error ??= "repetition matches empty token tree";
      steps.push(exit);
      if (separator) this.token(separator.start);
      steps.push({ op: "jump", target: loop });
    }
    exit.target = steps.length;
    header.variables = this.variables.slice(firstVariable);
    return operator !== Kind.Plus || bodyCanBeEmpty;
  }

  /** Whether the closer belongs to the input, and not to an enclosing repetition. */
  private endsGroup(closer: number): boolean {
    return this.tokens.kind(this.tokens.partner(closer) - 1) !== Kind.Dollar;
  }
}
