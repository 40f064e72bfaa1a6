import { posix } from "node:path";
import { type DefId, findAttr, indexOf, itemData, nameOf, parentOf, sourceOf } from "../../../names";
import {
  type ModuleDirectory,
  directoryBeside,
  inlineDirectory,
  moduleFileCandidates,
} from "../../../names/collect/module-files";
import type { Db } from "../../../inputs/db";
import { fileText } from "../../../inputs/db";
import { moduleFileOf } from "../../../semantics";
import { insertion, lifted } from "../../edit";
import { defineAssist } from "../define";

function directoryOf(db: Db, module: DefId): ModuleDirectory | undefined {
  const data = itemData(db, module);
  const source = moduleFileOf(db, module);
  const own = source === undefined ? undefined : sourceOf(db, source);
  if (own?.kind === "file" && indexOf(module) === 0) return directoryBeside(own.file);
  const parent = parentOf(db, module);
  const outer = parent === undefined || data.kind !== "module" ? undefined : directoryOf(db, parent);
  const path = findAttr(data, "path")?.text;
  if (!outer || own?.kind !== "file") return outer && inlineDirectory(outer, data.name, path);
  return moduleFileCandidates(outer, data.name, path).find(({ file }) => file === own.file)?.directory;
}

export const moveModuleToFile = defineAssist({
  id: "move_module_to_file",
  kind: "refactor.extract",
  doc: "Moves the contents of an inline module to the file that the compiler looks for.",
  example: {
    before: `
      mod $0shapes {
          fn area() {}
      }`,
    after: "mod shapes;",
  },
  offer(ctx) {
    const { db } = ctx;
    const module = ctx.nodeAtCursor("Module");
    const list = module?.itemList;
    if (!ctx.options.fileOperations || !module?.name || !list || ctx.range.end > list.start + 1) return undefined;
    const def = ctx.defOf(module);
    const parent = def === undefined ? undefined : parentOf(db, def);
    const directory = parent === undefined ? undefined : directoryOf(db, parent);
    if (def === undefined || !directory || findAttr(itemData(db, def), "path")) return undefined;
    const candidates = moduleFileCandidates(directory, nameOf(db, def), undefined);
    if (candidates.some(({ file }) => fileText(db, file) !== undefined)) return undefined;
    // A `#[path]` inside counts from the module's folder, as it does in a `mod.rs`.
    const { file } = candidates[/#\[path\b/.test(list.text) || module.name.ident === "mod" ? 1 : 0];
    return {
      label: "Extract module to file",
      target: { start: module.start, end: list.start + 1 },
      edit(builder) {
        const inside = list.text.slice(1, -1);
        const start = list.end - 1 - inside.trimStart().length;
        // Included files are found from the file that names them.
        const climb = posix.relative(posix.dirname(file), posix.dirname(ctx.file));
        const includes = [...inside.matchAll(/\binclude(?:_str|_bytes)?!\s*\(\s*r?#*"(?!\/)/g)].map(
          ({ 0: text, index }) => {
            const at = list.start + 1 + index + text.length;
            return insertion(at, climb && `${climb}/`);
          },
        );
        const contents = lifted({ source: ctx.text, start, end: start + inside.trim().length }, includes);
        builder.createFile(file, [contents, inside.trim() && "\n"]);
        builder.replace({ start: module.name?.end ?? list.start, end: list.end }, ";");
      },
    };
  },
});
