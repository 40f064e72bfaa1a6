import { tabStop } from "../../../edit";
import { defineAssist } from "../../define";
import { addImpl } from "./impls";
import { adtAtCursor } from "./records";

export const generateImpl = defineAssist({
  id: "generate_impl",
  kind: "",
  doc: "Adds an empty impl for a type, with its generic parameters and bounds.",
  example: {
    before: "struct Stack$0<T: Clone = u8>(Vec<T>);",
    after: "struct Stack<T: Clone = u8>(Vec<T>);\n\nimpl<T: Clone> Stack<T> {\n    $0\n}",
  },
  check: "syntax",
  offer(ctx) {
    const adt = adtAtCursor(ctx);
    if (!adt) return undefined;
    const label = `Generate impl for \`${adt.name?.text}\``;
    return { label, target: adt, edit: (builder) => addImpl(builder, adt, [tabStop()]) };
  },
});

export const generateTraitImpl = defineAssist({
  id: "generate_trait_impl",
  kind: "",
  doc: "Adds an impl for a type, with the trait left for you to name.",
  example: {
    before: "struct Stack$0<T>(Vec<T>);",
    after: "struct Stack<T>(Vec<T>);\n\nimpl<T> ${0:_} for Stack<T> {}",
  },
  check: "syntax",
  offer(ctx) {
    const adt = adtAtCursor(ctx);
    if (!adt) return undefined;
    const label = `Generate trait impl for \`${adt.name?.text}\``;
    return { label, target: adt, edit: (builder) => addImpl(builder, adt, [], { trait: tabStop("_") }) };
  },
});
