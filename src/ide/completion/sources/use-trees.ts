/** The paths of `use`, `pub(…)` and `extern crate`. */
import {
  type DefId,
  crateOf,
  crateRootAt,
  crateScopeOf,
  fullUsePath,
  hasScope,
  isVisibleFrom,
  kindOf,
  lowerSimplePath,
} from "../../../names";
import { resolveImportPath } from "../../../semantics";
import { addPathKeywords, completeInContainer, completeUnqualified, visitNamesIn } from "./paths";
import { Nearness } from "../display/relevance";
import { addItem, addWord } from "../display/render";
import type { Request } from "../request";
import type { PathSlot } from "../cursor/slot";

export function completeCrateNames(request: Request): void {
  const { db, scope } = request;
  for (const [name, root] of crateScopeOf(db, crateOf(scope.module)).externPrelude) {
    addItem(request, root, name, { as: "name", nearness: Nearness.module });
  }
}

export function completeExternCrate(request: Request): void {
  const { db, scope } = request;
  for (const { name } of db.crate(crateOf(scope.module)).dependencies) {
    request.add({ label: name, kind: "module", filter: name, score: Nearness.module });
  }
}

export function completeUse(request: Request, { path, index }: PathSlot): void {
  const { db, sema, scope } = request;
  const tree = path.parent;
  if (tree?.kind !== "UseTree") return;
  const whole = fullUsePath(tree);
  const qualifier = whole.slice(0, whole.length - (path.segments.length - index));
  const isRootRelative = db.crate(crateOf(scope.module)).edition === 2015;
  if (qualifier.length === 0 || qualifier.join() === "::") {
    if (!isRootRelative && qualifier.length === 0) return completeUnqualified(request, "use");
    completeCrateNames(request);
    if (isRootRelative) completeInContainer(request, crateRootAt(db, scope.module), "use");
    if (qualifier.length === 0) addPathKeywords(request);
    return;
  }
  const container: DefId | undefined = resolveImportPath(sema, scope.module, qualifier, true)[0];
  if (container === undefined || !hasScope(db, container)) return;
  const list = index === 0 && tree.parent?.kind === "UseTreeList" ? tree.parent : undefined;
  const listed = new Set(list?.useTrees.flatMap((other) => (other === tree ? [] : other.text)));
  visitNamesIn(request, container, (def, name, nearness) => {
    if (!listed.has(name)) addItem(request, def, name, { as: "name", nearness });
  });
  if (list && !listed.has("self")) addWord(request, "self");
  if (qualifier.every((name) => name === "super") && container !== crateRootAt(db, container)) {
    addWord(request, "super::");
  }
}

/** Right after `pub(`. */
export function completeRestriction(request: Request): void {
  for (const word of ["crate", "super", "self"]) addWord(request, word);
  addWord(request, "in", "in $0");
}

export function completeVisibility(request: Request, { path, index }: PathSlot): void {
  const { db, sema, scope } = request;
  if (index === 0) return addPathKeywords(request);
  const container: DefId | undefined = resolveImportPath(
    sema,
    scope.module,
    lowerSimplePath(path).slice(0, index),
    true,
  )[0];
  if (container === undefined || !hasScope(db, container)) return;
  visitNamesIn(request, container, (def, name, nearness) => {
    const isAncestor = kindOf(db, def) === "module" && isVisibleFrom(db, def, scope.module);
    if (isAncestor) addItem(request, def, name, { as: "name", nearness });
  });
}
