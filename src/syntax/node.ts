/**
 * The one class behind every syntax node, so that all code reading trees stays monomorphic.
 *
 * Only nodes are stored. A node's own tokens are the text between its children, lexed when first asked for.
 */
import type { TextRange } from "../base/text";
import type { Attr, NodeByKind, SyntaxKind, SyntaxNode } from "./generated/ast";
import { SCHEMA } from "./generated/schema";
import { type Edition, isKeyword } from "./keywords";
import { isItemList } from "./kinds";
import type { Bias, NodeBase, SyntaxElement, SyntaxProblem, SyntaxToken, TokenKind } from "./node-types";
import { Lexer, shebangEnd, skipTrivia } from "./scan";

const KINDS = SCHEMA.map(([kind]) => kind);
export const KIND_IDS = Object.fromEntries(KINDS.map((kind, id) => [kind, id])) as Record<SyntaxKind, number>;
export const NO_NODES: readonly never[] = [];

/** What the nodes of one tree share. */
export interface TreeContext {
  readonly text: string;
  readonly edition: Edition;
  /** What the parser had to repair, in the outline and in the bodies parsed so far. */
  readonly problems: SyntaxProblem[];
  /** Finds the children of an unparsed node. */
  expand(node: TreeNode): readonly TreeNode[];
}

const lexer = new Lexer();

export class TreeNode implements NodeBase {
  declare kind: SyntaxKind;
  declare kindId: number;
  declare start: number;
  declare end: number;
  declare up: TreeNode | undefined;
  declare readonly context: TreeContext;
  /** Undefined while the node is unparsed. */
  declare knownChildren: readonly TreeNode[] | undefined;
  declare private knownElements: readonly SyntaxElement[] | undefined;

  constructor(
    kindId: number,
    start: number,
    end: number,
    context: TreeContext,
    children: readonly TreeNode[] | undefined,
  ) {
    this.kind = KINDS[kindId];
    this.kindId = kindId;
    this.start = start;
    this.end = end;
    this.up = undefined;
    this.context = context;
    this.knownChildren = children;
    this.knownElements = undefined;
    if (children) for (const child of children) child.up = this;
  }

  /** The same object under its public type, whose fields `installFields` has put on the prototype. */
  get typed(): SyntaxNode {
    return this as unknown as SyntaxNode;
  }

  get nodes(): readonly TreeNode[] {
    if (this.knownChildren) return this.knownChildren;
    const children = this.context.expand(this);
    for (const child of children) child.up = this;
    return (this.knownChildren = children);
  }

  get isToken(): false {
    return false;
  }

  get text(): string {
    return this.context.text.slice(this.start, this.end);
  }

  get source(): string {
    return this.context.text;
  }

  get parent(): SyntaxNode | undefined {
    return this.up as SyntaxNode | undefined;
  }

  get root(): SyntaxNode {
    return this.up ? this.up.root : this.typed;
  }

  get children(): readonly SyntaxNode[] {
    return this.nodes as unknown as readonly SyntaxNode[];
  }

  get isUnparsed(): boolean {
    return this.knownChildren === undefined;
  }

  get elements(): readonly SyntaxElement[] {
    if (this.knownElements) return this.knownElements;
    const elements: SyntaxElement[] = [];
    let pos = this.start;
    for (const child of this.children) {
      this.lexGap(pos, child.start, elements);
      elements.push(child);
      pos = child.end;
    }
    this.lexGap(pos, this.end, elements);
    return (this.knownElements = elements);
  }

  private lexGap(pos: number, gapEnd: number, elements: SyntaxElement[]): void {
    const { text } = this.context;
    if (pos === 0 && this.kind === "SourceFile" && shebangEnd(text) > 0) {
      pos = shebangEnd(text);
      elements.push(new Token("comment", 0, pos, this.typed, 0));
    }
    while (pos < gapEnd) {
      const end = Math.min(lexer.read(text, pos), gapEnd);
      elements.push(new Token(this.tokenKind(lexer.kind, pos, end), pos, end, this.typed, elements.length));
      pos = end;
    }
  }

  private tokenKind(kind: TokenKind, start: number, end: number): TokenKind {
    if (this.kind === "NameRef" && kind === "float") return "int"; // The `0` of `t.0.1`.
    if (kind !== "ident" || this.kind === "Name" || this.kind === "NameRef") return kind;
    const word = this.context.text.slice(start, end);
    if (word === "_") return "punct";
    const isUnstructured = this.kind === "TokenTree" || this.kind === "Attr" || this.kind === "Error";
    return !isUnstructured || isKeyword(word, this.context.edition) ? "keyword" : "ident";
  }

  get attrs(): readonly Attr[] {
    const children = this.knownChildren;
    if (!children || children.length === 0 || children[0].kind !== "Attr" || !this.up) return NO_NODES;
    if (children[0].start !== this.start) return NO_NODES;
    const count = children.findIndex((child) => child.kind !== "Attr" || (child.typed as Attr).isInner);
    return (count < 0 ? this.children : this.children.slice(0, count)) as readonly Attr[];
  }

  get innerAttrs(): readonly Attr[] {
    const { text } = this.context;
    if (this.isUnparsed && text[skipTrivia(text, this.start + 1)] !== "#") return NO_NODES;
    const last = this.nodes.at(-1);
    if (last && this.up && (isItemList(last) || (this.kind === "Fn" && last.kind === "BlockExpr"))) {
      return last.innerAttrs;
    }
    return this.children.filter((child): child is Attr => child.kind === "Attr" && child.isInner);
  }

