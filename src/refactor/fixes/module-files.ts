/** Fixes that join a module and its file. */
import { posix } from "node:path";
import { fileText } from "../../inputs/db";
import { crateOf, escapeName, fileExists } from "../../names";
import { Semantics } from "../../semantics";
import { rangeWithDocs } from "../../syntax";
import { defineAssist } from "../assists/define";
import { isUnlinked, wouldBeParent } from "../../checks/rules/unlinked";
import { defineFix } from "./define";

export const createModule = defineFix({
  id: "create_module",
  doc: "Creates the missing file of a module.",
  example: {
    before: "//- /main.rs\nmod par$0ser;",
    after: "//- /main.rs\nmod parser;\n//- /parser.rs\n",
    label: "Create module at `parser.rs`",
  },
  mends: ["unresolved-module"],
  offer({ db, file, options }, { finding }) {
    const candidates = options.fileOperations ? (finding.report.files ?? []) : [];
    if (candidates.some((candidate) => fileExists(db, candidate))) return undefined;
    return candidates.map((candidate) => ({
      label: `Create module at \`${posix.relative(posix.dirname(file), candidate)}\``,
      edit: (builder) => builder.createFile(candidate, ""),
    }));
  },
});

export const declareModule = defineAssist({
  id: "declare_module",
  kind: "quickfix",
  doc: "Brings a file that is in no module tree into its parent module.",
  example: {
    before: "//- /src/lib.rs\nmod lexer {}\n//- /src/parser.rs\n$0fn parse() {}",
    after: "//- /src/lib.rs\nmod parser;\n\nmod lexer {}",
    label: "Insert `mod parser;`",
  },
  check: "syntax",
  offer: () => undefined,
  offerOutsideTree(db, file) {
    const found = isUnlinked(db, file) ? wouldBeParent(db, file) : undefined;
    const root = found && new Semantics(db).file(found.parent);
    if (!found || root?.node.kind !== "SourceFile") return [];
    const { items, source } = root.node;
    const last = items.findLast((item) => item.kind === "Module" && !item.itemList);
    return ["", "pub ", "pub(crate) "].map((visibility) => {
      const declaration = `${visibility}mod ${escapeName(db, found.name, crateOf(root.source))};`;
      return {
        label: `Insert \`${declaration}\``,
        target: { start: 0, end: /^\s*.*/.exec(fileText(db, file) ?? "")?.[0].length ?? 0 },
        edit(builder) {
          const parent = builder.in(found.parent);
          if (last) parent.insertAfter(last, declaration);
          else if (items.length > 0) parent.insertBefore(rangeWithDocs(items[0]), declaration, "\n\n");
          else parent.insert(source.length, `${source === "" || source.endsWith("\n") ? "" : "\n"}${declaration}\n`);
        },
      };
    });
  },
});
