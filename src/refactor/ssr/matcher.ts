/** Compares one node with a pattern. Shape is compared first, since meaning takes inference. */
import { isKind } from "../../base/tags";
import type { TextRange } from "../../base/text";
import { itemData } from "../../names";
import { type Located, type Semantics, beside, classifyHere, exprAt } from "../../semantics";
import * as ast from "../../syntax";
import { tyData } from "../../types";
import { operatorsFor, isReborrow } from "../../ide/describe/adjustments";
import { type QueryPaths, isResolvable } from "./paths";
import { KINDS, type Query, placeholderAt } from "./query";

export interface Capture extends TextRange {
  /** Absent for a run of tokens in a macro's arguments. */
  readonly node?: ast.SyntaxNode;
  /** For a receiver that stands for an argument: the `&`, `&mut ` and `*` that the method call left unsaid. */
  adjustment?: string;
}

/** What matters of a node's own elements: no trivia, and no comma before a closing bracket. */
function significant(node: ast.SyntaxNode): ast.SyntaxElement[] {
  const elements = node.elements.filter((element) => !(element.isToken && element.isTrivia));
  const isTrailing = (index: number): boolean =>
    elements[index].text === "," && /^[)\]}>]$/.test(elements[index + 1]?.text ?? "");
  return elements.filter((_, index) => !isTrailing(index));
}

function withoutGroups(node: ast.SyntaxNode): ast.SyntaxNode {
  return isKind(node, "GroupExpr", "GroupPat", "GroupType") && node.children[0]
    ? withoutGroups(node.children[0])
    : node;
}

/** The text without spaces, comments and the marks that expansions add. */
export function essence(text: string): string {
  const lexer = new ast.Lexer();
  let kept = "";
  for (let start = 0; start < text.length;) {
    const end = lexer.read(text, start);
    if (lexer.kind !== "whitespace" && lexer.kind !== "comment")
      kept += text.slice(start, end).replace(/^[\x01\x02]$/, "");
    start = end;
  }
  return kept;
}

export class Matcher {
  private readonly captures = new Map<string, Capture>();
  private readonly checks: (() => boolean)[] = [];

  constructor(
    private readonly sema: Semantics,
    private readonly query: Query,
    private readonly paths: QueryPaths,
    private readonly code: Located,
  ) {}

  match(pattern: ast.SyntaxNode): ReadonlyMap<string, Capture> | undefined {
    return this.node(pattern, this.code.node) && this.checks.every((check) => check()) ? this.captures : undefined;
  }

  private capture(name: string, capture: Capture): boolean {
    const { node } = capture;
    const allowed = this.query.constraints
      .get(name)
      ?.every(({ kind, negated }) => !node || KINDS[kind](node) !== negated);
    const textOf = ({ start, end }: TextRange): string => essence(this.code.node.source.slice(start, end));
    const earlier = this.captures.get(name);
    if (!earlier) this.captures.set(name, capture);
    return allowed !== false && (!earlier || textOf(earlier) === textOf(capture));
  }

  private node(pattern: ast.SyntaxNode, written: ast.SyntaxNode): boolean {
    const code = withoutGroups(written);
    const name = placeholderAt(pattern);
    if (name !== undefined) {
      const sameSort = [ast.isExpr, ast.isType, ast.isPat].every((is) => is(pattern) === is(code));
      return sameSort && this.capture(name, { start: code.start, end: code.end, node: code });
    }
    if (pattern.kind === "CallExpr" && code.kind === "MethodCallExpr") return this.callAsMethod(pattern, code);
    if (pattern.kind === "MethodCallExpr" && code.kind === "CallExpr") return this.methodAsCall(pattern, code);
    if (pattern.kind !== code.kind) return false;
    if (pattern.kind === "Path" && code.kind === "Path" && isResolvable(pattern)) return this.path(pattern, code);
    if (pattern.kind === "RecordExprFieldList" && code.kind === "RecordExprFieldList")
      return this.fields(pattern, code);
    if (pattern.kind === "TokenTree") return this.tokens(significant(pattern), significant(code));
    return this.list(significant(pattern), significant(code));
  }

  private list(
    patterns: readonly (ast.SyntaxElement | undefined)[],
    codes: readonly (ast.SyntaxElement | undefined)[],
  ): boolean {
    return (
      patterns.length === codes.length &&
      patterns.every((pattern, index) => {
        const code = codes[index];
        if (!pattern || !code) return pattern === code;
        return pattern.isToken || code.isToken
          ? pattern.isToken === code.isToken && pattern.text === code.text
          : this.node(pattern, code);
      })
    );
  }

  private path(pattern: ast.Path, code: ast.Path): boolean {
    const argumentsOf = ({ segments }: ast.Path): readonly ast.SyntaxNode[] => segments.at(-1)?.children.slice(1) ?? [];
    this.checks.push(() => this.paths.matches(pattern, beside(this.code, code)));
    return this.list(argumentsOf(pattern), argumentsOf(code));
  }

