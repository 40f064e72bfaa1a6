import { declaredType, tyData } from "../../../../types";
import { defineAssist } from "../../define";
import { addImpl, fnText, isImplemented } from "./impls";
import { writtenFields, recordText, variantAtCursor } from "./records";

export const generateFromImplForEnum = defineAssist({
  id: "generate_from_impl_for_enum",
  kind: "",
  doc: "Implements `From` for the one field of a variant.",
  example: {
    before: "enum Key { Escape, $0Letter(char) }",
    after: `enum Key { Escape, Letter(char) }

impl From<char> for Key {
    fn from(v: char) -> Self {
        Self::Letter(v)
    }
}`,
  },
  offer(ctx) {
    const found = variantAtCursor(ctx);
    if (found?.variant.fieldList?.fields.length !== 1) return undefined;
    const { adt, variant, name } = found;
    const [field] = writtenFields(ctx, variant);
    const def = ctx.defOf(adt);
    // An associated type might be the enum itself, for which `From` is taken.
    if (field?.type === undefined || def === undefined || tyData(field.type).kind === "projection") return undefined;
    if (isImplemented(ctx, declaredType(ctx.db, def), "convert::From", [field.type])) return undefined;
    return {
      label: "Generate `From` impl for this enum variant(s)",
      target: variant,
      edit(builder) {
        const param = field.node.kind === "RecordField" ? field.name : "v";
        const type = field.written.text;
        const method = fnText(ctx, `fn from(${param}: ${type}) -> Self`, recordText(`Self::${name}`, variant, [param]));
        addImpl(builder, adt, [method], { trait: `${ctx.corePath("convert::From", adt)}<${type}>`, gatedBy: variant });
      },
    };
  },
});
