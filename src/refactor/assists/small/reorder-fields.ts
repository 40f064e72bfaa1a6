import type { TextRange } from "../../../base/text";
import { type Effects, hasSideEffects } from "../../../flow";
import { itemData, nameOf } from "../../../names";
import { recordOwner } from "../../../semantics";
import type { Expr, RecordExprField, RecordPatField, SyntaxNode } from "../../../syntax";
import { tyData } from "../../../types";
import { fieldNamedBy } from "../../../ide/describe/record-fields";
import { copied } from "../../edit";
import { effectsAt, lowered, overlap, partsOf } from "../common/evaluation";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { commentsAbove } from "../common/blocks";
import { isFromStd } from "../common/std-enums";

type Field = RecordExprField | RecordPatField;

const MAKES_A_VALUE = /^(new|default|with_capacity|clone|from|into|len|to_\w+|as_\w+|is_\w+)$/;

/** The expression's effects, where std's constructors and conversions count for none. */
function visibleEffects(ctx: AssistContext, expr: Expr): Effects | undefined {
  const [found, effects] = [lowered(ctx, expr), effectsAt(ctx, expr)];
  if (!found || !effects?.calls) return effects;
  const { body, types } = found.code;
  const calls = partsOf(found.code, found.expr).some((id) => {
    const part = body.exprs[id];
    if (part.kind !== "call" && part.kind !== "methodCall") return false;
    const callee = part.kind === "call" ? tyData(types.exprTypes[part.callee]) : undefined;
    const def = callee?.kind === "fnDef" ? callee.def : types.callees.get(id)?.def;
    return (
      def === undefined ||
      (itemData(ctx.db, def).kind === "fn" && !(isFromStd(ctx.db, def) && MAKES_A_VALUE.test(nameOf(ctx.db, def))))
    );
  });
  return { ...effects, calls, readsMemory: true };
}

function disturbs(a: Effects, b: Effects): boolean {
  if (overlap([...a.changes, ...a.moves], b.uses)) return true;
  return hasSideEffects(a) && (hasSideEffects(b) || (b.readsMemory && overlap(a.uses, b.uses)));
}

/** Fields are evaluated as they are written. */
function keepsMeaning(ctx: AssistContext, fields: readonly Field[], sorted: readonly Field[]): boolean {
  const effects = fields.map(
    (field) => field.kind === "RecordExprField" && field.expr && visibleEffects(ctx, field.expr),
  );
  return effects.every((a, first) =>
    effects.every((b, second) => {
      const areSwapped = first < second && sorted.indexOf(fields[first]) > sorted.indexOf(fields[second]);
      return !areSwapped || !a || !b || !(disturbs(a, b) || disturbs(b, a));
    }),
  );
}

const withCommentsAbove = (field: SyntaxNode): TextRange => ({
  start: (commentsAbove(field)[0] ?? field).start,
  end: field.end,
});

/** The place after the field's comma, with the comment there, if the line ends then. */
function restOfLine({ source, end }: SyntaxNode): TextRange | undefined {
  const rest = /^(,?)([ \t]*(?:\/\/.*)?)\n/.exec(source.slice(end, end + 1000));
  return rest ? { start: end + rest[1].length, end: end + rest[0].length - 1 } : undefined;
}

export const reorderFields = defineAssist({
  id: "reorder_fields",
  kind: "refactor.rewrite",
  doc: "Sorts the fields of a record or its pattern as they are declared, unless the order of their effects would change.",
  example: {
    before: "struct Size { width: u32, height: u32 }\nconst SCREEN: Size = $0Size { height: 24, width: 80 };",
    after: "struct Size { width: u32, height: u32 }\nconst SCREEN: Size = Size { width: 80, height: 24 };",
  },
  offer(ctx) {
    const record = ctx.nodeAtCursor("RecordExpr", "RecordPat");
    const fields: readonly Field[] = record?.fieldList?.fields ?? [];
    const owner = record && fields.length > 1 ? recordOwner(ctx.sema, ctx.located(record)) : undefined;
    const data = owner === undefined ? undefined : itemData(ctx.db, owner);
    if (!record || !data || !("fields" in data)) return undefined;
    const rank = (field: Field): number => data.fields.findIndex(({ name }) => name === fieldNamedBy(field));
    const sorted = fields.toSorted((a, b) => rank(a) - rank(b));
    if (fields.some((field) => rank(field) < 0) || sorted.every((field, index) => field === fields[index]))
      return undefined;
    if (!keepsMeaning(ctx, fields, sorted)) return undefined;
    return {
      label: "Reorder record fields",
      target: record,
      edit(builder) {
        const endLines = fields.every(restOfLine);
        fields.forEach((field, index) => {
          builder.replace(withCommentsAbove(field), copied(ctx.text, withCommentsAbove(sorted[index])));
          const [place, comment] = [restOfLine(field), restOfLine(sorted[index])];
          if (endLines && place && comment) builder.replace(place, copied(ctx.text, comment));
        });
      },
    };
  },
});
