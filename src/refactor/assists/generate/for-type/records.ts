/** The fields of a struct or variant, as the generators see them. */
import { encloses } from "../../../../base/text";
import { fieldAt } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { type TyId, fieldTypes } from "../../../../types";
import type { AssistContext } from "../../context";

export type RecordNode = ast.Struct | ast.Variant;

export interface Field {
  readonly node: ast.RecordField | ast.TupleField;
  /** As written; a tuple field's is its index. */
  readonly name: string;
  readonly written: ast.Type;
  /** Undefined where `cfg` turns the field off. */
  readonly type: TyId | undefined;
}

export function writtenFields(ctx: AssistContext, record: RecordNode): Field[] {
  const nodes: readonly Field["node"][] = record.fieldList?.fields ?? [];
  return nodes.flatMap((node, index) => {
    const found = fieldAt(ctx.sema, ctx.located(node));
    const type = found?.kind === "field" ? fieldTypes(ctx.db, found.owner)[found.index] : undefined;
    const name = node.kind === "RecordField" ? node.name?.text : String(index);
    return name !== undefined && node.type ? { node, name, written: node.type, type } : [];
  });
}

/** A value or pattern of the record, with one part for each field. */
export function recordText(path: string, record: RecordNode, parts: readonly string[]): string {
  const list = record.fieldList;
  if (!list) return path;
  if (list.kind === "TupleFieldList") return `${path}(${parts.join(", ")})`;
  const entries = list.fields.map(({ name }, index) =>
    name?.text === parts[index] ? parts[index] : `${name?.text}: ${parts[index]}`,
  );
  return entries.length === 0 ? `${path} {}` : `${path} { ${entries.join(", ")} }`;
}

/** A pattern for any value of the variant. */
export function anyOf(variant: ast.Variant): string {
  const kind = variant.fieldList?.kind;
  return `Self::${variant.name?.text}${kind === "TupleFieldList" ? "(..)" : kind ? " { .. }" : ""}`;
}

/** After `&`, a sum of bounds needs parentheses. */
export function pointeeText(type: ast.Type): string {
  return type.kind === "DynTraitType" && (type.typeBoundList?.bounds.length ?? 0) > 1 ? `(${type.text})` : type.text;
}

export function variantAtCursor(ctx: AssistContext): { variant: ast.Variant; name: string; adt: ast.Enum } | undefined {
  const variant = ctx.nodeAtCursor("Variant");
  const adt = variant?.closest("Enum");
  return variant?.name && adt?.name ? { variant, name: variant.name.text, adt } : undefined;
}

/** The struct, enum or union that the cursor is in. */
export function adtAtCursor(ctx: AssistContext): ast.Adt | undefined {
  const adt = ctx.nodeAtCursor("Struct", "Enum", "Union");
  return adt?.name && encloses(adt, ctx.range) ? adt : undefined;
}
