/** Reads from tokens as much of a struct, enum or union as derives need. Parts that `cfg` disables are left out. */
import type { CfgSet } from "../../inputs/cfg";
import { activeMetas, isFailingCfg } from "../attributes";
import { Kind } from "../tokens/kinds";
import { lex } from "../tokens/lexer";
import { Skipper } from "../tokens/skipper";
import type { TokenRange, Tokens } from "../tokens/tokens";

export interface Parameter {
  readonly kind: "lifetime" | "type" | "const";
  readonly name: TokenRange;
  /** With its bounds, without its default. */
  readonly declaration: TokenRange;
  readonly attributes: readonly TokenRange[];
}

export interface Field {
  /** An index, in a tuple. */
  readonly name: string;
  readonly type: TokenRange;
  readonly defaultValue: TokenRange | undefined;
}

export interface Variant {
  /** Empty for the one variant of a struct or union. */
  readonly name: string;
  readonly shape: "record" | "tuple" | "unit";
  readonly fields: readonly Field[];
  readonly isDefault: boolean;
}

interface Element extends TokenRange {
  readonly attributes: readonly TokenRange[];
}

export class Adt {
  readonly parameters: Parameter[] = [];
  /** Without the keyword. */
  predicates: TokenRange = { start: 0, end: 0 };
  private body = -1;
  private knownVariants: readonly Variant[] | undefined;

  private constructor(
    readonly tokens: Tokens,
    readonly cfg: CfgSet,
    readonly keyword: "struct" | "enum" | "union",
    readonly name: TokenRange,
  ) {}

  /** Undefined for any other item. */
  static read(text: string, cfg: CfgSet): Adt | undefined {
    const tokens = lex(text);
    const skipper = new Skipper(tokens, 0);
    for (skipper.attributes(); tokens.fragmentAt(skipper.at) === "item"; skipper.attributes()) skipper.at++;
    skipper.visibility();
    const keyword = tokens.word(skipper.at);
    if (keyword !== "struct" && keyword !== "enum" && keyword !== "union") return undefined;
    if (tokens.kind(skipper.at + 1) !== Kind.Ident) return undefined;
    const adt = new Adt(tokens, cfg, keyword, { start: skipper.at + 1, end: skipper.at + 2 });
    skipper.at += 2;
    adt.readHeader(skipper);
    return adt;
  }

  private readHeader(skipper: Skipper): void {
    const { tokens } = this;
    if (tokens.kind(skipper.at) === Kind.Less) {
      const start = skipper.at + 1;
      skipper.angles();
      for (const element of this.elements({ start, end: skipper.at - 1 })) this.readParameter(element);
    }
    if (tokens.kind(skipper.at) === Kind.ParenOpen) skipper.at = tokens.after((this.body = skipper.at));
    if (tokens.is(skipper.at, "where")) {
      const start = skipper.at + 1;
      skipper.until(Kind.BraceOpen, tokens.count);
      this.predicates = { start, end: tokens.kind(skipper.at - 1) === Kind.Comma ? skipper.at - 1 : skipper.at };
    }
    if (tokens.kind(skipper.at) === Kind.BraceOpen) this.body = skipper.at;
  }

  private readParameter({ start, end, attributes }: Element): void {
    const { tokens } = this;
    const kind = tokens.is(start, "const") ? "const" : tokens.kind(start) === Kind.Lifetime ? "lifetime" : "type";
    const name = kind === "const" ? start + 1 : start;
    const skipper = new Skipper(tokens, start);
    skipper.until(Kind.Equals, end);
    const declaration = { start, end: skipper.at };
    this.parameters.push({ kind, name: { start: name, end: tokens.after(name) }, declaration, attributes });
  }

  get variants(): readonly Variant[] {
    const { tokens, body } = this;
    if (this.keyword !== "enum") return (this.knownVariants ??= [this.readVariant("", body, false)]);
    return (this.knownVariants ??= this.elements(tokens.inside(body < 0 ? tokens.count : body)).map((element) => {
      const skipper = new Skipper(tokens, element.start);
      skipper.visibility();
      const isDefault = element.attributes.some((meta) => tokens.is(meta.start, "default"));
      return this.readVariant(tokens.text(skipper.at), skipper.at + 1, isDefault);
    }));
  }

  private readVariant(name: string, open: number, isDefault: boolean): Variant {
    const { tokens } = this;
    const kind = tokens.kind(open);
    if (kind !== Kind.BraceOpen && kind !== Kind.ParenOpen) return { name, shape: "unit", fields: [], isDefault };
    const fields = this.elements(tokens.inside(open)).map(({ start, end }, index) => {
      const skipper = new Skipper(tokens, start);
      skipper.visibility();
      const fieldName = kind === Kind.BraceOpen ? tokens.text(skipper.at) : String(index);
      const typeStart = (skipper.at += kind === Kind.BraceOpen ? 2 : 0);
      skipper.until(Kind.Equals, end);
      const defaultValue = skipper.at < end ? { start: skipper.at + 1, end } : undefined;
      return { name: fieldName, type: { start: typeStart, end: skipper.at }, defaultValue };
    });
    return { name, shape: kind === Kind.BraceOpen ? "record" : "tuple", fields, isDefault };
  }

  /** The enabled elements of a list, each without its attributes. */
  private elements(list: TokenRange): Element[] {
    const { tokens, cfg } = this;
    const elements: Element[] = [];
    for (const skipper = new Skipper(tokens, list.start); skipper.at < list.end; skipper.at++) {
      const attributes = skipper.attributeBrackets().flatMap((open) => activeMetas(tokens, tokens.inside(open), cfg));
      const start = skipper.at;
      skipper.listElement(list.end);
      if (start === skipper.at || attributes.some((meta) => isFailingCfg(tokens, meta, cfg))) continue;
      elements.push({ start, end: skipper.at, attributes });
    }
    return elements;
  }
}
