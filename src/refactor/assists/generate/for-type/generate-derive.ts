import { tabStop } from "../../../edit";
import { defineAssist } from "../../define";
import { addToDerive } from "./impls";
import { adtAtCursor } from "./records";

export const generateDerive = defineAssist({
  id: "generate_derive",
  kind: "",
  doc: "Adds a `#[derive]` to a type, or makes room at the end of the one it has.",
  example: {
    before: "enum $0Tide { Ebb, Flood }",
    after: "#[derive($0)]\nenum Tide { Ebb, Flood }",
  },
  check: "syntax",
  offer(ctx) {
    const adt = adtAtCursor(ctx);
    if (!adt) return undefined;
    return {
      label: "Add `#[derive]`",
      target: adt,
      edit: (builder) => addToDerive(builder, adt, tabStop()),
    };
  },
});
