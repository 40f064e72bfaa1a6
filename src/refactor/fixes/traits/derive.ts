import { type DefId, itemData, membersOf, nameOf } from "../../../names";
import type * as ast from "../../../syntax";
import * as types from "../../../types";
import { type Predicate, type TyId, tyData } from "../../../types";
import type { AssistContext } from "../../assists/context";
import { DERIVABLE } from "../../assists/generate/for-type/derive-bodies";
import { addToDerive, isImplemented } from "../../assists/generate/for-type/impls";
import { defineFix } from "../define";
import { type Editable, editableItem } from "./editable";
import { LACK_DIAGNOSTICS, type Lack, lacksOf, traitOf } from "./lacks";

const CUSTOMARY_ORDER = ["Debug", "Clone", "Copy", "Default", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

/** The trait's name, if the type may have it from a built-in derive. */
function deriveFor(ctx: AssistContext, { scope, subject }: Lack, adt: ast.Adt, bound: Predicate): string | undefined {
  const { db } = ctx;
  const [def, trait] = [types.adtOf(subject), traitOf(bound)];
  if (def === undefined || trait === undefined) return undefined;
  const name = nameOf(db, trait);
  const path = DERIVABLE[name];
  if (!path || ctx.coreItem(path) !== trait || isImplemented(ctx, types.declaredType(db, def), path, [], def))
    return undefined;
  if (tyData(bound).args.some((arg) => arg !== subject && tyData(arg).kind !== "canonical")) return undefined;
  // Nothing says which variant is the default.
  if (name === "Default" && adt.kind === "Enum") return undefined;
  if (name === "Copy" && isImplemented(ctx, subject, "ops::Drop", [], def)) return undefined;

  // `()` has every derivable trait, so it stands in where the type holds itself.
  const assumed = (ty: TyId): TyId => (types.adtOf(ty) === def ? types.UNIT : types.mapChildren(ty, assumed));
  const { args } = tyData(subject);
  const holders: readonly DefId[] = itemData(db, def).kind === "enum" ? membersOf(db, def).ids : [def];
  const fields = holders.flatMap((holder) => types.fieldTypes(db, holder)).map((ty) => types.substitute(ty, args));
  const isPacked = adt.attrs.some(({ pathText, content }) => pathText === "repr" && /\bpacked\b/.test(content));
  if (isPacked && !fields.every((ty) => types.isCopy(db, scope, ty))) return undefined;
  const { params } = types.genericsOf(db, def);
  const parts = [...fields, ...args.filter((_, at) => params[at].kind === "type")].map(assumed);
  const hasTrait = (ty: TyId): boolean =>
    !types.hasUnknown(ty) &&
    !types.failureOf(
      db,
      scope,
      types.mapChildren(bound, () => ty),
    );
  return parts.every(hasTrait) ? name : undefined;
}

/** The bounds with those of their supertraits that the type lacks too. */
export function withMissingSupertraits({ db }: AssistContext, { scope, bounds }: Lack): Predicate[] {
  return types
    .elaborate(db, bounds)
    .filter((bound) => traitOf(bound) !== undefined && types.failureOf(db, scope, bound) !== undefined);
}

export interface Derives extends Editable<ast.Adt> {
  /** As in the attribute. */
  readonly list: string;
  /** What is left for an impl. */
  readonly rest: readonly Predicate[];
}

/** Derives as many of `wanted` as can be. */
export function derivesFor(ctx: AssistContext, lack: Lack, wanted: readonly Predicate[]): Derives | undefined {
  const def = types.adtOf(lack.subject);
  const adt = def === undefined ? undefined : editableItem(ctx, def, "Struct", "Enum");
  if (!adt) return undefined;
  const names = wanted.map((bound) => deriveFor(ctx, lack, adt.node, bound));
  const list = CUSTOMARY_ORDER.filter((name) => names.includes(name)).join(", ");
  return list === "" ? undefined : { ...adt, list, rest: wanted.filter((_, at) => names[at] === undefined) };
}

export const deriveMissingTrait = defineFix({
  id: "derive_missing_trait",
  doc: "Derives the trait that a type lacks, with those that it builds on, if the type's fields have them.",
  example: {
    before: "#[derive(Debug)]\nstruct Seat(u8);\nfn before(a: Seat, b: Seat) -> bool { a $0< b }",
    after: "#[derive(Debug, PartialEq, PartialOrd)]\nstruct Seat(u8);\nfn before(a: Seat, b: Seat) -> bool { a < b }",
  },
  mends: LACK_DIAGNOSTICS,
  offer: (ctx, fault) =>
    lacksOf(ctx, fault).flatMap((lack) => {
      const derives = derivesFor(ctx, lack, withMissingSupertraits(ctx, lack));
      const needed = withMissingSupertraits(ctx, { ...lack, bounds: lack.bounds.slice(0, 1) });
      if (!derives || derives.rest.some((bound) => needed.includes(bound))) return [];
      const { file, node, list } = derives;
      return {
        label: `Derive \`${list}\` for \`${node.name?.text}\``,
        isPreferred: true,
        edit: (builder) => addToDerive(builder.in(file), node, list),
      };
    }),
});
