import { encloses } from "../../../../base/text";
import { crateOf, escapeName, itemData } from "../../../../names";
import { beside, exprAt, localsAt, patAt, scopeAt } from "../../../../semantics";
import { couldCoerce, fieldTypes, tyData, substitute, isFieldVisible } from "../../../../types";
import { type Piece, rust, tabStop } from "../../../edit";
import { defineAssist } from "../../define";
import { expandedToken, rangeInFile } from "../../common/expanded";
import { fillerFor } from "../for-type/impls";
import { appendEntries } from "../lists";

export const fillStructFields = defineAssist({
  id: "fill_missing_fields",
  kind: "quickfix",
  doc: "Adds the fields that a struct's value or pattern leaves out. A variable of the right name and type is used; `assist.expressionFillDefault` says what stands in for the others.",
  example: {
    before: "struct Trip { km: u32, stops: u8, fare: u32 }\nfn direct(km: u32) -> Trip { Trip$0 { stops: 0 } }",
    after:
      "struct Trip { km: u32, stops: u8, fare: u32 }\nfn direct(km: u32) -> Trip { Trip { stops: 0, km, fare: ${0:todo!()} } }",
  },
  check: "syntax",
  offer(ctx) {
    const { db, sema } = ctx;
    const token = expandedToken(ctx);
    const record = token?.node.parent.closest("RecordExpr", "RecordPat");
    const list = record?.fieldList;
    if (!token || !record || !list || list.fields.some((field) => encloses(field, token.node))) return undefined;
    const asExpr = record.kind === "RecordExpr" ? exprAt(sema, beside(token, record)) : undefined;
    const asPat = record.kind === "RecordPat" ? patAt(sema, beside(token, record)) : undefined;
    const types = (asExpr ?? asPat)?.code.types;
    const finding = types?.errors.find(
      ({ kind, at }) => kind === "missingFields" && ("expr" in at ? at.expr === asExpr?.expr : at.pat === asPat?.pat),
    );
    const braces = rangeInFile(ctx, token, list);
    const last = list.fields.at(-1);
    const lastRange = last && rangeInFile(ctx, token, last);
    if (!types || finding?.kind !== "missingFields" || !braces || (last && !lastRange)) return undefined;

    const scope = scopeAt(sema, beside(token, record));
    const data = itemData(db, finding.owner);
    const absent = ("fields" in data ? data.fields : []).flatMap(({ name }, index) =>
      finding.names.includes(name) ? { name, index } : [],
    );
    const visible = absent.filter(({ index }) => isFieldVisible(db, scope, finding.owner, index));
    if (visible.length === 0 || (asExpr && visible.length < absent.length)) return undefined;
    return {
      label: "Fill struct fields",
      target: rangeInFile(ctx, token, record) ?? braces,
      isPreferred: true,
      edit(builder) {
        const locals = localsAt(sema, beside(token, record))?.locals ?? [];
        let hasCursor = false;
        const entries = visible.map(({ name, index }): Piece => {
          const spelt = escapeName(db, name, crateOf(scope.module));
          const local = locals.find((each) => each.name === name);
          if (!asExpr) return local || /^\d/.test(name) ? `${spelt}: _` : spelt;
          const type = substitute(fieldTypes(db, finding.owner)[index], tyData(types.exprTypes[asExpr.expr]).args);
          if (local && couldCoerce(db, scope, types.bindingTypes[local.binding], type)) return spelt;
          const filler = fillerFor(ctx, ctx.root.node.covering(braces), type);
          const value = hasCursor ? filler : tabStop(filler);
          hasCursor = true;
          return rust`${spelt}: ${value}`;
        });
        if (visible.length === absent.length)
          return appendEntries(builder, ctx.text, braces, lastRange, entries, "fields");
        // No comma may follow `..`, so it goes on the line of what is there.
        const comma = lastRange ? ", " : " ";
        const start = lastRange?.end ?? braces.start + 1;
        builder.replace({ start, end: braces.end - 1 }, [comma, entries.map((entry) => [entry, ", "]), ".. "]);
      },
    };
  },
});
