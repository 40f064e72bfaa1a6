/** Fills the template for each match, those inside a placeholder of another first. */
import { indentationAt } from "../../base/lines";
import { type TextRange, encloses } from "../../base/text";
import { type Semantics, scopeAt } from "../../semantics";
import * as ast from "../../syntax";
import { type Piece, type Substitution, copied, fitted, fittedInto, insertion } from "../edit";
import type { Capture } from "./matcher";
import type { QueryPaths } from "./paths";
import { placeholderAt } from "./query";
import type { Match } from "./search";

export class Replacer {
  /** `matches` are in order, outer ones first. */
  constructor(
    private readonly sema: Semantics,
    private readonly paths: QueryPaths,
    private readonly text: string,
    private readonly matches: readonly Match[],
  ) {}

  /** For the outermost matches within a range. */
  substitutionsIn(range: TextRange, around?: Match): Substitution[] {
    const outermost: Match[] = [];
    for (const match of this.matches) {
      const isInside = encloses(range, match) && !(around && encloses(match, around));
      if (isInside && match.start >= (outermost.at(-1)?.end ?? 0)) outermost.push(match);
    }
    return outermost.map((match) => ({ range: match, with: this.replacementOf(match, range) }));
  }

  private replacementOf(match: Match, within: TextRange): Piece {
    const { template } = match.reading;
    if (!template) return this.text.slice(match.start, match.end);
    const scope = scopeAt(this.sema, match.at);
    const substitutions: Substitution[] = [];
    for (const token of template.tokens()) {
      const capture = match.captures.get(placeholderAt(token) ?? "");
      if (capture) substitutions.push({ range: token, with: this.filling(capture, token, match) });
    }
    for (const path of template.descendantsOfKind("Path")) {
      const respelling = this.paths.respelling(path, scope);
      const end = path.segments.at(-1)?.nameRef?.end;
      if (respelling !== undefined && end !== undefined)
        substitutions.push({ range: { start: path.start, end }, with: respelling });
    }
    const lineBreaks = [...template.text.matchAll(/\n/g)].map(({ index }) => template.start + index + 1);
    substitutions.push(...lineBreaks.map((at) => insertion(at, indentationAt(this.text, match.start))));
    const filled = copied(template.source, template, substitutions).text;
    const { node } = match.at;
    const isShorthand =
      (node.kind === "Path" ? node.parent : node)?.parent?.kind === "RecordExprField" &&
      node.parent?.closest("RecordExprField")?.text === node.text;
    if (isShorthand) return `${node.text}: ${filled}`;
    // A match that is a whole placeholder is fitted to its place in the outer template.
    return ast.isExpr(node) && !encloses(match, within) ? fitted(filled, node) : filled;
  }

  private filling(capture: Capture, token: ast.SyntaxToken, match: Match): Piece {
    const content = copied(this.text, capture, this.substitutionsIn(capture, match));
    const place = token.parent
      .ancestors()
      .findLast((node) => node.start === token.start && node.end === token.end && ast.isExpr(node));
    if (!place || (capture.node && !ast.isExpr(capture.node))) return content;
    const isReceiver = place.parent?.kind === "MethodCallExpr" || place.parent?.kind === "FieldExpr";
    return fitted(capture.adjustment && !isReceiver ? [capture.adjustment, fittedInto(content, "&X")] : content, place);
  }
}
