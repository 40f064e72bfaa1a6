/** Intra-doc links: what `[Vec::push]` or `[text](struct@Foo)` names. */
import type { TextRange } from "../../base/text";
import {
  type DefId,
  type Scope,
  finishedWorld,
  indexOf,
  itemData,
  kindOf,
  moduleOf,
  resolveMacroByPath,
  scopeOf,
  simplePath,
  splitPath,
} from "../../names";
import {
  type Definition,
  type Located,
  type Semantics,
  beside,
  classifyLoweredPath,
  contextOf,
  defAt,
  descendNode,
  resolveImportPath,
} from "../../semantics";
import * as ast from "../../syntax";
import { selfTypeItem } from "./declaration";

export interface DocPath {
  readonly segments: readonly string[];
  /** What a prefix such as `fn@` or a suffix such as `!` asks for. */
  readonly namespace: "type" | "value" | "macro" | "field" | "primitive" | undefined;
  /** With its `#`, or empty. */
  readonly fragment: string;
}

const DISAMBIGUATORS: readonly (readonly [RegExp, DocPath["namespace"]])[] = [
  [/^(struct|enum|trait|union|mod|module|type|tyalias|typealias|variant)$/, "type"],
  [/^(fn|function|method|tymethod|const|constant|static|value)$/, "value"],
  [/^(macro|derive)$/, "macro"],
  [/^(prim|primitive)$/, "primitive"],
  [/^field$/, "field"],
];
const PATH = String.raw`(?:::)?(?:r#)?[\p{ID_Start}_]\p{ID_Continue}*(?:::(?:r#)?\p{ID_Continue}+)*`;
const SUFFIX = String.raw`!(?:\(\)|\[\]|\{\})?|\(\)`;
const LINK = new RegExp(String.raw`^(?:(\w+)@)?(${PATH})(${SUFFIX})?(#.*)?$`, "u");

/** Undefined for a link that is no path, such as a URL. */
export function parseDocPath(link: string): DocPath | undefined {
  const match = LINK.exec(
    link
      .replaceAll("`", "")
      .replace(/(::)?<.*>/, "")
      .trim(),
  );
  if (!match) return undefined;
  const [, prefix = "", path, suffix, fragment = ""] = match;
  const implied = suffix === undefined ? undefined : suffix === "()" ? "value" : "macro";
  return {
    segments: splitPath(path),
    namespace: DISAMBIGUATORS.find(([words]) => words.test(prefix))?.[1] ?? implied,
    fragment,
  };
}

function resolveIn(
  sema: Semantics,
  scope: Scope,
  segments: readonly string[],
  wanted: DocPath["namespace"],
): Definition | undefined {
  const { db } = sema;
  const global = segments[0] === "::";
  const path = global ? { ...simplePath(...segments.slice(1)), global } : simplePath(...segments);
  for (const namespace of ["type", "value"] as const) {
    const found =
      (wanted ?? namespace) === namespace
        ? classifyLoweredPath(sema, scope, path, namespace)[0]?.definition
        : undefined;
    if (found) return found.kind === "selfType" ? { kind: "def", def: selfTypeItem(db, found.owner) } : found;
  }
  if ((wanted ?? "macro") === "macro") {
    const macro =
      resolveImportPath(sema, scope.module, segments, false).find((def) => kindOf(db, def) === "macro") ??
      resolveMacroByPath(finishedWorld(db), scope.module, segments, "call");
    if (macro !== undefined) return { kind: "def", def: macro };
  }
  const owner = segments.length > (global ? 2 : 1) ? resolveIn(sema, scope, segments.slice(0, -1), "type") : undefined;
  const data = owner?.kind === "def" ? itemData(db, owner.def) : undefined;
  const index = data && "fields" in data ? data.fields.findIndex(({ name }) => name === segments.at(-1)) : -1;
  return owner?.kind === "def" && index >= 0 ? { kind: "field", owner: owner.def, index } : undefined;
}

/** `owner` is the item that the documentation is on. */
export function resolveDocPath(
  sema: Semantics,
  owner: DefId,
  { segments, namespace }: DocPath,
): Definition | undefined {
  const { db } = sema;
  if (namespace === "primitive") {
    const path = ["core", "primitive", ...segments];
    return resolveIn(sema, scopeOf(db, owner), path, undefined);
  }
  const found = resolveIn(sema, scopeOf(db, owner), segments, namespace);
  // The comments above a `mod` speak from outside it.
  const isInnerModule = kindOf(db, owner) === "module" && indexOf(owner) !== 0;
  return found ?? (isInnerModule ? resolveIn(sema, { module: moduleOf(db, owner) }, segments, namespace) : undefined);
}

export interface DocLink extends TextRange {
  readonly path: DocPath;
}

const WRITTEN_LINK = /\[((?:[^[\]\n]|\[\])+)\](?:\(([^\s()]+(?:\(\))?)\)|\[([^[\]\n]+)\]|: *(\S+))?/g;

/** The links to paths in one doc comment. */
export function docLinksIn(comment: ast.SyntaxToken): DocLink[] {
  return [...comment.text.matchAll(WRITTEN_LINK)].flatMap((match) => {
    const isInCode = comment.text.slice(0, match.index).split("`").length % 2 === 0;
    const path = isInCode ? undefined : parseDocPath(match[2] ?? match[3] ?? match[4] ?? match[1]);
    const start = comment.start + match.index;
    return path ? [{ start, end: start + match[0].length, path }] : [];
  });
}

/** The item that a doc comment is on, or the nearest one around it. Undefined for any other token. */
export function documentedItem(sema: Semantics, comment: Located<ast.SyntaxToken>): DefId | undefined {
  const { node: token } = comment;
  const style = token.kind === "comment" ? ast.docStyle(token.parent.source, token.start) : undefined;
  if (style !== "outer" && style !== "inner") return undefined;
  const near =
    style === "outer" ? (token.parent.children.find(({ start }) => start >= token.end) ?? token.parent) : token.parent;
  const item = near.ancestors().find((node) => node.kind === "Variant" || ast.isItem(node));
  const def = item && defAt(sema, descendNode(sema, beside(comment, item))[0]);
  return def ?? contextOf(sema, beside(comment, near)).container;
}

export function docLinkAt(
  sema: Semantics,
  comment: Located<ast.SyntaxToken>,
  offset: number,
): { range: TextRange; definition: Definition } | undefined {
  const link =
    comment.node.kind === "comment"
      ? docLinksIn(comment.node).find(({ start, end }) => start <= offset && offset < end)
      : undefined;
  const owner = link && documentedItem(sema, comment);
  const definition = link && owner !== undefined ? resolveDocPath(sema, owner, link.path) : undefined;
  return link && definition && { range: { start: link.start, end: link.end }, definition };
}
