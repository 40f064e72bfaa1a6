/** Inlay hints. Code in a macro's arguments is hinted from the expansion, wherever the user wrote all that a hint is about. */
import { getOrAdd } from "../../base/collections";
import type { FileRange, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import { type SourceId, sourceOf } from "../../names";
import { Semantics, expansionsOf, replacementOf } from "../../semantics";
import * as ast from "../../syntax";
import { hintAdjustments } from "./adjustments";
import { hintCaptures } from "./captures";
import { hintClosingBrace } from "./closing-braces";
import { Hints, type InlayHint, type InlayHintOptions } from "./hint";
import { hintElidedLifetimes, hintStaticLifetime } from "./lifetimes";
import { hintBindingMode, hintDiscriminants, hintExclusiveRange } from "./notation";
import { hintOwnership } from "./ownership";
import { hintArguments, hintGenericArguments } from "./parameters";
import { hintBindingType, hintChain, hintClosureReturn, hintPlaceholder } from "./value-types";

export type { InlayHint, InlayHintOptions } from "./hint";

function hintNode(hints: Hints, node: ast.SyntaxNode): void {
  if (ast.isExpr(node)) {
    hintAdjustments(hints, node);
    hintChain(hints, node);
  } else if (ast.isPat(node)) {
    hintBindingMode(hints, node);
  }
  switch (node.kind) {
    case "IdentPat":
      return hintBindingType(hints, node);
    case "InferType":
      return hintPlaceholder(hints, node);
    case "ClosureExpr":
      hintCaptures(hints, node);
      return hintClosureReturn(hints, node);
    case "CallExpr":
    case "MethodCallExpr":
      return hintArguments(hints, node);
    case "GenericArgList":
      return hintGenericArguments(hints, node);
    case "Fn":
      hintOwnership(hints, node);
      return hintElidedLifetimes(hints, node);
    case "Const":
    case "Static":
      hintOwnership(hints, node);
      return hintStaticLifetime(hints, node);
    case "Enum":
      return hintDiscriminants(hints, node);
    case "RangeExpr":
    case "RangePat":
      return hintExclusiveRange(hints, node);
    default:
  }
}

function expansionToEnter(hints: Hints, item: ast.Item): SourceId | undefined {
  const located = hints.at(item);
  const id = item.kind === "MacroCall" ? expansionsOf(hints.sema, located).at(-1) : replacementOf(hints.sema, located);
  return id !== undefined && sourceOf(hints.db, id).kind === "expansion" ? id : undefined;
}

/** Each list is about one node, so that a node which a macro copies many times is hinted once. */
function collect(hints: Hints, range: TextRange | undefined, groups: Map<string, InlayHint[]>): void {
  const { sema, options, file } = hints;
  sema.root(hints.source).walk((node) => {
    if (node.kind === "Attr" || node.kind === "TokenTree" || node.kind === "Use") return false;
    if (range && (node.end < range.start || node.start > range.end)) return false;
    const expansion = ast.isItem(node) ? expansionToEnter(hints, node) : undefined;
    if (expansion === undefined) hintNode(hints, node);
    if (expansion === undefined || node.kind === "MacroCall") hintClosingBrace(hints, node);
    if (hints.all.length > 0) {
      const group = hints.all.splice(0);
      getOrAdd(groups, `${node.kind} ${hints.written(node)?.end} ${group[0].offset}`, () => group);
    }
    if (expansion !== undefined) collect(new Hints(sema, options, file, expansion), undefined, groups);
    return expansion === undefined;
  });
}

export function inlayHints(db: Db, range: FileRange, options: InlayHintOptions): InlayHint[] {
  const sema = new Semantics(db);
  const root = sema.file(range.file);
  if (!root) return [];
  const groups = new Map<string, InlayHint[]>();
  collect(new Hints(sema, options, { ...root, path: range.file }, root.source), range, groups);
  return [...groups.values()]
    .flat()
    .filter(({ offset }) => range.start <= offset && offset <= range.end)
    .sort((a, b) => a.offset - b.offset);
}
