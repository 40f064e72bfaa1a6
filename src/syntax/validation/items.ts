/** What the grammar lets through in items. */
import type { Fn, Item, SyntaxKind, SyntaxNode } from "../generated/ast";
import type { Edition } from "../keywords";
import type { SyntaxElement } from "../node-types";
import type { LateReport, Report } from "./report";

/** In the order in which they must be written. */
const QUALIFIERS: Partial<Record<SyntaxKind, readonly string[]>> = {
  Fn: ["default", "final", "const", "async", "gen", "unsafe", "safe", "extern"],
  Const: ["default", "final"],
  TypeAlias: ["default", "final"],
  Static: ["unsafe", "safe"],
  Trait: ["const", "unsafe", "auto"],
  TraitAlias: ["const"],
  Impl: ["default", "const", "unsafe"],
  Module: ["unsafe"],
  ExternBlock: ["unsafe", "extern"],
};
const ANY_QUALIFIER = new Set(["pub", "default", "final", "const", "async", "gen", "unsafe", "safe", "auto", "extern"]);
const ASSOCIATED = new Set<SyntaxKind>(["Fn", "Const", "TypeAlias", "MacroCall"]);
const FOREIGN = new Set<SyntaxKind>(["Fn", "Static", "TypeAlias", "MacroCall"]);

function qualifierOf(element: SyntaxElement): string {
  return element.kind === "Visibility"
    ? "pub"
    : element.kind === "Abi"
      ? "extern"
      : element.isToken
        ? element.text
        : "";
}

function checkQualifiers(item: Item, report: Report): void {
  const allowed = ["pub", ...(QUALIFIERS[item.kind] ?? [])];
  const written: SyntaxElement[] = [];
  for (const element of item.elements) {
    if (element.isToken ? element.isTrivia : element.kind === "Attr" || element.kind === "Error") continue;
    if (!ANY_QUALIFIER.has(qualifierOf(element))) break;
    written.push(element);
  }
  if (item.kind === "Const" || item.kind === "ExternCrate") written.pop(); // That is the item's own keyword.
  let previous = "";
  for (const element of written) {
    const word = qualifierOf(element);
    if (!allowed.includes(word)) report(element, `\`${word}\` is not allowed on this kind of item`);
    else if (word === previous) report(element, `\`${word}\` is written twice`);
    else if (allowed.indexOf(word) < allowed.indexOf(previous))
      report(element, `\`${word}\` must come before \`${previous}\``);
    previous = word;
  }
}

function checkParams(
  fn: Fn,
  owner: SyntaxNode | undefined,
  edition: Edition,
  report: Report,
  lateReport: Report,
): void {
  const { selfParam, params = [] } = fn.paramList ?? {};
  if (selfParam && params.length > 0 && params[0].start < selfParam.start)
    report(selfParam, "`self` must be the first parameter");
  else if (selfParam && owner?.kind !== "Impl" && owner?.kind !== "Trait") {
    lateReport(selfParam, "only a function in an `impl` or a trait can take `self`");
  }
  if (edition === 2015 && (owner?.kind === "Trait" || fn.parent?.kind === "MacroItems")) return;
  for (const param of params) {
    if (param.type && param.children.every((child) => child === param.type || child.kind === "Attr")) {
      report(param, "expected `name: Type`");
    }
  }
}

function missingPart(item: Item, owner: SyntaxNode | undefined): string | undefined {
  const isDeclaration = owner?.kind === "Trait" || owner?.kind === "ExternBlock";
  switch (item.kind) {
    case "Fn":
      return item.body || isDeclaration ? undefined : "expected a body for this function";
    case "Const":
    case "Static":
      if (!item.token(":")) return "expected `:` and a type";
      return item.token("=") || isDeclaration ? undefined : "expected `=` and a value";
    case "TypeAlias":
      return item.token("=") || isDeclaration ? undefined : "expected `=` and a type";
    default:
      return undefined;
  }
}

export function checkItem(item: Item, edition: Edition, report: Report, reportLate: LateReport): void {
  if (item.kind === "MacroCall") return;
  const list = item.parent;
  const owner = list?.kind === "AssocItemList" || list?.kind === "ExternItemList" ? list.parent : undefined;
  const head = ("name" in item ? item.name : undefined) ?? item.firstToken ?? item;
  // An expansion does not know whether its items go into a trait, an impl or a module.
  const lateReport: Report = (range, message) =>
    void (item.root.kind === "SourceFile" && reportLate(item, range, message));
  checkQualifiers(item, report);
  if (item.kind === "Fn") checkParams(item, owner, edition, report, lateReport);
  if (list?.kind === "AssocItemList" && !ASSOCIATED.has(item.kind)) {
    report(head, "an `impl` or a trait holds only functions, constants and types");
  } else if (list?.kind === "ExternItemList" && !FOREIGN.has(item.kind)) {
    report(head, "an `extern` block holds only functions, statics and types");
  }

  const missing = missingPart(item, owner);
  // An item that lacks its `;` has been reported as unfinished already.
  if (missing && item.source[item.end - 1] === ";") lateReport(head, missing);
  if (item.kind === "Fn" && item.body && owner?.kind === "ExternBlock") {
    lateReport(head, "a function in an `extern` block cannot have a body");
  }
  if (item.kind === "Impl" && item.isNegative && !item.token("for"))
    lateReport(head, "only a trait's `impl` can be negative");
  const visibility = item.kind === "ExternBlock" ? undefined : item.visibility;
  if (visibility && (owner?.kind === "Trait" || (owner?.kind === "Impl" && owner.trait))) {
    lateReport(visibility, "the items of a trait share its visibility and cannot have their own");
  } else if (visibility && item.kind === "Impl") lateReport(visibility, "an `impl` cannot have a visibility");
}

export function checkItemList(list: SyntaxNode, report: Report): void {
  for (const element of list.elements) {
    if (element.kind === "punct" && element.text === ";") report(element, "expected an item, found `;`");
  }
}
