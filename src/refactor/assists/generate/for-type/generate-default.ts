import { declaredType, signatureOf, tyData } from "../../../../types";
import { block, copied, rust } from "../../../edit";
import { defineAssist } from "../../define";
import { cfgLines } from "../../common/motion/generics";
import { addImpl, fnText, isImplemented } from "./impls";
import { variantAtCursor } from "./records";

const DEFAULT = "default::Default";

export const generateDefaultFromNew = defineAssist({
  id: "generate_default_from_new",
  kind: "",
  doc: "Implements `Default` by a `new` that takes no arguments.",
  example: {
    before: "struct Counter(u32);\nimpl Counter { fn ne$0w() -> Self { Self(1) } }",
    after: `struct Counter(u32);
impl Counter { fn new() -> Self { Self(1) } }

impl Default for Counter {
    fn default() -> Self {
        Self::new()
    }
}`,
  },
  offer(ctx) {
    const { db } = ctx;
    const fn = ctx.nodeAtCursor("Fn");
    const impl = fn?.parent?.parent;
    if (fn?.name?.ident !== "new" || impl?.kind !== "Impl" || impl.trait || !impl.assocItemList) return undefined;
    const [def, owner] = [ctx.defOf(fn), ctx.defOf(impl)];
    const { selfType, assocItemList } = impl;
    if (def === undefined || owner === undefined || !selfType || fn.isUnsafe || fn.genericParamList || fn.whereClause) {
      return undefined;
    }
    const type = declaredType(db, owner);
    const { params, returns } = signatureOf(db, def);
    if (params.length > 0 || returns !== type || tyData(type).kind !== "adt" || isImplemented(ctx, type, DEFAULT)) {
      return undefined;
    }
    return {
      label: "Generate a Default impl from a new fn",
      target: fn,
      edit(builder) {
        const rest = copied(ctx.text, { start: selfType.start, end: assocItemList.start });
        const trait = ctx.corePath(DEFAULT, impl);
        const header = rust`${cfgLines(impl, fn)}impl${impl.genericParamList} ${trait} for ${rest}`;
        const body = block([fnText(ctx, "fn default() -> Self", "Self::new()")], ctx.indentUnit);
        builder.insertAfter(impl, [header, body], "\n\n");
      },
    };
  },
});

export const generateDefaultFromEnumVariant = defineAssist({
  id: "generate_default_from_enum_variant",
  kind: "",
  doc: "Implements `Default` for an enum with the unit variant under the cursor.",
  example: {
    before: "enum Level { Low$0, High }",
    after: `enum Level { Low, High }

impl Default for Level {
    fn default() -> Self {
        Self::Low
    }
}`,
  },
  offer(ctx) {
    const found = variantAtCursor(ctx);
    const def = found && !found.variant.fieldList ? ctx.defOf(found.adt) : undefined;
    if (!found || def === undefined || isImplemented(ctx, declaredType(ctx.db, def), DEFAULT)) return undefined;
    const { adt, variant, name } = found;
    return {
      label: "Generate `Default` impl from this enum variant",
      target: variant,
      edit: (builder) =>
        addImpl(builder, adt, [fnText(ctx, "fn default() -> Self", `Self::${name}`)], {
          trait: ctx.corePath(DEFAULT, adt),
          gatedBy: variant,
        }),
    };
  },
});
