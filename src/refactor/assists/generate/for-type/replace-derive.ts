import {
  type DefId,
  crateOf,
  itemData,
  membersOf,
  nameOf,
  hasMembers,
  defMapOf,
  rootModule,
  kindOf,
} from "../../../../names";
import { beside, classify } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { adtOf, declaredType, someType } from "../../../../types";
import type { EditBuilder } from "../../../edit";
import { findUsages } from "../../../../ide/references/search";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { type Clause, cfgLines, declaredGenerics } from "../../common/motion/generics";
import { DERIVABLE, DeriveWriter, defaultAttribute } from "./derive-bodies";
import { addImpl } from "./impls";
import { adtAtCursor } from "./records";

/** Only a derived `PartialEq` lets a constant of the type be a pattern. */
function isMatchedAsConstant({ db, sema }: AssistContext, adt: DefId): boolean {
  const { defs } = defMapOf(db, rootModule(crateOf(adt)));
  return defs
    .flatMap((def) => (hasMembers(db, def) ? membersOf(db, def).ids : def))
    .filter((def) => kindOf(db, def) === "const" && nameOf(db, def) !== "_")
    .filter((def) => someType(declaredType(db, def), (part) => adtOf(part) === adt))
    .some((def) =>
      findUsages(sema, { kind: "def", def }).some(({ occurrence }) =>
        occurrence.at.node.parent.closest("PathPat", "IdentPat"),
      ),
    );
}

/** A derive also bounds each associated type of a parameter that a field mentions. */
function projectionClauses(adt: ast.Adt, trait: string): Clause[] {
  const params = declaredGenerics([adt]).params.map(({ name }) => name);
  const fields = adt.kind === "Enum" ? adt.variantList : adt.fieldList;
  const subjects = (fields?.descendantsOfKind("PathType") ?? []).filter(
    ({ path }) => path && path.segments.length > 1 && params.includes(path.segments[0].text),
  );
  return [...new Set(subjects.map(({ text }) => text))].map((subject) => ({ subject, text: `${subject}: ${trait}` }));
}

function removeFromDerive(builder: EditBuilder, attr: ast.Attr, name: ast.SyntaxToken): void {
  let first = name;
  while (first.previousNonTrivia && !/^[(,]$/.test(first.previousNonTrivia.text)) first = first.previousNonTrivia;
  const before = first.previousNonTrivia ?? first;
  const next = name.nextNonTrivia?.text === "," ? name.nextNonTrivia.nextNonTrivia : name.nextNonTrivia;
  if (next && next.text !== ")") builder.delete({ start: first.start, end: next.start });
  else if (before.text === ",") builder.delete({ start: before.start, end: name.end });
  else builder.deleteWithSpace(attr);
}

/** Whether the derive's code can be written out for this type. */
function isWritable(adt: ast.Adt, trait: string): boolean {
  if (adt.attrs.some(({ pathText, content }) => pathText === "repr" && /\bpacked\b/.test(content))) return false;
  if (trait === "Copy" || trait === "Eq") return true;
  if (adt.kind === "Union" || adt.descendants().some((node) => node !== adt && cfgLines(node) !== "")) return false;
  if (adt.kind === "Struct") return !adt.descendantsOfKind("RecordField").some(({ defaultValue }) => defaultValue);
  const variants = adt.variantList?.variants ?? [];
  if (trait === "Default") return variants.some(defaultAttribute);
  return variants.length > 0 && !(trait.endsWith("Ord") && variants.some(({ discriminant }) => discriminant));
}

export const replaceDeriveWithManualImpl = defineAssist({
  id: "replace_derive_with_manual_impl",
  kind: "refactor",
  doc: "Replaces a built-in derive with an impl that does the same.",
  example: {
    before: "#[derive(Debug, Clo$0ne)]\nstruct Pair<T>(T, u8);",
    after: `#[derive(Debug)]
struct Pair<T>(T, u8);

impl<T: Clone> Clone for Pair<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone())
    }
}`,
  },
  offer(ctx) {
    const attr = ctx.nodeAtCursor("Attr");
    const adt = attr?.pathText === "derive" ? adtAtCursor(ctx) : undefined;
    const name = adt && ctx.tokenAtCursor(...Object.keys(DERIVABLE));
    const item = name && DERIVABLE[name.text];
    if (!attr || !adt || !name || !item || !isWritable(adt, name.text)) return undefined;
    const macro = classify(ctx.sema, beside(ctx.root, name))[0]?.definition;
    const data = macro?.kind === "def" ? itemData(ctx.db, macro.def) : undefined;
    const def = ctx.defOf(adt);
    if (data?.kind !== "macro" || !data.builtin || def === undefined) return undefined;
    if (name.text === "PartialEq" && isMatchedAsConstant(ctx, def)) return undefined;
    const trait = ctx.corePath(item, adt);
    return {
      label: `Convert to manual \`impl ${trait} for ${adt.name?.text}\``,
      target: attr,
      edit(builder) {
        removeFromDerive(builder, attr, name);
        const variants = name.text === "Default" && adt.kind === "Enum" ? adt.variantList?.variants : undefined;
        for (const marker of variants?.flatMap((variant) => defaultAttribute(variant) ?? []) ?? [])
          builder.deleteWithSpace(marker);
        const method = adt.kind === "Union" ? undefined : new DeriveWriter(ctx, adt, item).method();
        const bounds = variants ? {} : { bound: trait, clauses: projectionClauses(adt, trait) };
        addImpl(builder, adt, method === undefined ? [] : [method], { trait, ...bounds });
      },
    };
  },
});
