/** Finds the names that a module or block defines or imports twice. */
import { addTo } from "../../../base/collections";
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, Import, Namespace } from "../../../names";
import { followQualifier } from "../../silence/certainty";
import { isSeenAsCompiled, isSurelyResolved } from "../../silence/declarations";
import { type EntrySite, type Part, type Report, namePart, siteOf } from "../../report";
import { type PlacedImport, importedName } from "../imports";
import { hasHygienicItems } from "./duplicates";

interface Claim {
  readonly by: "crate" | "import" | "item";
  readonly name: string;
  readonly module: DefId;
  readonly site: EntrySite;
  readonly part: Part;
  /** Asked only of a name that comes up twice, since following an import may open another crate. */
  readonly namespaces: () => readonly Namespace[];
}

const CODES: Readonly<Record<string, string>> = {
  "item item": "E0428",
  "import import": "E0252",
  "import item": "E0255",
  "crate import": "E0254",
  "crate crate": "E0259",
  "crate item": "E0260",
};

function namespacesOfItem(db: Db, def: DefId): Namespace[] {
  const data = names.itemData(db, def);
  if (!isSeenAsCompiled(db, def) || names.isDerived(db, names.addressOf(db, def).source)) return [];
  if (data.kind === "macro") return names.findAttr(data, "macro_export") ? ["macro"] : [];
  if (isKind(data, "fn", "const", "static")) return ["value"];
  return data.kind === "struct" && data.shape !== "record" ? ["type", "value"] : ["type"];
}

function namespacesOfImport(db: Db, module: DefId, { path: written, typeOnly }: Import): Namespace[] {
  const path = written[0] === "::" ? written.slice(1) : written;
  const { index, container } = followQualifier(db, module, written, true);
  if (container === undefined || container === module || index < path.length - 1) return [];
  if (!isSurelyResolved(db, { module }, names.simplePath(...path))) return [];
  const entry = names.entryIn(names.finishedWorld(db), container, path[index]);
  return (typeOnly ? (["type"] as const) : names.NAMESPACES).filter((namespace) => {
    const binding = entry?.[namespace];
    if (!binding || !names.isVisibleFrom(db, binding.visibility, module)) return false;
    if (binding.how === "glob" && !names.isScopeComplete(db, container)) return false;
    return isSeenAsCompiled(db, binding.def);
  });
}

function claimsOf(db: Db, { source, module, entry }: PlacedImport): Claim[] {
  const site = { source, key: entry.key };
  if (entry.kind === "externCrate") {
    const part: Part = (node) => (node.kind === "ExternCrate" ? (node.rename?.name ?? node.nameRef) : undefined);
    return [{ by: "crate", name: entry.name, module, site, part, namespaces: () => ["type"] }];
  }
  return entry.imports.map((each, index) => {
    const namespaces = (): Namespace[] => namespacesOfImport(db, module, each);
    return { by: "import", name: each.name ?? "", module, site, part: importedName(index), namespaces };
  });
}

function checkNamesakes(db: Db, claims: readonly Claim[], reports: Report[]): void {
  const real = claims.map((claim) => ({ claim, namespaces: claim.namespaces() }));
  const taken = real.flatMap(({ namespaces }) => namespaces);
  if (new Set(taken).size === taken.length || hasHygienicItems(db, claims[0].module)) return;
  // What a macro wrote comes first, so that the error lands on text that the user can see.
  const startOf = ({ source, key }: EntrySite): number =>
    names.sourceOf(db, source).kind === "expansion" ? -1 : (names.spanOf(db, source, key)?.start ?? 0);
  const firsts = new Map<Namespace, Claim>();
  for (const { claim, namespaces } of real.sort((a, b) => startOf(a.claim.site) - startOf(b.claim.site))) {
    const [first] = namespaces.flatMap((namespace) => firsts.get(namespace) ?? []);
    for (const namespace of namespaces) if (!firsts.has(namespace)) firsts.set(namespace, claim);
    if (!first) continue;
    const verb = first.by === "item" ? "defined" : "imported";
    reports.push({
      id: "duplicate-definition",
      code: CODES[[first.by, claim.by].sort().join(" ")],
      message: `the name \`${claim.name}\` is already ${verb} in this ${names.kindOf(db, claim.module)}`,
      site: claim.site,
      part: claim.part,
      related: [{ at: first.site, part: first.part, message: `first ${verb} here` }],
    });
  }
}

export function checkModuleNames(
  db: Db,
  defs: readonly DefId[],
  imports: readonly PlacedImport[],
  reports: Report[],
): void {
  const items = defs.map((def): Claim => {
    const { kind, name, module: written } = names.addressOf(db, def);
    // A `macro_rules!` has a name in a module only if it is exported, and then at the root.
    const module = kind === "macro" ? names.crateRootAt(db, written) : written;
    const namespaces = (): Namespace[] => namespacesOfItem(db, def);
    return { by: "item", name, module, site: siteOf(db, def), part: namePart, namespaces };
  });
  const byName = new Map<string, Claim[]>();
  for (const claim of [...items, ...imports.flatMap((each) => claimsOf(db, each))])
    if (claim.name !== "" && claim.name !== "_") addTo(byName, `${claim.module} ${claim.name}`, claim);
  for (const claims of byName.values()) if (claims.length > 1) checkNamesakes(db, claims, reports);
}