  get previousSibling(): SyntaxNode | undefined {
    const index = this.up ? indexIn(this.up.children, this.typed) : 0;
    return index > 0 ? this.up?.children[index - 1] : undefined;
  }

  get nextSibling(): SyntaxNode | undefined {
    return this.up?.children[indexIn(this.up.children, this.typed) + 1];
  }

  get firstToken(): SyntaxToken | undefined {
    return tokenFrom(this.elements, 0, 1);
  }

  get lastToken(): SyntaxToken | undefined {
    return tokenFrom(this.elements, this.elements.length - 1, -1);
  }

  ancestors(): SyntaxNode[] {
    const ancestors = [this.typed];
    for (let node = this.parent; node; node = node.parent) ancestors.push(node);
    return ancestors;
  }

  closest<K extends SyntaxKind>(...kinds: K[]): NodeByKind[K] | undefined;
  closest<T extends SyntaxNode>(guard: (node: SyntaxNode) => node is T): T | undefined;
  closest(...tests: (SyntaxKind | ((node: SyntaxNode) => boolean))[]): SyntaxNode | undefined {
    const [first] = tests;
    for (let node: SyntaxNode | undefined = this.typed; node; node = node.parent) {
      if (typeof first === "function" ? first(node) : tests.includes(node.kind)) return node;
    }
    return undefined;
  }

  descendants(): SyntaxNode[] {
    const found: SyntaxNode[] = [];
    this.walk((node) => void found.push(node));
    return found;
  }

  descendantsOfKind<K extends SyntaxKind>(kind: K): NodeByKind[K][] {
    const found: SyntaxNode[] = [];
    this.walk((node) => {
      if (node.kind === kind) found.push(node);
      return kind === "TokenTree" || (node.kind !== "TokenTree" && node.kind !== "Attr");
    });
    return found as NodeByKind[K][];
  }

  walk(enter: (node: SyntaxNode) => boolean | void): void {
    const pending = [this.typed];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (enter(node) === false) continue;
      const { children } = node;
      for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
    }
  }

  tokens(): SyntaxToken[] {
    const found: SyntaxToken[] = [];
    const pending: SyntaxElement[] = [this.typed];
    for (let element = pending.pop(); element; element = pending.pop()) {
      if (element.isToken) found.push(element);
      else for (let index = element.elements.length - 1; index >= 0; index--) pending.push(element.elements[index]);
    }
    return found;
  }

  token(text: string): SyntaxToken | undefined {
    return this.elements.find((element): element is SyntaxToken => element.isToken && element.text === text);
  }

  covering(range: TextRange): SyntaxNode {
    let node = this.typed;
    for (;;) {
      const { children } = node;
      const index = firstEndingAfter(children, range.start);
      // An empty range belongs to the node on its right, or failing that to the one on its left.
      const child = [children[index], children[index - 1]].find(
        (child) => child && child.start <= range.start && range.end <= child.end && child.start < child.end,
      );
      if (!child) return node;
      node = child;
    }
  }

  tokenAt(offset: number, bias: Bias = "right"): SyntaxToken | undefined {
    if (offset < this.start || offset > this.end) return undefined;
    const unit = offset === this.end || (bias === "left" && offset > this.start) ? offset - 1 : offset;
    let element: SyntaxElement | undefined = this.typed;
    while (element && !element.isToken) element = element.elements[firstEndingAfter(element.elements, unit)];
    return element;
  }

  tokensAt(offset: number): SyntaxToken[] {
    const left = this.tokenAt(offset, "left");
    const right = this.tokenAt(offset, "right");
    if (!left || !right) return [];
    return left === right ? [left] : [left, right];
  }
}

class Token implements SyntaxToken {
  constructor(
    readonly kind: TokenKind,
    readonly start: number,
    readonly end: number,
    readonly parent: SyntaxNode,
    private readonly index: number,
  ) {}

  get isToken(): true {
    return true;
  }

  get text(): string {
    return this.parent.source.slice(this.start, this.end);
  }

  get isTrivia(): boolean {
    return this.kind === "whitespace" || this.kind === "comment";
  }

  get previous(): SyntaxToken | undefined {
    return this.neighbour(-1);
  }

  get next(): SyntaxToken | undefined {
    return this.neighbour(1);
  }

  get previousNonTrivia(): SyntaxToken | undefined {
    let token = this.previous;
    while (token?.isTrivia) token = token.previous;
    return token;
  }

  get nextNonTrivia(): SyntaxToken | undefined {
    let token = this.next;
    while (token?.isTrivia) token = token.next;
    return token;
  }

  private neighbour(step: 1 | -1): SyntaxToken | undefined {
    let node = this.parent;
    let index = this.index;
    for (;;) {
      const token = tokenFrom(node.elements, index + step, step);
      if (token || !node.parent) return token;
      index = indexIn(node.parent.elements, node);
      node = node.parent;
    }
  }
}

function tokenFrom(elements: readonly SyntaxElement[], index: number, step: 1 | -1): SyntaxToken | undefined {
  for (; index >= 0 && index < elements.length; index += step) {
    const element = elements[index];
    const token = element.isToken ? element : step > 0 ? element.firstToken : element.lastToken;
    if (token) return token;
  }
  return undefined;
}

function firstEndingAfter(ranges: readonly TextRange[], offset: number): number {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle].end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

function indexIn(siblings: readonly SyntaxElement[], node: SyntaxNode): number {
  return siblings.indexOf(node, firstEndingAfter(siblings, node.end - 1));
}

export function untyped(node: SyntaxNode): TreeNode {
  return node as unknown as TreeNode;
}
