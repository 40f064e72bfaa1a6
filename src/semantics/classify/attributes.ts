/** What a name inside an attribute means: an attribute macro, a derive, a derive's helper, or a module before one. */
import { touches } from "../../base/text";
import {
  type DefId,
  type MacroForm,
  finishedWorld,
  itemData,
  resolveMacroByPath,
  sourceOf,
  splitPath,
} from "../../names";
import * as ast from "../../syntax";
import { scopeAt } from "../context";
import { type Meaning, usesOf, usesOfDefs } from "../definition";
import { expansionsOf } from "../descend";
import { type Located, type Semantics, beside } from "../semantics";
import { resolveImportPath } from "./paths";

function isPathPart(token: ast.SyntaxToken | undefined): token is ast.SyntaxToken {
  return token !== undefined && (token.kind === "ident" || token.kind === "keyword" || /^::?$/.test(token.text));
}

/** The word before the list that the token is in, such as `derive`; undefined directly inside the brackets. */
function listNameOf(token: ast.SyntaxToken, attr: ast.Attr): { name: string; token: ast.SyntaxToken } | undefined {
  const list = token.parent.closest("TokenTree");
  const before = list?.text[0] === "(" && touches(attr, list.start) ? list.firstToken?.previousNonTrivia : undefined;
  return before && { name: before.text, token: before };
}

/** Whether the token starts a whole attribute: at the top, or in a `cfg_attr` after its predicate. */
function isAttributePosition(first: ast.SyntaxToken, attr: ast.Attr): boolean {
  const list = listNameOf(first, attr);
  if (!list) return first.previousNonTrivia?.text === "[";
  const follows = first.previousNonTrivia?.text;
  const isNested = list.name === "unsafe" || (list.name === "cfg_attr" && follows === ",");
  return isNested && isAttributePosition(list.token, attr);
}

function helperOwner(sema: Semantics, attr: Located<ast.Attr>, name: string): DefId | undefined {
  const adt = attr.node.closest(ast.isAdt);
  for (const id of adt ? expansionsOf(sema, beside(attr, adt)) : []) {
    const source = sourceOf(sema.db, id);
    const data = source.kind === "expansion" ? itemData(sema.db, source.macro) : undefined;
    if (source.kind === "expansion" && data?.kind === "macro" && data.helpers?.includes(name)) return source.macro;
  }
  return undefined;
}

export function classifyInAttribute(sema: Semantics, located: Located<ast.SyntaxToken>, node: ast.Attr): Meaning[] {
  const { node: token } = located;
  let first = token;
  while (isPathPart(first.previousNonTrivia)) first = first.previousNonTrivia;
  const list = listNameOf(first, node);
  let form: MacroForm;
  if (isAttributePosition(first, node)) form = "attribute";
  else if (list && /^derive(_const)?$/.test(list.name) && isAttributePosition(list.token, node)) form = "derive";
  else return [];

  const attr = beside(located, node);
  const { module } = scopeAt(sema, attr);
  const path = splitPath(node.source.slice(first.start, token.end));
  if (token.nextNonTrivia?.text.startsWith(":")) return usesOfDefs(...resolveImportPath(sema, module, path, true));
  const owner = form === "attribute" && path.length === 1 ? helperOwner(sema, attr, path[0]) : undefined;
  if (owner !== undefined) return usesOf({ kind: "helperAttribute", owner, name: path[0] });
  return usesOfDefs(resolveMacroByPath(finishedWorld(sema.db), module, path, form));
}
