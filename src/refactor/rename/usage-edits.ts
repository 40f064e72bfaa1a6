/** The edit for one usage. Field shorthands make it more than a replacement. */
import { type Semantics, rangeOf, spelledRange, beside } from "../../semantics";
import type * as ast from "../../syntax";
import { type EditBuilder, respelt } from "../edit";
import type { Usage } from "../../ide/references/search";

type RecordField = ast.RecordExprField | ast.RecordPatField;

/** The `name: value` or `name` that the usage is all of one side of, if it is spelt where the usage is. */
function recordFieldOf(sema: Semantics, usage: Usage): { node: RecordField; shift: number } | undefined {
  const { at } = usage.occurrence;
  const node = at.node.parent.closest("RecordExprField", "RecordPatField");
  const value = node && (node.kind === "RecordExprField" ? node.expr : node.pat);
  const lone =
    value?.kind === "IdentPat" && !value.pat ? value.name : value?.kind === "PathExpr" ? value.path : undefined;
  if (!node || (node.nameRef !== at.node.parent && (lone?.start !== at.node.start || lone.end !== at.node.end)))
    return undefined;
  // In `m!(a)` giving `S { a }`, the record belongs to the macro, and the argument is just a name.
  const next = node.lastToken?.nextNonTrivia;
  const spelled = next && spelledRange(sema.db, rangeOf(beside(at, next)));
  const shift = usage.start - at.node.start;
  return next && spelled?.file === usage.file && spelled.start - next.start === shift ? { node, shift } : undefined;
}

export function editUsage(sema: Semantics, builder: EditBuilder, usage: Usage, name: string): void {
  const { at, definition } = usage.occurrence;
  // A format string takes a keyword as it is.
  const isCapture = sema.file(usage.file)?.node.tokenAt(usage.start, "right")?.kind === "string";
  const respelling = respelt(usage, isCapture ? name.replace(/^r#/, "") : name);
  const field = recordFieldOf(sema, usage);
  if (!field) return builder.replace(usage, respelling);
  const { node, shift } = field;
  const value = node.kind === "RecordExprField" ? node.expr : node.pat;
  if (!value) return builder.replace(usage, respelling);
  if (!node.nameRef) {
    const isField = definition.kind === "field";
    builder.insert(value.start + shift, `${isField ? name : at.node.text}: `);
    if (!isField) builder.replace(usage, respelling);
  } else if (node.nameRef === at.node.parent) {
    const valueName = value.kind === "IdentPat" && !value.pat ? value.name?.text : value.text;
    if (valueName === name) builder.delete({ start: usage.start, end: value.start + shift });
    else builder.replace(usage, respelling);
  } else {
    if (node.nameRef.text === name) builder.delete({ start: node.nameRef.start + shift, end: value.start + shift });
    builder.replace(usage, respelling);
  }
}
