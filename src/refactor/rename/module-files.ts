/** The files and folders that carry a module's name. */
import { posix } from "node:path";
import type { FilePath } from "../../base/text";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  addressOf,
  crateOf,
  fileOf,
  filesOfCrate,
  findAttr,
  itemData,
  parentOf,
  sourceOf,
} from "../../names";
import { moduleFileOf } from "../../semantics";

function isWithin(db: Db, inner: DefId | undefined, outer: DefId): boolean {
  return inner !== undefined && (inner === outer || isWithin(db, parentOf(db, inner), outer));
}

/** The folder of an inline module, found through a file in it. */
function folderOfInline(db: Db, module: DefId, name: string): FilePath | undefined {
  const home = posix.dirname(fileOf(db, addressOf(db, module).source));
  for (const [file, sources] of filesOfCrate(db, crateOf(module))) {
    const at = file.indexOf(`/${name}/`, home.length - 1);
    if (at >= 0 && sources.some((source) => isWithin(db, sourceOf(db, source).container, module)))
      return file.slice(0, at + 1 + name.length);
  }
  return undefined;
}

export function movesFor(db: Db, module: DefId, newName: string): { from: FilePath; to: FilePath }[] {
  const data = itemData(db, module);
  if (data.kind !== "module" || findAttr(data, "path")) return [];
  const renamed = (from: FilePath, suffix = ""): { from: FilePath; to: FilePath } => ({
    from,
    to: posix.join(posix.dirname(from), newName + suffix),
  });
  const source = moduleFileOf(db, module);
  if (source === undefined)
    return [folderOfInline(db, module, data.name) ?? []].flat().map((folder) => renamed(folder));
  const file = fileOf(db, source);
  if (file.endsWith("/mod.rs")) return [renamed(posix.dirname(file))];
  const folder = file.slice(0, -".rs".length);
  return [renamed(file, ".rs"), ...(db.host.files.list(folder).length > 0 ? [renamed(folder)] : [])];
}
