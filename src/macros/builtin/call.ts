/** One call of a built-in macro: its arguments, and the evaluation of those that must be literals. */
import { withoutMarks } from "../attributes";
import { type Expansion, synthesised } from "../expansion";
import { MAX_EXPANSION_DEPTH } from "../limits";
import { type Literal, literalValue, parseLiteral } from "../literals";
import { Kind, isVisibleOpen } from "../tokens/kinds";
import { lex } from "../tokens/lexer";
import { Skipper, splitExpressions } from "../tokens/skipper";
import type { TokenRange, Tokens } from "../tokens/tokens";
import type { BuiltinContext } from "./context";

export type Builtin = (call: Call) => Expansion;

/** Bounds the nested calls under one outermost call, which could otherwise double at each level. */
const MAX_EAGER_CALLS = 10_000;

export class Call {
  readonly tokens: Tokens;
  /** Everything between the delimiters. */
  readonly inside: TokenRange;
  /** The first thing that went wrong while evaluating arguments. */
  error: string | undefined;
  /** Whether an argument's value was only guessed. */
  private hasGuess = false;

  constructor(
    input: string,
    readonly context: BuiltinContext,
    private readonly builtinNamed: (name: string) => Builtin | undefined,
    private readonly depth = 0,
    private readonly budget = { calls: MAX_EAGER_CALLS },
  ) {
    this.tokens = lex(input);
    this.inside = this.tokens.inside(0);
  }

  expressions(): TokenRange[] {
    return splitExpressions(this.tokens, this.inside);
  }

  /** An expansion that copies nothing, and reports any error met so far. */
  result(text: string): Expansion {
    return this.hasGuess ? this.guess(text) : synthesised(text, this.error);
  }

  /** A result whose real value we cannot know. */
  guess(text: string): Expansion {
    return { ...synthesised(text, this.error), isGuess: true };
  }

  fail(message: string): undefined {
    this.error ??= message;
    return undefined;
  }

  /** The text of the literal that an argument is or expands to, with `true`, `false` and a sign allowed. */
  literalText(argument: TokenRange, tokens = this.tokens, depth = this.depth): string | undefined {
    const { start, end } = tokens.unwrap(argument);
    const skipper = new Skipper(tokens, start);
    if (skipper.literal() && skipper.at === end) {
      return end === start + 1 ? tokens.text(start) : withoutMarks(tokens.slice({ start, end })).replace(/^-\s+/, "-");
    }
    skipper.at = start;
    skipper.attributes();
    const pathStart = skipper.at;
    skipper.path("expression");
    const open = skipper.at + 1;
    if (tokens.kind(skipper.at) !== Kind.Bang || !isVisibleOpen(tokens.kind(open))) {
      return this.fail("expected a literal");
    }
    if (depth >= MAX_EXPANSION_DEPTH || --this.budget.calls < 0) {
      return this.fail("recursion limit reached while expanding a macro's arguments");
    }
    const path = withoutMarks(tokens.slice({ start: pathStart, end: skipper.at })).replace(/\s+/g, "");
    const expansion = this.expandNested(path, tokens.slice({ start: open, end: tokens.after(open) }), depth + 1);
    if (!expansion || expansion.error) return this.fail(expansion?.error ?? `cannot find macro \`${path}!\``);
    if (expansion.isGuess) this.hasGuess = true;
    const nested = lex(expansion.text);
    return this.literalText({ start: 0, end: nested.count }, nested, depth + 1);
  }

  private expandNested(path: string, input: string, depth: number): Expansion | undefined {
    return (
      this.context.expandNested(path, input) ??
      this.builtinNamed(path.slice(path.lastIndexOf(":") + 1))?.(
        new Call(input, this.context, this.builtinNamed, depth, this.budget),
      )
    );
  }

  literal(argument: TokenRange): Literal | undefined {
    return parseLiteral(this.literalText(argument) ?? "");
  }

  /** The value of an argument that must be a string; by default, the first. */
  string(argument: TokenRange | undefined = this.expressions()[0]): string | undefined {
    const literal = argument && this.literal(argument);
    return literal?.kind === "string" ? literalValue(literal) : this.fail("expected a string literal");
  }
}
