/** The regions of a value that its use, or its drop, needs to be alive. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type DefId, itemData, kindOf, parentOf } from "../../names";
import { defineQuery } from "../../query";
import { type TyId, genericsOf, integerValue, langNameOf, normalize, tyData } from "../../types";
import * as regions from "../../types/regions";
import { type Region, type RegionTable, type RegionTy, STATIC } from "../../types/regions";
import { needsDrop } from "../layout";
import { destructorOf, implementsLang } from "../type-facts";
import { heldValues } from "../usage/held";

/** A type can mention ever larger instances of itself. */
const MAX_TYPES = 400;

/** An `impl Trait + 'a` needs only `'a`, whatever else it captures. */
export function visitUsedRegions(table: RegionTable, type: RegionTy, visit: (region: Region) => void): void {
  if (!type.hasRegions) return;
  const isAlias = isOneOf(tyData(type.ty).kind, "opaque", "projection");
  const bounds = isAlias ? regions.declaredBounds(table.db, type) : [];
  // A lifetime of the function's own is live everywhere as it is.
  if (bounds.includes(STATIC) || (isAlias && table.knownIn[0].boundsOf(type).length > 0)) return;
  for (const region of bounds.length === 1 ? bounds : type.regions) if (region > STATIC) visit(region);
  if (bounds.length !== 1) for (const part of type.args) visitUsedRegions(table, part, visit);
}

/** Only then does dropping a future run code that may use its captures. */
function keepsDestructorAcrossAwait(db: Db, future: TyId): boolean {
  const held = heldValues(db, future) ?? [];
  return held.some(({ ty, across }) => across && tyData(ty).kind !== "asyncBlock" && needsDrop(db, ty) !== false);
}

/** For each lifetime and then each argument of a type with a destructor, whether that is marked `#[may_dangle]`. */
const danglingParams = defineQuery("danglingParams", {
  compute(db: Db, destructor: DefId): readonly boolean[] {
    const impl = parentOf(db, destructor) ?? destructor;
    const data = itemData(db, impl);
    const marked = new Set(
      data.kind === "impl"
        ? data.generics.params.flatMap((it) => (it.kind !== "const" && it.mayDangle ? it.name : []))
        : [],
    );
    const self = regions.regionType(db, impl);
    const nameOf = ({ ty }: RegionTy): string | undefined => {
      const param = tyData(ty);
      return param.kind === "param" ? genericsOf(db, impl).params[param.index]?.name : undefined;
    };
    const names = [
      ...self.regions.map((region) => regions.lifetimesOf(db, impl)[region - 1]?.name),
      ...self.args.map(nameOf),
    ];
    return names.map((name) => name !== undefined && marked.has(name));
  },
});

export function visitDroppedRegions(table: RegionTable, whole: RegionTy, visit: (region: Region) => void): void {
  const { db, scope } = table;
  const seen = new Set<string>();
  const walk = (type: RegionTy): void => {
    const data = tyData(type.ty);
    if (!type.hasRegions || seen.size > MAX_TYPES || seen.size === seen.add(regions.keyOf(type)).size) return;
    if (data.kind === "tuple" || data.kind === "slice") return type.args.forEach(walk);
    if (data.kind === "array") return integerValue(data.args[1]) === 0n ? undefined : walk(type.args[0]);
    if (data.kind === "asyncBlock" && keepsDestructorAcrossAwait(db, type.ty))
      return type.args.slice(1).forEach((part) => visitUsedRegions(table, part, visit));
    if (data.kind === "closure" || data.kind === "asyncBlock") return type.args.slice(1).forEach(walk);
    if (data.kind === "dyn" || data.kind === "opaque" || data.kind === "projection") {
      const isRigid = data.kind !== "projection" || normalize(db, scope, type.ty) === type.ty;
      if (isRigid && implementsLang(db, scope, type.ty, "copy") === "no") visitUsedRegions(table, type, visit);
    }
    if (data.kind !== "adt" || !regions.regionsIn(type).some((region) => region > STATIC)) return;
    const lang = langNameOf(db, data.def);
    if (lang === "phantom_data" || (type.regions.length === 0 && regions.wrapsUnseenType(db, data.def)))
      return type.args.forEach(walk);
    const destructor = destructorOf(db, data.def);
    if (destructor !== undefined) {
      const dangles = danglingParams(db, destructor);
      type.regions.forEach((region, at) => dangles[at] || region <= STATIC || visit(region));
      type.args.forEach((arg, at) => dangles[type.regions.length + at] || visitUsedRegions(table, arg, visit));
    }
    if (lang === "manually_drop" || kindOf(db, data.def) === "union") return;
    for (const field of regions.allFields(db, data.def)) walk(regions.substituted(field, type));
  };
  if (whole.hasRegions && needsDrop(db, whole.ty) !== false) walk(whole);
}
