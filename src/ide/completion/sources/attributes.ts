/** Inside `#[…]`: attribute names, derives, `cfg` options, lints and representations. */
import {
  type DefId,
  type MacroForm,
  crateOf,
  hasForm,
  hasScope,
  itemData,
  kindOf,
  sourceOf,
  splitPath,
} from "../../../names";
import { expansionsOf, resolveImportPath } from "../../../semantics";
import * as ast from "../../../syntax";
import { CFG_NAMES, CFG_VALUES, LINTS, REPRESENTATIONS, TOOL_LINTS, builtinAttributes } from "./attribute-names";
import { addImportableNames } from "./auto-import";
import { type Visit, visitNamesIn, visitNamesInScope } from "./paths";
import { Nearness } from "../display/relevance";
import { addItem } from "../display/render";
import type { Request } from "../request";

/** The standard derives that cannot stand without others. */
const DERIVE_GROUPS = [
  ["Clone", "Copy"],
  ["PartialEq", "Eq"],
  ["PartialEq", "PartialOrd"],
  ["PartialEq", "Eq", "PartialOrd", "Ord"],
];

interface Position {
  /** The path before the cursor's segment. */
  readonly qualifier: readonly string[];
  /** The word that takes the list which the cursor is in; undefined where a whole attribute stands. */
  readonly list: string | undefined;
  /** The words already in that list. */
  readonly siblings: ReadonlySet<string>;
  /** For a value, the name before its `=`. */
  readonly key: string | undefined;
}

function positionOf(token: ast.SyntaxToken): Position {
  let first = token;
  while (first.previousNonTrivia && /^::?$/.test(first.previousNonTrivia.text)) {
    first = first.previousNonTrivia;
    if (first.previousNonTrivia?.kind === "ident" || first.previousNonTrivia?.kind === "keyword")
      first = first.previousNonTrivia;
  }
  const { parent } = token;
  const before = first.previousNonTrivia;
  const opener = parent.kind === "TokenTree" && parent.text.startsWith("(") ? parent.firstToken : undefined;
  const name = opener?.previousNonTrivia?.text;
  const isAttribute = name === "unsafe" || (name === "cfg_attr" && before?.text === ",");
  return {
    qualifier: first === token ? [] : splitPath(parent.source.slice(first.start, token.start)).slice(0, -1),
    list: isAttribute ? undefined : name,
    siblings: new Set(
      opener ? parent.tokens().flatMap((other) => (other.start === token.start ? [] : other.text)) : [],
    ),
    key: before?.text === "=" ? before.previousNonTrivia?.text : undefined,
  };
}

function addNames(request: Request, names: Iterable<string>, { siblings }: Position): void {
  for (const name of new Set(names)) {
    if (!siblings.has(name)) request.add({ label: name, kind: "attribute", filter: name, score: Nearness.module });
  }
}

function addMacros(request: Request, form: MacroForm, { qualifier, siblings }: Position): void {
  const { db, sema, scope } = request;
  const isWanted = (def: DefId): boolean => hasForm(db, def, form);
  const visit: Visit = (def, name, nearness) => {
    if (kindOf(db, def) === "module") return addItem(request, def, name, { as: "name", nearness: Nearness.unlikely });
    // The prelude's attribute macros, such as `derive`, are among the built-in attributes.
    const isListed =
      form === "attribute" && qualifier.length === 0 && isWanted(def) && db.crate(crateOf(def)).origin === "std";
    if (isWanted(def) && !isListed && !siblings.has(name)) addItem(request, def, name, { as: "name", nearness });
  };
  if (qualifier.length === 0) {
    visitNamesInScope(request, visit);
    return addImportableNames(request, "use", isWanted);
  }
  const container = resolveImportPath(sema, scope.module, qualifier, true).at(0);
  if (container !== undefined && hasScope(db, container)) visitNamesIn(request, container, visit);
}

function completeDerive(request: Request, position: Position): void {
  addMacros(request, "derive", position);
  const groups = DERIVE_GROUPS.map((group) => group.filter((name) => !position.siblings.has(name)));
  for (const label of new Set(
    groups.flatMap((group) => (group.length > 1 && position.qualifier.length === 0 ? group.join(", ") : [])),
  )) {
    request.add({ label, kind: "macro", filter: label, score: Nearness.indirect });
  }
}

function helpersAround(request: Request, attr: ast.Attr): string[] {
  const adt = attr.closest(ast.isAdt);
  return (adt ? expansionsOf(request.sema, request.at(adt)) : []).flatMap((id) => {
    const source = sourceOf(request.db, id);
    const data = source.kind === "expansion" ? itemData(request.db, source.macro) : undefined;
    return (data?.kind === "macro" && data.helpers) || [];
  });
}

function completeAttributeName(request: Request, attr: ast.Attr, position: Position): void {
  if (!attr.isInner) addMacros(request, "attribute", position);
  if (position.qualifier.length > 0) return;
  const target = attr.parent;
  const isOnItem = target !== undefined && ast.isItem(target);
  const isLoose = !target || target.kind === "Error" || (!attr.isInner && target.kind === "SourceFile");
  const targets = attr.isInner ? ["crate"] : isLoose ? undefined : [target.kind, ...(isOnItem ? ["item"] : [])];
  const hasArguments = request.isFollowedBy(/^[(=]/);
  for (const { name, label, snippet } of builtinAttributes(targets)) {
    request.add({
      label,
      kind: "attribute",
      filter: name,
      score: Nearness.own,
      ...(hasArguments ? { text: name } : { snippet }),
    });
  }
  addNames(request, helpersAround(request, attr), position);
}

function completeCfg(request: Request, position: Position): void {
  const { key } = position;
  const atoms = request.db.crate(crateOf(request.scope.module)).cfg.map((atom) => atom.split("="));
  if (key === undefined)
    return addNames(request, [...CFG_NAMES, ...atoms.map(([name]) => name)], { ...position, siblings: new Set() });
  const quote = request.token.node.kind === "string" ? "" : '"';
  const values = [
    ...atoms.flatMap(([name, value]) => (name === key ? value : [])),
    ...(Object.hasOwn(CFG_VALUES, key) ? CFG_VALUES[key] : []),
  ];
  for (const value of new Set(values)) {
    request.add({
      label: value,
      kind: "attribute",
      filter: value,
      text: quote + value + quote,
      score: Nearness.module,
    });
  }
}

export function completeAttribute(request: Request, attr: ast.Attr): void {
  const position = positionOf(request.token.node);
  const { list, key, qualifier } = position;
  if (list !== undefined && /^(cfg|cfg_attr|all|any|not)$/.test(list)) return completeCfg(request, position);
  if (key !== undefined || request.token.node.kind === "string") return;
  if (list === undefined) return completeAttributeName(request, attr, position);
  if (list === "derive") return completeDerive(request, position);
  if (list === "repr") return addNames(request, REPRESENTATIONS, position);
  if (!/^(allow|warn|deny|forbid|expect)$/.test(list)) return;
  for (const [tool, lints] of Object.entries(TOOL_LINTS)) {
    if (qualifier.length === 0)
      addNames(
        request,
        lints.map((lint) => `${tool}::${lint}`),
        position,
      );
    else if (qualifier[0] === tool) addNames(request, lints, position);
  }
  if (qualifier.length === 0) addNames(request, LINTS, position);
}
