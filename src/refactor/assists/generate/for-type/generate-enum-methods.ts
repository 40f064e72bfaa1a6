import { snakeCase } from "../../../../base/strings";
import type * as ast from "../../../../syntax";
import { block } from "../../../edit";
import type { AssistContext } from "../../context";
import { type Offer, defineAssist } from "../../define";
import { cfgLines } from "../../common/motion/generics";
import { stdVariantPath } from "../../common/std-enums";
import { addMethods, fnText, hasInherentItem, visibilityPrefix } from "./impls";
import { anyOf, recordText, variantAtCursor } from "./records";

interface Method {
  readonly preamble: string;
  /** What follows the name. */
  readonly signature: string;
  readonly body: string;
}

function offerMethod(
  ctx: AssistContext,
  prefix: "is_" | "as_" | "try_into_",
  write: (variant: ast.Variant, adt: ast.Enum) => Method,
): Offer | undefined {
  const found = variantAtCursor(ctx);
  if (!found || (prefix !== "is_" && found.variant.fieldList?.fields.length !== 1)) return undefined;
  const { adt, variant } = found;
  const name = prefix + snakeCase(variant.name?.ident ?? "");
  if (hasInherentItem(ctx, adt, name)) return undefined;
  return {
    label: `Generate ${prefix === "try_into_" ? "a" : "an"} \`${prefix}\` method for this enum variant`,
    group: "Generate an `is_`,`as_`, or `try_into_` for this enum variant",
    target: variant,
    edit(builder) {
      const { preamble, signature, body } = write(variant, adt);
      const header = `${preamble}${cfgLines(variant)}${visibilityPrefix(adt)}fn ${name}${signature}`;
      addMethods(builder, adt, [fnText(ctx, header, body)]);
    },
  };
}

/** Gives the variant's one field in `found`, or else `otherwise`. */
function projection(ctx: AssistContext, variant: ast.Variant, found: "Some" | "Ok", otherwise: string): string {
  const field = variant.fieldList?.fields[0];
  const name = (field?.kind === "RecordField" && field.name?.text) || "v";
  const pattern = recordText(`Self::${variant.name?.text}`, variant, [name]);
  const branch = (value: string): string => block([value], ctx.indentUnit).text;
  const given = `${stdVariantPath(ctx, found, variant)}(${name})`;
  return `if let ${pattern} = self ${branch(given)} else ${branch(otherwise)}`;
}

const fieldType = (variant: ast.Variant): string | undefined => variant.fieldList?.fields[0].type?.text;
const mustUse = (ctx: AssistContext): string => (ctx.options.settings["assist.emitMustUse"] ? "#[must_use]\n" : "");

export const generateEnumIsMethod = defineAssist({
  id: "generate_enum_is_method",
  kind: "",
  doc: "Adds a method that tells whether a value is this variant.",
  example: {
    before: "enum Parcel { $0InTransit { days: u8 }, Delivered }",
    after: `enum Parcel { InTransit { days: u8 }, Delivered }

impl Parcel {
    /// Returns \`true\` if this is [\`Parcel::InTransit\`].
    #[must_use]
    fn is_in_transit(&self) -> bool {
        matches!(self, Self::InTransit { .. })
    }
}`,
  },
  offer: (ctx) =>
    offerMethod(ctx, "is_", (variant, adt) => ({
      preamble: `/// Returns \`true\` if this is [\`${adt.name?.text}::${variant.name?.text}\`].\n#[must_use]\n`,
      signature: "(&self) -> bool",
      body: `matches!(self, ${anyOf(variant)})`,
    })),
});

export const generateEnumAsMethod = defineAssist({
  id: "generate_enum_as_method",
  kind: "",
  doc: "Adds a method that borrows the field of this variant. `assist.emitMustUse` marks it `#[must_use]`.",
  example: {
    before: "enum Payment { $0Card { digits: [u8; 4] }, Cash }",
    after: `enum Payment { Card { digits: [u8; 4] }, Cash }

impl Payment {
    fn as_card(&self) -> Option<&[u8; 4]> {
        if let Self::Card { digits } = self {
            Some(digits)
        } else {
            None
        }
    }
}`,
  },
  offer: (ctx) =>
    offerMethod(ctx, "as_", (variant, adt) => ({
      preamble: mustUse(ctx),
      signature: `(&self) -> ${ctx.corePath("option::Option", adt)}<&${fieldType(variant)}>`,
      body: projection(ctx, variant, "Some", stdVariantPath(ctx, "None", adt)),
    })),
});

export const generateEnumTryIntoMethod = defineAssist({
  id: "generate_enum_try_into_method",
  kind: "",
  doc: "Adds a method that takes the field out of this variant, or gives the value back.",
  example: {
    before: "enum Locker<T> { $0Full { contents: T }, Vacant }",
    after: `enum Locker<T> { Full { contents: T }, Vacant }

impl<T> Locker<T> {
    fn try_into_full(self) -> Result<T, Self> {
        if let Self::Full { contents } = self {
            Ok(contents)
        } else {
            Err(self)
        }
    }
}`,
  },
  offer: (ctx) =>
    offerMethod(ctx, "try_into_", (variant, adt) => ({
      preamble: mustUse(ctx),
      signature: `(self) -> ${ctx.corePath("result::Result", adt)}<${fieldType(variant)}, Self>`,
      body: projection(ctx, variant, "Ok", `${stdVariantPath(ctx, "Err", adt)}(self)`),
    })),
});
