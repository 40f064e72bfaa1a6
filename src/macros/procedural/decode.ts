/** Turns a proc macro's reply into text, giving each token the origin that its span names. */
import type { FlatTree } from "../../inputs/host";
import type { Expansion } from "../expansion";
import { From, Output } from "../output";
import { Kind, isOpen, isVisibleOpen } from "../tokens/kinds";
import type { Tokens } from "../tokens/tokens";
import { tokenOfSpan } from "./encode";
import { CLOSERS, OPENERS, Span, Tag, literalText } from "./flat-tree";

/** `sources` are the tokens of the input and of the attribute, in the order of `From`. */
export function decode(tree: FlatTree, sources: readonly (Tokens | undefined)[]): Expansion {
  const decoder = new Decoder(tree, sources);
  if (tree.subtree.length > 0) decoder.run();
  return decoder.output.finish();
}

interface OpenGroup {
  readonly entry: number;
  next: number;
  readonly closer: string;
}

class Decoder {
  readonly output = new Output();
  private isJoint = true;

  constructor(
    private readonly tree: FlatTree,
    private readonly sources: readonly (Tokens | undefined)[],
  ) {}

  run(): void {
    const { subtree, token_tree: trees, literal, punct, ident, text } = this.tree;
    const groups = [this.open(0)];
    for (let group = groups.at(-1); group && !this.output.isOverLimit; group = groups.at(-1)) {
      const end = subtree[group.entry * 5 + 4];
      if (!(group.next < end)) {
        this.write(group.closer, subtree[group.entry * 5 + 1]);
        groups.pop();
        continue;
      }
      const entry = trees[group.next] >>> 2;
      switch (trees[group.next++] & 3) {
        case Tag.Subtree:
          if (entry > group.entry) groups.push(this.open(entry));
          break;
        case Tag.Literal:
          this.write(literalText(this.tree, entry), literal[entry * 4]);
          break;
        case Tag.Ident:
          this.write(this.identifier(entry), ident[entry * 3]);
          break;
        case Tag.Punct: {
          const char = String.fromCharCode(punct[entry * 3 + 1]);
          if (char === "'" && group.next < end && (trees[group.next] & 3) === Tag.Ident) {
            const name = trees[group.next++] >>> 2;
            this.write(`'${text[ident[name * 3 + 1]]}`, ident[name * 3]);
          } else {
            // A slash that joined a slash or a star would start a comment.
            const opensComment = char === "/" && this.punctAt(group.next, end) !== Kind.Equals;
            this.write(char, punct[entry * 3]);
            this.isJoint ||= punct[entry * 3 + 2] === 1 && !opensComment && this.punctAt(group.next, end) !== Kind.None;
          }
        }
      }
    }
  }

  private punctAt(position: number, end: number): Kind {
    const child = this.tree.token_tree[position];
    return position < end && (child & 3) === Tag.Punct ? this.tree.punct[(child >>> 2) * 3 + 1] : Kind.None;
  }

  private open(entry: number): OpenGroup {
    const { subtree } = this.tree;
    const [span, delimiter, next] = [subtree[entry * 5], subtree[entry * 5 + 2], subtree[entry * 5 + 3]];
    // Of the invisible groups, only those that came from the input are known to hold a whole fragment.
    const source = delimiter === 0 ? this.sourceOf(span) : undefined;
    const kind = source?.tokens.kind(source.index) ?? Kind.None;
    const isFragment = source !== undefined && isOpen(kind) && !isVisibleOpen(kind);
    const opener = isFragment ? source.tokens.text(source.index) : OPENERS[delimiter];
    this.write(opener, span);
    if (opener !== "" && opener !== "{") this.isJoint = true;
    return { entry, next, closer: isFragment ? String.fromCharCode(kind + 1) : CLOSERS[delimiter] };
  }

  private identifier(entry: number): string {
    const { ident, text } = this.tree;
    const name = text[ident[entry * 3 + 1]];
    if (name !== "$crate") return ident[entry * 3 + 2] === 1 ? `r#${name}` : name;
    const source = this.sourceOf(ident[entry * 3]);
    const own = source?.tokens.text(source.index);
    if (own?.startsWith("$crate#")) return own;
    // The macro gave it another span. Inputs that name two crates this way are too rare to tell apart.
    return /\$crate#\w+/.exec(this.sources.map((tokens) => tokens?.source).join(" "))?.[0] ?? "crate";
  }

  private sourceOf(span: number): { tokens: Tokens; index: number; from: From } | undefined {
    if (span < Span.FirstToken) return undefined;
    const { index, from } = tokenOfSpan(span);
    const tokens = this.sources[from];
    return tokens && index < tokens.count ? { tokens, index, from } : undefined;
  }

  private write(piece: string, span: number): void {
    if (piece === "" || span === Span.Repair) return;
    const { output } = this;
    if (this.isJoint) output.glue();
    else if (!/^[,;)\]]/.test(piece)) output.space();
    this.isJoint = false;
    const source = this.sourceOf(span);
    if (source)
      output.writeFrom(piece, source.from, source.tokens.start(source.index), source.tokens.end(source.index));
    else if (span === Span.DefSite || span === Span.MixedSite) output.writeFrom(piece, From.Definition, 0, 0);
    else output.write(piece);
  }
}
