import { tyData } from "../../../../types";
import { block, rust, tabStop } from "../../../edit";
import { defineAssist } from "../../define";
import { cfgLines } from "../../common/motion/generics";
import { addMethods, fnText, hasInherentItem, implementsCore, visibilityPrefix } from "./impls";
import { type Field, adtAtCursor, writtenFields } from "./records";

/** What rustfmt keeps on one line is shorter, but a list of names reads well up to here. */
const LONGEST_LIST = 72;

export const generateNew = defineAssist({
  id: "generate_new",
  kind: "",
  doc: "Adds a `new` that takes each field of a struct.",
  example: {
    before: "pub struct Ticket$0 { row: char, seat: u8 }",
    after: `pub struct Ticket { row: char, seat: u8 }

impl Ticket {
    pub fn $0new(row: char, seat: u8) -> Self {
        Self { row, seat }
    }
}`,
  },
  // A field that `cfg` turns off gets a parameter that is off too, whose name then means nothing.
  check: "compiles",
  offer(ctx) {
    const adt = adtAtCursor(ctx);
    if (adt?.kind !== "Struct" || hasInherentItem(ctx, adt, "new")) return undefined;
    const fields = writtenFields(ctx, adt);
    const last = fields.at(-1);
    if (last?.type !== undefined && !implementsCore(ctx, last.node, last.type, "marker::Sized")) return undefined;
    return {
      label: "Generate `new`",
      target: adt,
      edit(builder) {
        const isTuple = adt.fieldList?.kind === "TupleFieldList";
        const isMarker = ({ type }: Field): boolean => {
          const data = type === undefined ? undefined : tyData(type);
          return data?.kind === "adt" && data.def === ctx.coreItem("marker::PhantomData");
        };
        const nameOf = ({ name }: Field): string => (!isTuple ? name : fields.length === 1 ? "value" : `field${name}`);
        const params = fields.flatMap((field) =>
          isMarker(field) ? [] : `${cfgLines(field.node)}${nameOf(field)}: ${field.written.text}`,
        );
        const values = fields.map((field) => {
          const marker = `${isTuple ? "" : `${field.name}: `}${ctx.corePath("marker::PhantomData", adt)}`;
          return cfgLines(field.node) + (isMarker(field) ? marker : nameOf(field));
        });
        const listed = (parts: readonly string[], padding: string): string => {
          const line = parts.join(", ");
          if (line.length <= LONGEST_LIST && !line.includes("\n")) return line && padding + line + padding;
          return block(
            parts.map((part) => `${part},`),
            ctx.indentUnit,
          ).text.slice(1, -1);
        };
        const list = isTuple ? `(${listed(values, "")})` : ` {${listed(values, " ")}}`;
        const value = adt.fieldList ? `Self${list}` : "Self";
        const header = rust`${visibilityPrefix(adt)}fn ${tabStop()}new(${listed(params, "")}) -> Self`;
        addMethods(builder, adt, [fnText(ctx, header, value)]);
      },
    };
  },
});
