import { rust, tabStop } from "../../../edit";
import { defineAssist } from "../../define";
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
      edit(builder) {
        const existing = adt.attrs.find(({ pathText, text }) => pathText === "derive" && text.includes(")"));
        if (!existing) return builder.insertBefore(adt, rust`#[derive(${tabStop()})]`);
        const listed = existing.text.slice(0, existing.text.lastIndexOf(")")).trimEnd();
        builder.insert(existing.start + listed.length, [/[(,]$/.test(listed) ? "" : ", ", tabStop()]);
      },
    };
  },
});