  /** In any order, and a shorthand is its long form. */
  private fields(pattern: ast.RecordExprFieldList, code: ast.RecordExprFieldList): boolean {
    const nameOf = (field: ast.RecordExprField): string | undefined => (field.nameRef ?? field.expr)?.text;
    if (pattern.fields.some((field) => nameOf(field) === undefined || placeholderAt(field.nameRef ?? field))) {
      return this.list(significant(pattern), significant(code));
    }
    const values = pattern.fields.map((field) => code.fields.find((other) => nameOf(other) === nameOf(field))?.expr);
    const wanted = pattern.fields.map(({ expr }) => expr);
    return (
      pattern.fields.length === code.fields.length && this.list([...wanted, pattern.spread], [...values, code.spread])
    );
  }

  /** In a macro's arguments a placeholder takes everything up to the pattern's next token. */
  private tokens(patterns: readonly ast.SyntaxElement[], codes: readonly ast.SyntaxElement[]): boolean {
    let at = 0;
    const matched = patterns.every((pattern, index) => {
      const name = placeholderAt(pattern);
      if (name === undefined) return this.list([pattern], [codes[at++]]);
      const first = at;
      const next = patterns[index + 1];
      const stops = (code: ast.SyntaxElement): boolean =>
        code.text === "," || (code.isToken ? code.text === next.text : !next.isToken && at > first);
      while (at < codes.length - 1 && !stops(codes[at])) at++;
      if (at === first) return false;
      const range = { start: codes[first].start, end: codes[at - 1].end };
      const text = this.code.node.source.slice(range.start, range.end);
      const node = ast.tryParse(text, "expression")?.expr;
      return (
        this.query.constraints
          .get(name)
          ?.every(({ kind, negated }) => (node ? KINDS[kind](node) : kind === "tt") !== negated) !== false &&
        this.capture(name, range)
      );
    });
    return matched && at === codes.length;
  }

  /** `Type::method($a, $b)` against `a.method(b)`. */
  private callAsMethod(pattern: ast.CallExpr, code: ast.MethodCallExpr): boolean {
    const path = pattern.callee?.kind === "PathExpr" ? pattern.callee.path : undefined;
    const name = code.nameRef?.firstToken;
    const [first, ...rest] = pattern.argList?.args ?? [];
    if (!path || !first || !name || path.segments.length < 2 || path.segments.at(-1)?.nameRef?.text !== name.text)
      return false;
    // `Type::method(&$a)` says the borrow that the method call leaves unsaid.
    const borrow = first.kind === "RefExpr" && code.receiver?.kind !== "RefExpr" ? first : undefined;
    this.checks.push(() => {
      const [meaning] = classifyHere(this.sema, beside(this.code, name));
      const capture = this.captures.get(placeholderAt(borrow?.expr ?? first) ?? "");
      const adjustment = this.adjustmentOf(code.receiver);
      const said = borrow ? (borrow.isMut ? "&mut " : "&") : "";
      if (capture) capture.adjustment = adjustment.slice(said.length);
      return (
        adjustment.startsWith(said) &&
        meaning?.definition.kind === "def" &&
        this.paths.names(path, meaning.definition.def)
      );
    });
    const generics = [path.segments.at(-1)?.genericArgList, code.genericArgList];
    return this.list(
      [borrow?.expr ?? first, generics[0], ...rest],
      [code.receiver, generics[1], ...(code.argList?.args ?? [])],
    );
  }

  private adjustmentOf(receiver: ast.Expr | undefined): string {
    const found = receiver && exprAt(this.sema, beside(this.code, receiver));
    if (!found) return "";
    const { adjustments, exprTypes } = found.code.types;
    const operators = operatorsFor(adjustments.get(found.expr) ?? []);
    return isReborrow(operators) && tyData(exprTypes[found.expr]).kind === "ref" ? "" : operators;
  }

  /** `$a.method($b)` against `Type::method(a, b)`. */
  private methodAsCall(pattern: ast.MethodCallExpr, code: ast.CallExpr): boolean {
    const segment = code.callee?.kind === "PathExpr" ? code.callee.path?.segments.at(-1) : undefined;
    const name = segment?.nameRef?.firstToken;
    if (!segment || !name || name.text !== pattern.nameRef?.text) return false;
    this.checks.push(() => {
      const definition = classifyHere(this.sema, beside(this.code, name))[0]?.definition;
      const data = definition?.kind === "def" ? itemData(this.sema.db, definition.def) : undefined;
      return data?.kind === "fn" && data.hasSelf;
    });
    return this.list(
      [pattern.genericArgList, pattern.receiver, ...(pattern.argList?.args ?? [])],
      [segment.genericArgList, ...(code.argList?.args ?? [])],
    );
  }
}
