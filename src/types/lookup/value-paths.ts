/** What a path in an expression, pattern or record names, with generic arguments. */
import { itemData, parentOf, resolvePath } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Path, Segment } from "../../names/model/type-ref";
import { UNKNOWN } from "../model/build";
import type { ItemRef } from "../model/inference-result";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { declaredType } from "../signatures/declarations";
import { type Lowering, constParamType, lowerArgs, lowerPath, lowerTypeRef } from "../signatures/lower";
import { lowerDyn, lowerTraitPath } from "../signatures/lower-bounds";
import { memberNamed, resolveTrait } from "../signatures/traits";
import type { InferenceTable } from "../solver/table";
import { ownerArgs, pickAssociatedValue, tieToType } from "./probe";

export type ValuePath =
  | { readonly kind: "item"; readonly item: ItemRef; readonly visible: boolean }
  | { readonly kind: "constParam"; readonly type: TyId }
  /** The path is fine up to its last segment, which `owner` does not have. */
  | { readonly kind: "noSuchItem"; readonly owner: TyId; readonly name: string }
  /** Its start does not resolve. */
  | { readonly kind: "unresolved" }
  /** It goes through a type that is unknown. */
  | { readonly kind: "unknown" };

const UNRESOLVED: ValuePath = { kind: "unresolved" };
const THROUGH_UNKNOWN: ValuePath = { kind: "unknown" };

function found(table: InferenceTable, def: DefId, args: readonly TyId[], visible = true): ValuePath {
  return { kind: "item", item: { def, args: args.map(table.normalize) }, visible };
}

function withoutLast(path: Path): Path {
  return { ...path, segments: path.segments.slice(0, -1) };
}

/** The arguments of a variant may be written on it or on its enum. */
function variantArgs(cx: Lowering, variant: DefId, segments: readonly Segment[]): readonly TyId[] {
  const written = segments.at(-1)?.args ?? segments.at(-2)?.args;
  return lowerArgs(cx, parentOf(cx.db, variant) as DefId, [], written, "infer");
}

export function resolveValuePath(table: InferenceTable, cx: Lowering, path: Path): ValuePath {
  const { db } = table;
  const { segments } = path;
  const last = segments.at(-1);
  if (!last) return THROUGH_UNKNOWN;
  if (path.selfType) {
    if (!path.trait || segments.length > 1)
      return itemOfType(table, cx, lowerPath(cx, withoutLast(path), "infer"), last);
    const implemented = lowerTraitPath(cx, path.trait, lowerTypeRef(cx, path.selfType), "default");
    return implemented === undefined ? THROUGH_UNKNOWN : itemOfTrait(table, cx, implemented, last);
  }

  const resolution = resolvePath(db, cx.scope, path, "value");
  if (!resolution) return UNRESOLVED;
  const { target, used } = resolution;
  if (used < segments.length) {
    const prefix = withoutLast(path);
    const trait = resolveTrait(db, cx.scope, prefix);
    if (trait === undefined) return itemOfType(table, cx, lowerPath(cx, prefix, "infer"), last);
    if (memberNamed(db, trait, last.name, "value") === undefined) {
      return itemOfType(table, cx, lowerDyn(cx, [{ kind: "trait", path: prefix }]), last);
    }
    return itemOfTrait(table, cx, lowerTraitPath(cx, prefix, table.fresh(), "infer") as Predicate, last);
  }

  if (target.kind === "generic") {
    return { kind: "constParam", type: constParamType(db, { owner: target.owner, declared: target.index }) };
  }
  if (target.kind === "selfType") {
    const { kind, def, args } = rawTy(table.shallow(table.normalize(declaredType(db, target.owner))));
    return kind === "adt" ? found(table, def, args) : THROUGH_UNKNOWN;
  }
  const isVariant = itemData(db, target.def).kind === "variant";
  const args = isVariant ? variantArgs(cx, target.def, segments) : lowerArgs(cx, target.def, [], last.args, "infer");
  return found(table, target.def, args);
}

function itemOfTrait(table: InferenceTable, cx: Lowering, implemented: Predicate, segment: Segment): ValuePath {
  const { def: trait, args } = rawTy(implemented);
  const def = memberNamed(table.db, trait, segment.name, "value");
  return def === undefined ? THROUGH_UNKNOWN : found(table, def, lowerArgs(cx, def, args, segment.args, "infer"));
}

function variantOfType(table: InferenceTable, ty: TyId, name: string): DefId | undefined {
  const { kind, def } = rawTy(ty);
  return kind === "adt" && itemData(table.db, def).kind === "enum"
    ? memberNamed(table.db, def, name, "value")
    : undefined;
}

function itemOfType(table: InferenceTable, cx: Lowering, written: TyId, segment: Segment): ValuePath {
  const ty = table.shallow(table.normalize(written));
  if (ty === UNKNOWN) return THROUGH_UNKNOWN;
  const variant = variantOfType(table, ty, segment.name);
  if (variant !== undefined) return found(table, variant, rawTy(ty).args);
  const pick = pickAssociatedValue(table, cx.scope, ty, segment.name);
  if (!pick) return { kind: "noSuchItem", owner: ty, name: segment.name };
  const { candidate, visible } = pick;
  const leading = ownerArgs(table, candidate);
  tieToType(table, candidate, leading, ty);
  return found(table, candidate.def, lowerArgs(cx, candidate.def, leading, segment.args, "infer"), visible);
}

/** The struct, union or variant of `Path { .. }`. */
export function resolveRecordPath(table: InferenceTable, cx: Lowering, path: Path): ValuePath {
  const { db } = table;
  const { segments } = path;
  const resolution = path.selfType ? undefined : resolvePath(db, cx.scope, path, "type");
  if (!path.selfType && !resolution) return UNRESOLVED;
  if (resolution?.target.kind === "def" && itemData(db, resolution.target.def).kind === "variant") {
    return found(table, resolution.target.def, variantArgs(cx, resolution.target.def, segments));
  }
  const last = segments.at(-1);
  if (last && (resolution?.used ?? (path.trait ? 1 : 0)) < segments.length) {
    const owner = table.shallow(table.normalize(lowerPath(cx, withoutLast(path), "infer")));
    const variant = variantOfType(table, owner, last.name);
    if (variant !== undefined) return found(table, variant, rawTy(owner).args);
    const isPlainEnum = resolution?.target.kind === "def" && itemData(db, resolution.target.def).kind === "enum";
    if (isPlainEnum) return { kind: "noSuchItem", owner, name: last.name };
  }
  const { kind, def, args } = rawTy(table.shallow(table.normalize(lowerPath(cx, path, "infer"))));
  return kind === "adt" && "fields" in itemData(db, def) ? found(table, def, args) : THROUGH_UNKNOWN;
}
