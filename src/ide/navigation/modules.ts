/** Moving up and down the module tree, and to the manifest above it. */
import { uniqueBy } from "../../base/collections";
import type { FilePath, FilePosition } from "../../base/text";
import type { Db } from "../../inputs/db";
import { type DefId, crateOf, indexOf, kindOf, declaredScope, namedModuleAt, parentModuleOf } from "../../names";
import {
  Semantics,
  type Target,
  beside,
  defAt,
  scopeAt,
  sourcesOfFile,
  startOfFile,
  targetOfItem,
} from "../../semantics";

/** On a `mod name;` that module counts as entered only if `entering`. */
function modulesAt(sema: Semantics, { file, offset }: FilePosition, entering: boolean): DefId[] {
  const modules = sourcesOfFile(sema.db, file).map((source) => {
    const located = { source, node: sema.root(source).covering({ start: offset, end: offset }) };
    const item = entering ? located.node.closest("Module") : undefined;
    const entered = item && defAt(sema, beside(located, item));
    return entered ?? namedModuleAt(sema.db, scopeAt(sema, located).module);
  });
  return [...new Set(modules)];
}

export function manifestOf(db: Db, file: FilePath): FilePath | undefined {
  const [source] = sourcesOfFile(db, file, 1);
  const crate = source === undefined ? undefined : db.crate(crateOf(source));
  return crate?.target?.manifest ?? crate?.labelled?.buildFile;
}

/** The `mod` that declares the module at the cursor. Above a crate's root is its manifest, and above that the workspace's. */
export function parentModule(db: Db, position: FilePosition): Target[] {
  const target = db.graph.crates.find((crate) => crate.target?.manifest === position.file)?.target;
  if (target) return [startOfFile(`${target.workspaceRoot}/Cargo.toml`)].filter(({ file }) => file !== position.file);
  const modules = modulesAt(new Semantics(db), position, false).filter((module) => indexOf(module) !== 0);
  const targets = modules.flatMap((module) => targetOfItem(db, module) ?? []);
  if (modules.length > 0) return uniqueBy(targets, ({ file, focus }) => `${focus.start} ${file}`);
  const manifest = manifestOf(db, position.file);
  return manifest === undefined ? [] : [startOfFile(manifest)];
}

export function childModules(db: Db, position: FilePosition): Target[] {
  const [module] = modulesAt(new Semantics(db), position, true);
  if (module === undefined) return [];
  return [...declaredScope(db, module).names.values()].flatMap(({ type }) => {
    const isChild =
      type?.how === "item" && kindOf(db, type.def) === "module" && parentModuleOf(db, type.def) === module;
    return (isChild && targetOfItem(db, type.def)) || [];
  });
}
