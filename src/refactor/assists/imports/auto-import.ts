import { finishedWorld, lookupLexical } from "../../../names";
import { importConfig, insertImports } from "../../../ide/imports";
import { type Offer, defineAssist } from "../define";
import { unresolvedAtCursor } from "./candidates";

const GROUPS = { name: "Import", item: "Import a trait for item", method: "Import a trait for method" };

export const autoImport = defineAssist({
  id: "auto_import",
  kind: "quickfix",
  doc: "Imports a name that is not found, or the trait that a method or associated item needs. It follows the `imports.*` settings.",
  example: {
    before: "mod garden { pub struct Hose; }\nfn water(with: &Ho$0se) {}",
    after: "use crate::garden::Hose;\n\nmod garden { pub struct Hose; }\nfn water(with: &Hose) {}",
  },
  // Once the name is known, errors show that were hidden behind it.
  check: "syntax",
  offer(ctx) {
    const found = unresolvedAtCursor(ctx);
    if (!found) return undefined;
    const { kind, token, scope, candidates } = found;
    const spellings = candidates.flatMap(({ path }) => {
      if (kind === "name") return path;
      const name = path.slice(path.lastIndexOf(":") + 1);
      const isTaken = lookupLexical(finishedWorld(ctx.db), scope.module, name, "type") !== undefined;
      return isTaken ? `${path} as _` : [path, `${path} as _`];
    });
    return spellings.map((path): Offer => ({
      label: `Import \`${path}\``,
      group: `${GROUPS[kind]} ${token.node.text}`,
      target: ctx.range,
      isPreferred: candidates.length === 1 && path === spellings[0],
      edit(builder) {
        const edits = insertImports(ctx.root.node.covering(ctx.range), [path], importConfig(ctx.options.settings));
        if (edits.length === 0) builder.refuse("It is imported already.");
        for (const edit of edits) builder.replace(edit, edit.text);
      },
    }));
  },
});
