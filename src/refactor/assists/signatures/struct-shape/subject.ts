/** The struct or variant whose fields are to gain or lose their names. */
import { isBuiltinDerive } from "../../../../macros";
import type { DefId } from "../../../../names";
import type * as ast from "../../../../syntax";
import { type EditBuilder, type Piece, copied, joined } from "../../../edit";
import type { Usage } from "../../../../ide/references/search";
import type { AssistContext } from "../../context";
import type { NestedEdits } from "../support/nested-edits";
import { constrainsShape, usesEverywhere } from "../support/uses";
import type { WrittenList } from "../support/written";

export interface Subject {
  readonly node: ast.Struct | ast.Variant;
  readonly def: DefId;
  readonly fieldList: ast.FieldList;
}

export interface Conversion extends Subject {
  readonly ctx: AssistContext;
  readonly builder: EditBuilder;
  readonly edits: NestedEdits;
}

/** What a procedural derive makes of the other shape cannot be known: it may reject it, or change a wire format. */
function dependsOnShape(attr: ast.Attr): boolean {
  const derives = [...attr.content.matchAll(/\bderive\s*\(([^)]*)\)/g)].flatMap(
    (match) => match[1].match(/\w+(?!\w|\s*::)/g) ?? [],
  );
  return derives.some((name) => !isBuiltinDerive(name)) || (attr.pathText !== "derive" && constrainsShape(attr));
}

export function subjectAtCursor(ctx: AssistContext, shape: ast.FieldList["kind"]): Subject | undefined {
  const node = ctx.nodeAtCursor("Struct", "Variant");
  const fieldList = node?.fieldList;
  if (!node || fieldList?.kind !== shape || ctx.range.end > fieldList.start) return undefined;
  const fields: readonly ast.SyntaxNode[] = fieldList.fields;
  // A variant's own `cfg` needs no twin, so it is no obstacle.
  const own = node.attrs.filter(({ pathText }) => node.kind === "Struct" || pathText !== "cfg");
  const outer = node.kind === "Variant" ? (node.closest("Enum")?.attrs ?? []) : [];
  if ([...own, ...outer, ...fields.flatMap(({ attrs }) => attrs)].some(dependsOnShape)) return undefined;
  const def = ctx.defOf(node);
  return def === undefined ? undefined : { node, def, fieldList };
}

export function usesOfName({ ctx, builder, def }: Conversion): Usage[] {
  return usesEverywhere(ctx.sema, builder, { kind: "def", def });
}

export function usesOfField({ ctx, builder, def }: Conversion, index: number): Usage[] {
  return usesEverywhere(ctx.sema, builder, { kind: "field", owner: def, index });
}

/**
 * The list between other delimiters and with other entries.
 * Its layout and comments stay if there are as many as before.
 */
export function relisted(list: WrittenList, entries: readonly Piece[], delimiters: "()" | "{}"): Piece {
  const inside = { start: list.start + 1, end: list.end - 1 };
  const substitutions = list.entries.map((range, index) => ({ range, with: entries[index] }));
  const content =
    entries.length === list.entries.length ? copied(list.source, inside, substitutions) : joined(entries, ", ");
  const { text } = content;
  const [before, after] = [/^ *(?![ \n])/.exec(text)?.[0].length ?? 0, /(?<![\n\t ]) *$/.exec(text)?.[0].length ?? 0];
  const trimmed = content.slice(before, Math.max(before, text.length - after));
  if (delimiters === "()") return ["(", trimmed, ")"];
  return [" {", /^\S/.test(trimmed.text) ? " " : "", trimmed, /\S$/.test(trimmed.text) ? " " : "", "}"];
}
