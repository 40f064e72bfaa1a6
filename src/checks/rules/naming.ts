/** The compiler's conventions for the case of names. */
import { addTo } from "../../base/collections";
import { oncePer } from "../../base/once";
import { wordsOfName } from "../../base/strings";
import type { Db } from "../../inputs/db";
import { type Body, type DefId, findAttr, isScopeComplete, itemData, moduleOf, parentOf } from "../../names";
import type { SyntaxNode } from "../../syntax";
import { type Part, type Report, type Site, namePart, siteOf } from "../report";

const CASES = {
  non_snake_case: {
    title: "a snake_case",
    fault: /\p{Lu}|__/u,
    spell: (words: string[]) => words.join("_").toLowerCase(),
  },
  non_camel_case_types: {
    title: "an UpperCamelCase",
    fault: /^\p{Ll}|__|\p{Cased}_|_\p{Cased}/u,
    spell: (words: string[]) => words.map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase()).join(""),
  },
  non_upper_case_globals: {
    title: "an UPPER_SNAKE_CASE",
    fault: /\p{Ll}/u,
    spell: (words: string[]) => words.join("_").toUpperCase(),
  },
};
type Case = keyof typeof CASES;

function checkName(name: string, noun: string, code: Case, site: Site, part: Part, reports: Report[]): void {
  const { title, fault, spell } = CASES[code];
  if (!fault.test(name)) return;
  const [, before, core, after] = /^(_*)(.*?)(_*)$/.exec(name) ?? [];
  if (!fault.test(core)) return;
  const conventional = before + spell(wordsOfName(core)) + after;
  const message = `${noun} \`${name}\` should have ${title} name, such as \`${conventional}\``;
  reports.push({ id: "incorrect-case", code, message, conventional, site, part });
}

const ITEMS: Readonly<Record<string, readonly [string, Case] | undefined>> = {
  fn: ["function", "non_snake_case"],
  module: ["module", "non_snake_case"],
  struct: ["struct", "non_camel_case_types"],
  union: ["union", "non_camel_case_types"],
  enum: ["enum", "non_camel_case_types"],
  variant: ["variant", "non_camel_case_types"],
  trait: ["trait", "non_camel_case_types"],
  typeAlias: ["type", "non_camel_case_types"],
  const: ["constant", "non_upper_case_globals"],
  static: ["static", "non_upper_case_globals"],
};

const ownName: Part = (node) => (node.parent?.kind === "ExternItemList" ? undefined : namePart(node));

/** The names that a list of fields or of generic parameters declares. */
const declaredIn = oncePer((list: SyntaxNode) => {
  const byText = new Map<string, SyntaxNode[]>();
  for (const it of list.children.flatMap(({ children }) => children))
    if (it.kind === "Name") addTo(byText, it.ident, it);
  return byText;
});

function childNamed(name: string, listOf: (node: SyntaxNode) => SyntaxNode | undefined): Part {
  return (node) => {
    const list = listOf(node);
    return list && declaredIn(list).get(name);
  };
}

export function checkItemNames(db: Db, def: DefId, reports: Report[]): void {
  const data = itemData(db, def);
  const site = siteOf(db, def);
  const parent = parentOf(db, def);
  const container = parent === undefined ? undefined : itemData(db, parent);
  const isForeign = [data, container].some((it) => it && /\bC\b/.test(findAttr(it, "repr")?.text ?? ""));
  // A name that a trait or the linker dictates is not the author's choice.
  const isDictated = (container?.kind === "impl" && container.trait) || findAttr(data, "no_mangle") || isForeign;
  const rule = ITEMS[data.kind];
  if (rule && !isDictated) checkName(data.name, ...rule, site, ownName, reports);

  for (const { name } of "fields" in data && data.shape === "record" && !isForeign ? data.fields : []) {
    const part = childNamed(name, (node) => ("fieldList" in node ? node.fieldList : undefined));
    checkName(name, "field", "non_snake_case", site, part, reports);
  }
  for (const { kind, name } of "generics" in data ? data.generics.params : []) {
    if (kind === "lifetime") continue;
    const part = childNamed(name, (node) => ("genericParamList" in node ? node.genericParamList : undefined));
    checkName(
      name,
      "parameter",
      kind === "type" ? "non_camel_case_types" : "non_upper_case_globals",
      site,
      part,
      reports,
    );
  }
}

/** A shorthand takes its name from the field. */
const bindingName: Part = (node) =>
  (node.parent?.kind === "RecordPatField" && !node.parent.nameRef) || node.closest("ExternItemList")
    ? undefined
    : namePart(node);

export function checkVariableNames(db: Db, { owner, bindings, exprs }: Body, reports: Report[]): void {
  const found: Report[] = [];
  for (const { name, patterns } of bindings) {
    checkName(name, "variable", "non_snake_case", { owner, at: { pat: patterns[0] } }, bindingName, found);
  }
  if (found.length === 0) return;
  // The name may be that of a constant which we cannot see.
  const blocks = exprs.flatMap((expr) => (expr.kind === "block" ? (expr.module ?? []) : []));
  if ([moduleOf(db, owner), ...blocks].every((module) => isScopeComplete(db, module))) reports.push(...found);
}
