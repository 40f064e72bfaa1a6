/** What an assist is asked about: a selection in a file, and quick ways from its syntax to its meaning. */
import { type FilePath, type TextRange, encloses } from "../../base/text";
import type { Edition } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { type DefId, type ExprId, type PatId, type Scope, crateOf, rootModule } from "../../names";
import {
  type Code,
  type Definition,
  type Located,
  type Semantics,
  beside,
  classify,
  defAt,
  descendNode,
  exprAt,
  patAt,
  scopeAt,
  writtenSpan,
} from "../../semantics";
import * as ast from "../../syntax";
import { type TyId, hasUnknown, typeAsSource } from "../../types";
import { indentUnitOf } from "../edit";
import { importConfig } from "../../ide/imports";
import { coreItem, corePath } from "./common/core-items";
import type { AssistOptions } from "./define";

export class AssistContext {
  readonly db: Db;
  readonly text: string;
  /** The selection without the spaces at its ends; empty for a plain cursor. */
  readonly range: TextRange;
  /** The deepest nodes at the selection: two when a cursor stands between tokens, the right one first. */
  private readonly innermost: readonly ast.SyntaxNode[];

  constructor(
    readonly sema: Semantics,
    readonly file: FilePath,
    readonly root: Located<ast.Root>,
    selection: TextRange,
    readonly options: AssistOptions,
  ) {
    this.db = sema.db;
    this.text = root.node.source;
    const selected = this.text.slice(selection.start, selection.end);
    const start = selected.trim() === "" ? selection.start : selection.end - selected.trimStart().length;
    this.range = { start, end: start + selected.trim().length };
    const tokens = root.node.tokensAt(start).toReversed();
    const solid = tokens.filter((token) => !token.isTrivia);
    this.innermost = this.hasSelection
      ? [root.node.covering(this.range)]
      : (solid.length > 0 ? solid : tokens).map(({ parent }) => parent);
  }

  get hasSelection(): boolean {
    return this.range.start < this.range.end;
  }

  get edition(): Edition {
    return this.db.crate(crateOf(this.root.source)).edition;
  }

  get indentUnit(): string {
    return indentUnitOf(this.text);
  }

  /** A token with one of these texts that the cursor touches or the selection lies in. */
  tokenAtCursor(...texts: readonly string[]): ast.SyntaxToken | undefined {
    return this.root.node
      .tokensAt(this.range.start)
      .find((token) => texts.includes(token.text) && encloses(token, this.range));
  }

  /** The smallest node of one of these kinds around the selection. */
  nodeAtCursor<K extends ast.SyntaxKind>(...kinds: K[]): ast.NodeByKind[K] | undefined {
    const found = this.innermost.flatMap((node) => node.closest(...kinds) ?? []) as ast.NodeByKind[K][];
    return found.sort((a, b) => a.end - a.start - (b.end - b.start))[0];
  }

  /** The outermost expression that is exactly the selection. */
  get selectedExpr(): ast.Expr | undefined {
    const { start, end } = this.range;
    return this.innermost[0]
      ?.ancestors()
      .findLast((node): node is ast.Expr => ast.isExpr(node) && node.start === start && node.end === end);
  }

  /** A node of this file where it has its meaning, which under an attribute macro is in the expansion. */
  located<Node extends ast.SyntaxNode>(node: Node): Located<Node> {
    return descendNode(this.sema, beside(this.root, node))[0];
  }

  scopeAt(node: ast.SyntaxNode): Scope {
    return scopeAt(this.sema, this.located(node));
  }

  defOf(node: ast.Item | ast.Variant): DefId | undefined {
    return defAt(this.sema, this.located(node));
  }

  exprOf(node: ast.Expr): { code: Code; expr: ExprId } | undefined {
    return exprAt(this.sema, this.located(node));
  }

  patOf(node: ast.Pat | ast.SelfParam): { code: Code; pat: PatId } | undefined {
    return patAt(this.sema, this.located(node));
  }

  /** Where the user wrote an expression of a body in this file, also if that is in a macro's arguments. */
  rangeOfExpr(code: Code, expr: ExprId): TextRange | undefined {
    const span = writtenSpan(this.db, code.map.exprs[expr]);
    return span?.file === this.file ? span : undefined;
  }

  /** Before adjustments. Undefined unless all of it is known. */
  typeOf(node: ast.Expr): TyId | undefined {
    const found = this.exprOf(node);
    const type = found?.code.types.exprTypes[found.expr];
    return type === undefined || hasUnknown(type) ? undefined : type;
  }

  /** The type as it can be written at `place`, if it can be. */
  typeText(type: TyId, place: ast.SyntaxNode): string | undefined {
    return typeAsSource(this.db, type, this.scopeAt(place).module);
  }

  /** `path` counts from `core`, as in `fmt::Debug`. */
  coreItem(path: string): DefId | undefined {
    return coreItem(this.db, rootModule(crateOf(this.root.source)), path);
  }

  /** How an item of `core` is written at `place`, in the style of the user's settings. */
  corePath(path: string, place: ast.SyntaxNode): string {
    return corePath(this.db, this.scopeAt(place).module, path, importConfig(this.options.settings));
  }

  /** What a name, or the last segment of a path, stands for. */
  definitionOf(node: ast.Name | ast.NameRef | ast.Lifetime | ast.Path): Definition | undefined {
    const token = (node.kind === "Path" ? node.segments.at(-1)?.nameRef : node)?.firstToken;
    return token && classify(this.sema, beside(this.root, token))[0]?.definition;
  }
}
