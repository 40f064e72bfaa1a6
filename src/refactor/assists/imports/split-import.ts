import { defineAssist } from "../define";

export const splitImport = defineAssist({
  id: "split_import",
  kind: "refactor.rewrite",
  doc: "Puts the rest of an import, from the `::` under the cursor, in braces.",
  example: {
    before: "enum Suit { Hearts, Spades }\nuse Suit:$0:Hearts;",
    after: "enum Suit { Hearts, Spades }\nuse Suit::{Hearts};",
  },
  check: "compiles",
  offer(ctx) {
    const colons = ctx.tokenAtCursor("::");
    const tree = colons?.parent.closest("UseTree");
    const next = colons?.nextNonTrivia;
    if (!colons || !tree || !next || colons.start === tree.start || next.end > tree.end || next.text === "{") {
      return undefined;
    }
    return {
      label: "Split import",
      target: colons,
      edit(builder) {
        builder.insert(colons.end, "{");
        builder.insert(tree.end, "}");
      },
    };
  },
});
