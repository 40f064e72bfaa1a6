/** The files that `mod name;` could declare. */
import { posix } from "node:path";
import type { FilePath } from "../../../base/text";
import type { Db } from "../../../inputs/db";
import { type DefId, fileOf, findAttr, itemData, declaredScope, nameOf, parentModuleOf } from "../../../names";
import { Nearness } from "../display/relevance";
import type { Request } from "../request";

function childrenFolder(db: Db, module: DefId): FilePath | undefined {
  const source = declaredScope(db, module).file;
  const parent = parentModuleOf(db, module);
  if (source === undefined) {
    const outer = parent === undefined ? undefined : childrenFolder(db, parent);
    return outer && posix.join(outer, nameOf(db, module));
  }
  const file = fileOf(db, source);
  const ownsFolder =
    parent === undefined || posix.basename(file) === "mod.rs" || findAttr(itemData(db, module), "path");
  return ownsFolder ? posix.dirname(file) : file.replace(/\.rs$/, "");
}

export function completeModuleName(request: Request): void {
  const { db, scope, token } = request;
  const folder = childrenFolder(db, scope.module);
  if (folder === undefined) return;
  const declaration = token.node.parent.parent;
  const siblings = declaration?.parent?.children ?? [];
  const declared = new Set(
    siblings.map((item) => (item.kind === "Module" && item !== declaration ? item.name?.ident : "")),
  );
  const roots = new Set(db.graph.crates.map(({ rootFile }) => rootFile));
  const { files } = db.host;
  for (const entry of files.list(folder)) {
    const name = entry.name.replace(/\.rs$/, "");
    const file = posix.join(folder, entry.name, entry.isDirectory ? "mod.rs" : "");
    const isModule = entry.isDirectory ? files.stamp(file) !== undefined : name !== entry.name && name !== "mod";
    if (!isModule || roots.has(file) || declared.has(name) || !/^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name))
      continue;
    const end = request.isFollowedBy(/^;/) ? "" : ";";
    request.add({
      label: name + end,
      kind: "module",
      filter: name,
      text: request.escaped(name) + end,
      score: Nearness.required,
    });
  }
}
