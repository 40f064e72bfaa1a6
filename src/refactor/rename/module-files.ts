/** The files and folders that carry a module's name. */
import { posix } from "node:path";
import { uniqueBy } from "../../base/collections";
import type { FilePath } from "../../base/text";
import { type Db, fileText } from "../../inputs/db";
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
import { mayMountAnyFile, moduleFileOf } from "../../semantics";
import type { EditBuilder } from "../edit";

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

interface Move {
  readonly from: FilePath;
  readonly to: FilePath;
}

export function movesFor(db: Db, module: DefId, newName: string): Move[] {
  const data = itemData(db, module);
  if (data.kind !== "module" || findAttr(data, "path")) return [];
  const renamed = (from: FilePath, suffix = ""): Move => ({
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

const PATH_ATTRIBUTE = /(?<=[[,]\s*path\s*=\s*r?#*")[^"\\]+(?="#*\s*[)\]])/g;

/** Keeps each `#[path = "src/units.rs"]` in `file` pointing at what is moved. */
function followMove(db: Db, builder: EditBuilder, file: FilePath, { from, to }: Move): void {
  const text = fileText(db, file) ?? "";
  for (const { 0: path, index } of text.matchAll(PATH_ATTRIBUTE)) {
    const steps = path.split("/");
    // Inside an inline module a path starts from another folder. The edit check then tells if it was broken.
    if (steps.includes(posix.basename(from))) builder.affected.add(file);
    const at = steps.findIndex((_, last) => posix.join(posix.dirname(file), ...steps.slice(0, last + 1)) === from);
    if (at < 0) continue;
    const end = index + steps.slice(0, at + 1).join("/").length;
    builder.in(file).replace({ start: end - steps[at].length, end }, posix.basename(to));
  }
}

/** Gives the modules' files and folders the new name. */
export function moveModules(db: Db, builder: EditBuilder, modules: readonly DefId[], newName: string): void {
  const moves = modules.flatMap((module) => movesFor(db, module, newName));
  for (const move of uniqueBy(moves, ({ from }) => from)) {
    const { from, to } = move;
    if (db.host.files.stamp(to) !== undefined || db.host.files.list(to).length > 0)
      builder.refuse(`${to} already exists.`);
    builder.move(from, to);
    const crates = db.graph.crates.filter(({ origin }) => origin === "workspace");
    const mounting = crates.filter(({ rootFile }) => mayMountAnyFile(db, rootFile));
    const files = new Set(mounting.flatMap(({ id }) => [...filesOfCrate(db, id).keys()]));
    for (const file of files) followMove(db, builder, file, move);
  }
}
