/** Hints for what the notation leaves implicit: binding modes, discriminants and the open end of a range. */
import { discriminantsOf } from "../../flow";
import { cfgOf, crateOf, isActive } from "../../names";
import { defAt, patAt } from "../../semantics";
import type * as ast from "../../syntax";
import { isMutableRef } from "../../types";
import type { Hints } from "./hint";

export function hintBindingMode(hints: Hints, pat: ast.Pat): void {
  const isTransparent = pat.kind === "ParenPat" || pat.kind === "GroupPat" || pat.kind === "MacroPat";
  const range = hints.options.bindingModes && !isTransparent && hints.written(pat);
  const found = range && patAt(hints.sema, hints.at(pat));
  if (!found) return;
  const { peeledReferences, bindingModes } = found.code.types;
  const peeled = peeledReferences.get(found.pat)?.map((type) => (isMutableRef(type) ? "&mut " : "&")) ?? [];
  if (peeled.length > 0) {
    const text = peeled.join("");
    hints.text(range.start, text.trimEnd(), text.endsWith(" ") ? "right" : undefined);
  }
  const mode = pat.kind === "IdentPat" && !pat.isRef ? bindingModes.get(found.pat) : undefined;
  if (mode === "ref" || mode === "refMut") hints.text(range.start, mode === "ref" ? "ref" : "ref mut", "right");
}

export function hintDiscriminants(hints: Hints, node: ast.Enum): void {
  const wanted = hints.options.discriminants;
  if (wanted === "never") return;
  const cfg = cfgOf(hints.db, crateOf(hints.source));
  const variants = node.variantList?.variants.filter((variant) => isActive(variant, cfg)) ?? [];
  // Beside fields, the numbers mean something only under a `repr`.
  const hasRepr = node.attrs.some(({ pathText }) => pathText === "repr");
  if (variants.some(({ fieldList }) => fieldList) && (wanted === "fieldless" || !hasRepr)) return;
  const def = defAt(hints.sema, hints.at(node));
  const values = def === undefined ? [] : discriminantsOf(hints.db, def);
  variants.forEach((variant, index) => {
    const value = values[index];
    const range = value !== undefined && variant.discriminant?.text !== String(value) && hints.written(variant);
    if (range && variant.discriminant?.kind !== "Literal") hints.text(range.end, `= ${value}`, "left");
  });
}

export function hintExclusiveRange(hints: Hints, node: ast.RangeExpr | ast.RangePat): void {
  const upper = hints.options.exclusiveRanges && node.op === ".." && node.upper && hints.written(node.upper);
  if (upper && hints.written(node)) hints.text(upper.start, "<");
}
