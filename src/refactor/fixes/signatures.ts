/** Fixes for an item's signature. */
import { isKind } from "../../base/tags";
import { type ChosenNames, canOverride, implItemHeader } from "../../ide/describe/impl-item";
import { type FnData, type ItemData, itemData, parentOf } from "../../names";
import { traitItemOf } from "../../semantics";
import type * as ast from "../../syntax";
import { defineFix } from "./define";

/** Generic parameters keep their names where both sides have as many of that kind. */
function chosenGenerics(ours: FnData, theirs: FnData): Map<string, string> {
  const chosen = new Map<string, string>();
  for (const wanted of ["lifetime", "type", "const"]) {
    const [own, declared] = [ours, theirs].map(({ generics }) => generics.params.filter(({ kind }) => kind === wanted));
    if (own.length === declared.length) declared.forEach(({ name }, at) => chosen.set(name, own[at].name));
  }
  return chosen;
}

/** Where the counts differ, a parameter keeps the pattern that has its name, or else the one at its place. */
function chosenPatterns(fn: ast.Fn, theirs: FnData): (string | undefined)[] {
  const written = fn.paramList?.params.map(({ pat }) => pat?.text) ?? [];
  const declared = theirs.params.slice(theirs.hasSelf ? 1 : 0).map(({ name }) => name);
  const bare = (pattern: string | undefined): string | undefined => pattern?.replace(/^(mut\s+)?_?/, "");
  const patterns = declared.map((name, at) => {
    if (written.length === declared.length) return written[at];
    const isTaken = declared.some((other) => bare(other) === bare(written[at]));
    return written.find((pattern) => bare(pattern) === bare(name)) ?? (isTaken ? undefined : written[at]);
  });
  return theirs.hasSelf ? [undefined, ...patterns] : patterns;
}

function chosenNames(node: ast.SyntaxNode, ours: ItemData, theirs: ItemData): ChosenNames | undefined {
  if (node.kind !== "Fn" || ours.kind !== "fn" || theirs.kind !== "fn") return undefined;
  return { generics: chosenGenerics(ours, theirs), patterns: chosenPatterns(node, theirs) };
}

const isAsync = (data: ItemData): boolean => data.kind === "fn" && data.async === true;

export const matchTraitSignature = defineFix({
  id: "match_trait_signature",
  doc: "Gives a function or constant in an impl the signature that its trait declares. Your names for the parameters stay.",
  example: {
    before: "trait Shape { fn scale(&mut self, by: f32); }\nimpl Shape for f32 { fn scale($0&self, factor: f64) {} }",
    after: "trait Shape { fn scale(&mut self, by: f32); }\nimpl Shape for f32 { fn scale(&mut self, factor: f32) {} }",
  },
  mends: ["trait-impl-incompatible-item"],
  offer({ db }, { finding }, node) {
    const member = finding.report.def;
    const item = node.closest("Fn", "Const", "TypeAlias");
    if (member === undefined || !item || !isKind(item, "Fn", "Const") || !item.body) return undefined;
    const [impl, declared] = [parentOf(db, member), traitItemOf(db, member)];
    if (impl === undefined || declared === undefined || !canOverride(db, impl, declared)) return undefined;
    const [ours, theirs] = [itemData(db, member), itemData(db, declared)];
    // The body would have to change with `async`.
    if (item.name?.ident !== ours.name || isAsync(ours) !== isAsync(theirs)) return undefined;

    const first = item.elements.find((it) => (it.isToken ? !it.isTrivia && it.text !== "default" : it.kind !== "Attr"));
    const last = item.kind === "Fn" ? item.body.previousSibling : item.type;
    // A comment, or an attribute on a parameter, would be lost.
    if (!first || !last || /\/[/*]|#/.test(item.source.slice(first.start, last.end).replaceAll("r#", "")))
      return undefined;
    const { start: bodyStart } = item.body;
    const receiver = item.kind === "Fn" ? item.paramList?.selfParam : undefined;
    return {
      label: "Match the trait's signature",
      isPreferred: true,
      edit(builder) {
        let header = implItemHeader(db, impl, declared, chosenNames(item, ours, theirs));
        if (receiver?.isMut && !receiver.isRef) header = header.replace(/\(self\b/, "(mut self");
        if (item.kind === "Const") builder.replace({ start: first.start, end: last.end }, header);
        else
          builder.replaceIndented(
            { start: first.start, end: bodyStart },
            header + (header.includes("\n") ? "\n" : " "),
          );
      },
    };
  },
});
