/** Finds the private things that a `pub use`, or an associated type, would hand out. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId } from "../../../names";
import * as types from "../../../types";
import { followQualifier } from "../../silence/certainty";
import { areSignaturesCertain, isSeenAsCompiled, isSurelyResolved } from "../../silence/declarations";
import { type Report, siteOf } from "../../report";
import { type PlacedUse, importedName } from "../imports";
import { declaredHere } from "./parts";

export function checkReexports(db: Db, uses: readonly PlacedUse[], reports: Report[]): void {
  for (const { source, module, entry } of uses) {
    if (entry.visibility === "") continue;
    const wanted = names.resolveVisibility(db, module, entry.visibility);
    entry.imports.forEach(({ path, name, typeOnly }, position) => {
      if (name === undefined || path[0] === "::") return;
      const { index, container } = followQualifier(db, module, path, true);
      if (container === undefined || index < path.length - 1 || names.crateOf(container) !== names.crateOf(module))
        return;
      const found = names.entryIn(names.finishedWorld(db), container, path[index]);
      const bindings = (typeOnly ? (["type"] as const) : names.NAMESPACES).flatMap((space) => found?.[space] ?? []);
      const visible = bindings.filter(({ visibility }) => names.isVisibleFrom(db, visibility, module));
      // An import may give more than we see, and one namespace that is public enough will do.
      const isTooPrivate = ({ how, visibility, def }: names.NameBinding): boolean =>
        how === "item" && !names.isAtLeastAsVisible(db, visibility, wanted) && isSeenAsCompiled(db, def);
      if (visible.length === 0 || !visible.every(isTooPrivate)) return;
      if (names.kindOf(db, container) === "module" && !names.isScopeComplete(db, container)) return;
      if (!isSurelyResolved(db, { module }, names.simplePath(...path))) return;
      reports.push({
        id: "private-in-public",
        code: visible.every((binding) => binding.def === found?.type?.def) && !found?.value ? "E0365" : "E0364",
        message: `\`${path[index]}\` is less visible than this \`use\`, so it cannot be re-exported`,
        site: { source, key: entry.key },
        part: importedName(position),
        related: [declaredHere(db, visible[0].def)],
      });
    });
  }
}

/** The structs, enums, unions and traits of the crate that a type names. */
function ownItemsIn(ty: types.TyId, impl: DefId): DefId[] {
  const data = types.tyData(ty);
  const inner = data.args.flatMap((arg) => ownItemsIn(arg, impl));
  return isKind(data, "adt", "traitRef") && names.crateOf(data.def) === names.crateOf(impl)
    ? [data.def, ...inner]
    : inner;
}

/** An associated type must be visible wherever everything in its impl's header is. */
export function checkAssociatedType(db: Db, member: DefId, impl: DefId, reports: Report[]): void {
  const [header, value] = [types.implTraitRef(db, impl), types.declaredType(db, member)];
  if (header === undefined || types.has(header, types.Has.unknown | types.Has.projection)) return;
  const reaches = ownItemsIn(header, impl).map((def) => names.visibilityOf(db, def));
  const isLeaked = (def: DefId): boolean => {
    const visibility = names.visibilityOf(db, def);
    return visibility !== names.PUBLIC && !reaches.some((reach) => names.isAtLeastAsVisible(db, visibility, reach));
  };
  const leaked = types.has(value, types.Has.projection) ? undefined : ownItemsIn(value, impl).find(isLeaked);
  if (leaked === undefined || !areSignaturesCertain(db, member, leaked, ...ownItemsIn(header, impl))) return;
  reports.push({
    id: "private-in-public",
    code: "E0446",
    message: `\`${names.nameOf(db, leaked)}\` is less visible than this impl, so it cannot be part of \`${names.nameOf(db, member)}\``,
    site: siteOf(db, member),
    part: (node) => (node.kind === "TypeAlias" ? node.type : undefined),
    related: [declaredHere(db, leaked)],
  });
}
