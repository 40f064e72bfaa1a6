/** Holds the arguments of an item to what its path says, as in `Self::new` or `collect::<Vec<&'a str>>`. */
import { type ExprId, type GenericArgs, type Path, kindOf } from "../../names";
import { type ItemRef, genericParent, genericsOf, resolveTrait, tyData } from "../../types";
import * as regions from "../../types/regions";
import { type Arguments, NONE, type RegionTy, UNKNOWN_TY } from "../../types/regions";
import type { BodyTypes } from "./body-types";

export function applyWrittenArguments(
  types: BodyTypes,
  id: ExprId | undefined,
  { def }: Pick<ItemRef, "def">,
  given: Arguments,
): void {
  const expr = id === undefined ? undefined : types.flow.body.exprs[id];
  if (id === undefined || (given.regions.length === 0 && !given.args.some((arg) => arg.hasRegions))) return;
  const { cause } = types.table;
  types.because("annotation", { expr: id });
  if (expr?.kind === "methodCall" && types.flow.types.callees.get(id)?.def === def) {
    applyOwn(types, id, def, expr.generics, given);
  } else if ((expr?.kind === "path" || expr?.kind === "record") && types.flow.types.exprPaths.get(id)?.def === def) {
    applyPath(types, id, def, expr.path, given);
  }
  types.table.cause = cause;
}

/** `f::<'a>` is allowed only if no lifetime of `f` is chosen at each call, so they are then its own, which start at `from`. */
export function applyWrittenLifetimes(types: BodyTypes, id: ExprId, given: Arguments, from: number): void {
  const expr = types.flow.body.exprs[id];
  const written =
    (expr.kind === "path" && expr.path.segments.at(-1)?.args?.args.filter((arg) => arg.kind === "lifetime")) || NONE;
  if (written.length === 0 || from + written.length !== given.regions.length) return;
  written.forEach(({ name }, at) => {
    const region = regions.lowerLifetime(types.loweringAt(id), name);
    regions.relateRegions(types.table, given.regions[from + at], region, regions.Variance.invariant);
  });
}

function hold(types: BodyTypes, actual: RegionTy, written: RegionTy | undefined): void {
  if (!written || !actual.hasRegions || written === UNKNOWN_TY) return;
  regions.equate(types.table, actual, regions.completed(types.table, written, actual.ty));
}

function holdAll(types: BodyTypes, given: Arguments, written: Arguments): void {
  written.regions.forEach((region, at) => {
    regions.relateRegions(types.table, given.regions[at] ?? regions.UNSURE, region, regions.Variance.invariant);
  });
  given.args.forEach((arg, at) => hold(types, arg, written.args[at]));
}

/** Those after the item's own name. */
function applyOwn(
  types: BodyTypes,
  id: ExprId,
  def: ItemRef["def"],
  written: GenericArgs | undefined,
  given: Arguments,
): void {
  if (!written) return;
  const { db } = types;
  const parent = genericParent(db, def);
  const leading = {
    regions: parent === undefined ? NONE : regions.lifetimesOf(db, parent).map(() => regions.ANY),
    args: given.args.slice(0, genericsOf(db, def).parentCount).map(() => UNKNOWN_TY),
  };
  const lowered = regions.lowerArguments(types.loweringAt(id), def, leading, written, "infer");
  // A function item has no lifetimes of its own until it is called.
  holdAll(types, given, kindOf(db, def) === "fn" ? { ...lowered, regions: NONE } : lowered);
}

function applyPath(types: BodyTypes, id: ExprId, def: ItemRef["def"], path: Path, given: Arguments): void {
  const { db, table } = types;
  const cx = types.loweringAt(id);
  const kind = kindOf(db, def);
  const last = path.segments.at(-1);
  const prefix = { ...path, segments: path.segments.slice(0, -1) };
  const parent = genericParent(db, def);
  const holdType = (owner: ItemRef["def"], written: Path): void =>
    hold(
      types,
      regions.instantiate(table, regions.regionType(db, owner), given),
      regions.lowerPath(cx, written, "infer"),
    );
  if (kind === "struct" || kind === "union") return holdType(def, path);
  if (kind === "variant" && parent !== undefined) {
    if (last?.args) applyOwn(types, id, parent, last.args, given);
    else if (prefix.segments.length > 0 || prefix.selfType) holdType(parent, prefix);
    return;
  }
  applyOwn(types, id, def, last?.args, given);
  if (parent === undefined) return;
  const trait =
    prefix.segments.length === 0 ? path.trait : resolveTrait(db, cx.scope, prefix) === undefined ? undefined : prefix;
  if (!trait) return holdType(parent, prefix);
  const self = path.selfType ? regions.lowerType(cx, path.selfType) : UNKNOWN_TY;
  const implemented = regions.lowerTraitPath(cx, trait, self, path.selfType ? "default" : "infer");
  const data = implemented && tyData(implemented.ty);
  if (implemented && data?.kind === "traitRef" && data.def === parent) holdAll(types, given, implemented);
}
