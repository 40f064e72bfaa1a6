/** Items and trait methods that are not in scope yet. Accepting one imports it. */
import { isSubsequence } from "../../../base/strings";
import { type DefId, crateOf, finishedWorld, lookupDeclared, nameOf } from "../../../names";
import type { TyId } from "../../../types";
import { type Importable, importPath, importableItems, importableMembers } from "../../imports";
import { USAGE_BY_ROLE, suits } from "./paths";
import { Nearness } from "../display/relevance";
import { addItem } from "../display/render";
import type { Request } from "../request";
import type { PathRole } from "../cursor/slot";

/** A path has to be found for each, and more typing brings the rest. */
const MAX_IMPORTS = 100;
/** Fewer letters than this are in nearly every name, so they must start it. */
const SHORTEST_FUZZY_QUERY = 3;

function matcherFor(prefix: string): (name: string) => boolean {
  const lower = prefix.toLowerCase();
  const hasCase = prefix !== lower;
  if (prefix.length >= SHORTEST_FUZZY_QUERY) return (name) => isSubsequence(lower, name);
  return (name) => (hasCase ? name : name.slice(0, prefix.length).toLowerCase()).startsWith(prefix);
}

function excluded(request: Request, methodsToo: boolean): Set<DefId> {
  const rules = request.config.neverImported.filter(({ type }) => methodsToo || type === "always");
  const paths = [...rules.map(({ path }) => path), ...(methodsToo ? request.config.excludedTraits : [])];
  return new Set(paths.flatMap((path) => request.itemsAt(path)));
}

/** Lower for a name that is more like what was typed. */
function distance(prefix: string, name: string): number {
  const at = name.toLowerCase().indexOf(prefix.toLowerCase());
  const tier = name.startsWith(prefix) ? 0 : at === 0 ? 1 : at > 0 ? 2 : 3;
  return tier * 100 + name.length;
}

/** `isWanted` narrows what the role allows. */
export function addImportableNames(request: Request, role: PathRole, isWanted?: (def: DefId) => boolean): void {
  const { db, scope, config, typing } = request;
  if (!config.autoImport) return;
  request.incomplete = true;
  if (typing.prefix === "") return;
  const never = excluded(request, false);
  const cost = ({ def, name }: Importable): number =>
    distance(typing.prefix, name) + (crateOf(def) === crateOf(scope.module) ? 0 : 0.5);
  const ranked = importableItems(db, scope.module, matcherFor(typing.prefix))
    .map((item) => ({ ...item, cost: cost(item) }))
    .sort((a, b) => a.cost - b.cost);
  const full = request.items.length + MAX_IMPORTS;
  for (const { def, name, namespace } of ranked) {
    if (request.items.length >= full) return;
    // A second import of one name would be an error.
    const taken = lookupDeclared(finishedWorld(db), scope.module, name, namespace);
    if ((taken && taken.how !== "glob") || never.has(def) || !suits(request, def, role) || isWanted?.(def) === false)
      continue;
    const path = importPath(db, def, scope.module, config.imports, name);
    if (path === undefined) continue;
    addItem(request, def, name, {
      as: USAGE_BY_ROLE[role],
      nearness: Nearness.import,
      note: `(use ${path})`,
      imports: [path],
    });
  }
}

export function addImportableMembers(request: Request, type: TyId, as: "method" | "expr"): void {
  const { db, scope, config, typing } = request;
  if (!config.autoImport) return;
  request.incomplete = true;
  // Right after the dot every trait in every dependency would have to be tried, and that is when speed counts most.
  if (typing.prefix === "") return;
  const never = excluded(request, true);
  const offered = new Set([...request.definitions.values()].map((it) => (it.kind === "def" ? it.def : undefined)));
  const members = importableMembers(db, scope, type, as === "method" ? "method" : "path", matcherFor(typing.prefix));
  for (const { def, name, trait } of members) {
    const path = never.has(trait) || offered.has(def) ? undefined : importPath(db, trait, scope.module, config.imports);
    if (path === undefined) continue;
    const isTaken = lookupDeclared(finishedWorld(db), scope.module, nameOf(db, trait), "type") !== undefined;
    const imports = [isTaken ? `${path} as _` : path];
    addItem(request, def, name, { as, nearness: Nearness.import, note: `(use ${path})`, imports });
  }
}
