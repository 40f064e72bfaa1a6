/** Turns a call's tokens into what the compiler would hand to the macro. */
import type { TextRange } from "../../base/text";
import type { CfgSet } from "../../inputs/cfg";
import type { FlatTree } from "../../inputs/host";
import { activeMetas, isFailingCfg } from "../attributes";
import type { From } from "../output";
import { Kind, isClose, isOpen, isPunctuation } from "../tokens/kinds";
import { Skipper } from "../tokens/skipper";
import type { TokenRange, Tokens } from "../tokens/tokens";
import { FlatTreeBuilder, Span } from "./flat-tree";
import type { Repairs } from "./repair";

/** A span depends only on the token's index, so an edit of whitespace leaves the request as it was. */
function spanOf(index: number, from: From): number {
  return Span.FirstToken + index * 2 + from;
}

/** The inverse of `spanOf`. */
export function tokenOfSpan(span: number): { index: number; from: From } {
  return { index: (span - Span.FirstToken) >>> 1, from: (span - Span.FirstToken) & 1 };
}

export class Encoder {
  private readonly builder = new FlatTreeBuilder();

  constructor(
    private readonly tokens: Tokens,
    private readonly from: From.Input | From.Attribute,
    private readonly cfg: CfgSet,
    private readonly omit: readonly TextRange[] = [],
    private readonly repairs?: Repairs,
  ) {}

  finish(): FlatTree {
    return this.builder.finish();
  }

  /** Adds tokens as they are. */
  range({ start, end }: TokenRange): this {
    for (let at = start; at < end; at++) {
      this.repairBefore(at);
      if (!this.isOmitted(at)) this.token(at);
    }
    return this;
  }

  /** Adds a whole item. Its own `cfg_attr`s are resolved, and for a derive also those within, along with `cfg`. */
  item(isForDerive: boolean): this {
    const { tokens } = this;
    const { start, end } = tokens.unwrap({ start: 0, end: tokens.count });
    const skipper = new Skipper(tokens, start);
    this.attributes(skipper.attributeBrackets());
    if (isForDerive) this.configured({ start: skipper.at, end });
    else this.range({ start: skipper.at, end }).repairBefore(end);
    return this;
  }

  private configured({ start, end }: TokenRange): void {
    const { tokens, cfg } = this;
    for (const skipper = new Skipper(tokens, start); skipper.at < end;) {
      const { at } = skipper;
      const brackets = tokens.kind(at) === Kind.Hash ? skipper.attributeBrackets() : [];
      if (brackets.length > 0) {
        const metas = brackets.flatMap((open) => activeMetas(tokens, tokens.inside(open), cfg));
        if (metas.some((meta) => isFailingCfg(tokens, meta, cfg))) this.skipDisabled(skipper, at, end);
        else this.attributes(brackets);
      } else if (isOpen(tokens.kind(at)) && tokens.kind(at - 1) !== Kind.Bang) {
        this.range({ start: at, end: at + 1 });
        this.configured(tokens.inside(at));
        skipper.at = tokens.after(at);
        this.range({ start: skipper.at - 1, end: skipper.at });
      } else {
        this.range({ start: at, end: (skipper.at = tokens.after(at)) });
      }
    }
  }

  private skipDisabled(skipper: Skipper, attributesStart: number, end: number): void {
    const { tokens } = this;
    // A generic parameter's list ends at its `>`, which is no delimiter to the lexer.
    let open = attributesStart;
    while (open > 0 && tokens.kind(open) !== Kind.Less && !isOpen(tokens.kind(open))) open--;
    const generics = new Skipper(tokens, open);
    if (tokens.kind(open) === Kind.Less) generics.angles();
    skipper.listElement(generics.at > skipper.at && generics.at <= end ? generics.at - 1 : end);
    if (tokens.kind(skipper.at) === Kind.Comma) skipper.at++;
  }

  private attributes(brackets: readonly number[]): void {
    const { tokens } = this;
    for (const open of brackets) {
      const inside = tokens.inside(open);
      const isConditional = tokens.is(tokens.unwrap(inside).start, "cfg_attr");
      const hash = tokens.kind(open - 1) === Kind.Hash ? open - 1 : open - 2;
      for (const meta of isConditional ? activeMetas(tokens, inside, this.cfg) : [inside]) {
        if (this.isOmitted(tokens.unwrap(meta).start)) continue;
        this.range({ start: hash, end: open + 1 }).range(meta);
        this.token(inside.end);
      }
    }
  }

  private isOmitted(at: number): boolean {
    const offset = this.tokens.start(at);
    return this.omit.some((range) => range.start <= offset && offset < range.end);
  }

  private repairBefore(at: number): void {
    for (const repair of this.repairs?.get(at) ?? []) {
      if (repair === ";") this.builder.punct(Kind.Semicolon, false, Span.Repair);
      else if (repair !== "{}") this.builder.ident(repair, Span.Repair);
      else {
        this.builder.open(Kind.BraceOpen, Span.Repair);
        this.builder.close(Span.Repair);
      }
    }
  }

  private token(at: number): void {
    const { tokens, builder } = this;
    const kind = tokens.kind(at);
    const span = spanOf(at, this.from);
    if (kind === Kind.Ident) builder.ident(tokens.text(at), span);
    else if (kind === Kind.Literal) builder.literal(tokens.text(at), span);
    else if (kind === Kind.Lifetime) builder.lifetime(tokens.text(at), span);
    else if (isOpen(kind)) builder.open(kind, span);
    else if (isClose(kind)) builder.close(span);
    else builder.punct(kind, isPunctuation(tokens.joined(at)) && !this.repairs?.has(at + 1), span);
  }
}
