/** Converts between tokens and the flat trees of the proc-macro server's protocol. */
import type { FlatTree } from "../../inputs/host";
import { type LiteralKind, parseLiteral } from "../literals";
import type { Kind } from "../tokens/kinds";

/** Spans below `FirstToken` name no token of the call. */
export const enum Span {
  DefSite,
  CallSite,
  MixedSite,
  /** A token put in to make half-typed input parse. */
  Repair,
  FirstToken,
}

/** The low two bits of an entry of `token_tree`. */
export const enum Tag {
  Subtree,
  Literal,
  Punct,
  Ident,
}

/** By the protocol's number for each delimiter. */
export const OPENERS = ["", "(", "{", "["];
export const CLOSERS = ["", ")", "}", "]"];

const NO_SUFFIX = 0xffffffff;
/** A raw string's code is one more than its plain kind's, plus 256 for each `#`. */
const LITERAL_CODES: Readonly<Record<LiteralKind, number>> = {
  byte: 1,
  char: 2,
  integer: 3,
  float: 4,
  string: 5,
  "byte-string": 7,
  "c-string": 9,
};
const LITERAL_PREFIXES = ["", "b", "", "", "", "", "r", "b", "br", "c", "cr"];
const LITERAL_QUOTES = ["", "'", "'", "", "", '"', '"', '"', '"', '"', '"'];

export function literalText({ literal, text }: FlatTree, entry: number): string {
  const [body, code, suffix] = [text[literal[entry * 4 + 1]], literal[entry * 4 + 2], literal[entry * 4 + 3]];
  const hashes = "#".repeat(code >>> 8);
  const quote = LITERAL_QUOTES[code & 255] ?? "";
  const prefix = LITERAL_PREFIXES[code & 255] ?? "";
  return prefix + hashes + quote + body + quote + hashes + (suffix === NO_SUFFIX ? "" : text[suffix]);
}

/** Takes tokens in order, inside an invisible root. */
export class FlatTreeBuilder {
  private readonly tree: FlatTree = { subtree: [], literal: [], punct: [], ident: [], token_tree: [], text: [] };
  private readonly textIndices = new Map<string, number>();
  private readonly childrenOf: number[][] = [[]];
  private readonly unclosed = [0];

  constructor() {
    this.tree.subtree.push(Span.CallSite, Span.CallSite, 0, 0, 0);
  }

  private add(entry: number, tag: Tag): void {
    this.childrenOf[this.unclosed[this.unclosed.length - 1]].push(entry * 4 + tag);
  }

  private intern(text: string): number {
    let index = this.textIndices.get(text);
    if (index === undefined) this.textIndices.set(text, (index = this.tree.text.push(text) - 1));
    return index;
  }

  open(kind: Kind, span: number): void {
    this.add(this.childrenOf.length, Tag.Subtree);
    this.unclosed.push(this.childrenOf.push([]) - 1);
    this.tree.subtree.push(span, span, Math.max(0, OPENERS.indexOf(String.fromCharCode(kind))), 0, 0);
  }

  close(span: number): void {
    if (this.unclosed.length > 1) this.tree.subtree[this.unclosed.pop()! * 5 + 1] = span;
  }

  punct(code: number, isJoint: boolean, span: number): void {
    this.add(this.tree.punct.length / 3, Tag.Punct);
    this.tree.punct.push(span, code, isJoint ? 1 : 0);
  }

  ident(text: string, span: number): void {
    const isRaw = text.startsWith("r#");
    this.add(this.tree.ident.length / 3, Tag.Ident);
    this.tree.ident.push(span, this.intern(isRaw ? text.slice(2) : text.replace(/#.*/, "")), isRaw ? 1 : 0);
  }

  lifetime(text: string, span: number): void {
    this.punct(39, true, span);
    this.ident(text.slice(1) || "_", span);
  }

  literal(text: string, span: number): void {
    const literal = parseLiteral(text);
    if (!literal) return;
    const { kind, body, suffix, hashes } = literal;
    const code = LITERAL_CODES[kind] + (hashes === undefined ? 0 : 1 + hashes * 256);
    this.add(this.tree.literal.length / 4, Tag.Literal);
    this.tree.literal.push(span, this.intern(body), code, suffix ? this.intern(suffix) : NO_SUFFIX);
  }

  finish(): FlatTree {
    const { subtree, token_tree: trees } = this.tree;
    this.childrenOf.forEach((children, entry) => {
      subtree[entry * 5 + 3] = trees.length;
      for (const child of children) trees.push(child);
      subtree[entry * 5 + 4] = trees.length;
    });
    return this.tree;
  }
}
