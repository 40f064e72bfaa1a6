/** Tells from a macro's definition alone that it writes nothing but plain trait impls, and what their headers can say. */
import { Kind, isOpen } from "../tokens/kinds";
import { lex } from "../tokens/lexer";
import type { TokenRange, Tokens } from "../tokens/tokens";
import { nameSpelt } from "../../syntax/spelling";
import type { DeclarativeMacro } from "./compile";
import { readRepetition } from "./repetition";

export interface ImplSurvey {
  /** The identifiers and the type marks (`&`, `*`, `(`, `[`, `!`) in the headers, and in the arguments of `calls`. */
  readonly words: ReadonlySet<string>;
  /** The macros that it calls in turn, which may write anything. */
  readonly calls: ReadonlySet<string>;
}

/** Among the words, stands for a macro call in a header or an argument. It may give any type. */
export const CALL_WORD = "!()";

const TYPE_MARKS: ReadonlySet<Kind> = new Set([Kind.Amp, Kind.Star, Kind.ParenOpen, Kind.BracketOpen, Kind.Bang]);

/** Undefined if any rule may write something else, an inherent impl, or an impl with generic parameters. */
export function surveyImpls({ tokens, rules, error }: DeclarativeMacro): ImplSurvey | undefined {
  const surveyor = new Surveyor(tokens);
  return error === undefined && rules.every(({ body }) => surveyor.items(body)) ? surveyor : undefined;
}

/** The words of a call's token tree, as `ImplSurvey` counts them. */
export function wordsOfArguments(input: string): ReadonlySet<string> {
  const tokens = lex(input);
  const surveyor = new Surveyor(tokens);
  surveyor.addWords(tokens.inside(0));
  return surveyor.words;
}

class Surveyor implements ImplSurvey {
  readonly words = new Set<string>();
  readonly calls = new Set<string>();

  constructor(private readonly tokens: Tokens) {}

  items({ start, end }: TokenRange): boolean {
    let at: number | undefined = start;
    while (at !== undefined && at < end) at = this.item(at, end);
    return at !== undefined;
  }

  addWords({ start, end }: TokenRange): void {
    const { tokens } = this;
    for (let at = start; at < end;) {
      const kind = tokens.kind(at);
      const repetition = this.startsRepetition(at) ? readRepetition(tokens, at + 1) : undefined;
      if (repetition) this.addWords(repetition.body);
      else if (at + 2 < end && this.startsCall(at)) this.words.add(CALL_WORD);
      else if (kind === Kind.Ident || TYPE_MARKS.has(kind)) this.words.add(nameSpelt(tokens.text(at)));
      at = repetition?.end ?? (this.startsAttribute(at) ? tokens.after(at + 1) : at + 1);
    }
  }

  /** The index after the attribute, repetition, call or impl at `at`; undefined for anything else. */
  private item(at: number, end: number): number | undefined {
    const { tokens } = this;
    if (this.startsAttribute(at)) return tokens.after(at + 1);
    if (tokens.kind(at) === Kind.Semicolon || tokens.is(at, "unsafe")) return at + 1;
    if (this.startsRepetition(at)) {
      const repetition = readRepetition(tokens, at + 1);
      return repetition && !repetition.separator && this.items(repetition.body) ? repetition.end : undefined;
    }
    if (tokens.is(at, "impl")) return this.impl(at + 1, end);
    if (tokens.is(at, "const") && tokens.is(at + 1, "impl")) return at + 1;
    if (!this.startsCall(at)) return undefined;
    this.calls.add(nameSpelt(tokens.text(at)));
    this.addWords(tokens.inside(at + 2));
    return tokens.after(at + 2);
  }

  private impl(start: number, end: number): number | undefined {
    const { tokens } = this;
    let hasTrait = false;
    let open = start;
    for (; open < end && tokens.kind(open) !== Kind.BraceOpen; open = tokens.after(open)) {
      // A repetition could spell out generic parameters, or the end of the impl.
      if (this.startsRepetition(open) || tokens.is(open, "where")) return undefined;
      hasTrait ||= tokens.is(open, "for");
    }
    if (!hasTrait || open >= end || tokens.kind(start) === Kind.Less) return undefined;
    this.addWords({ start, end: open });
    return tokens.after(open);
  }

  private startsCall(at: number): boolean {
    const { tokens } = this;
    return tokens.kind(at) === Kind.Ident && tokens.kind(at + 1) === Kind.Bang && isOpen(tokens.kind(at + 2));
  }

  private startsAttribute(at: number): boolean {
    return this.tokens.kind(at) === Kind.Hash && this.tokens.kind(at + 1) === Kind.BracketOpen;
  }

  private startsRepetition(at: number): boolean {
    return this.tokens.kind(at) === Kind.Dollar && this.tokens.kind(at + 1) === Kind.ParenOpen;
  }
}
