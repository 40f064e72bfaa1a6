import type { SyntaxNode } from "../../syntax";
import { nameSpelt } from "../../syntax";

/** The field that an entry of a record or its pattern names, also by shorthand. */
export function fieldNamedBy(field: SyntaxNode | undefined): string | undefined {
  if (field?.kind === "RecordExprField") return field.nameRef?.ident ?? (field.expr && nameSpelt(field.expr.text));
  if (field?.kind !== "RecordPatField") return undefined;
  return field.nameRef?.ident ?? (field.pat?.kind === "IdentPat" ? field.pat.name?.ident : undefined);
}
