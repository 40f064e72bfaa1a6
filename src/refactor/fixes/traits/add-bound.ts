import { sameData } from "../../../base/equality";
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import { type DefId, findAttr, itemData, kindOf, moduleOf, nameOf, parentOf, simplePath } from "../../../names";
import type * as ast from "../../../syntax";
import * as types from "../../../types";
import { hasLifetimes } from "../../../types/regions";
import { type Predicate, type TyId, tyData } from "../../../types";
import type { AssistContext } from "../../assists/context";
import { addWherePredicates, followerOfClause } from "../../assists/signatures/support/where-clauses";
import type { EditBuilder } from "../../edit";
import { type Bounded, extendBounds, implArgument, lastBoundOf, placesOf } from "../bound-lists";
import { type FixOffer, defineFix } from "../define";
import { editableItem } from "./editable";
import { LACK_DIAGNOSTICS, type Lack, associatedTypeIn, declaresLifetimes, lacksOf, traitOf } from "./lacks";

const OWNER_KINDS = ["Fn", "Impl", "Trait", "Struct", "Enum", "Union", "TypeAlias"] as const;
type Param = types.Ty & { kind: "param" };

function paramsIn(ty: TyId): Param[] {
  const data = tyData(ty);
  return data.kind === "param" ? [data] : data.args.flatMap(paramsIn);
}

function infoOf(db: Db, { def, index }: Param): types.GenericParamInfo {
  return types.genericsOf(db, def).params[index];
}

/** An impl's member may ask no more than the trait's does, and an impl of `Drop` no more than its type. */
function mayAskMore(ctx: AssistContext, def: DefId): boolean {
  const { db } = ctx;
  const implemented = (item: DefId | undefined): Predicate | undefined =>
    item !== undefined && kindOf(db, item) === "impl" ? types.implTraitRef(db, item) : undefined;
  const own = implemented(def);
  return own === undefined ? implemented(parentOf(db, def)) === undefined : traitOf(own) !== ctx.coreItem("ops::Drop");
}

function boundText(db: Db, { equalities }: Lack, bound: Predicate, module: DefId): string | undefined {
  const trait = traitOf(bound);
  if (trait === undefined || declaresLifetimes(db, trait)) return undefined;
  const isSayable = (ty: TyId): boolean =>
    paramsIn(ty).every((param) => infoOf(db, param).kind !== "impl") &&
    !types.has(ty, types.Has.opaque) &&
    // Only the arguments of `Fn(&T)` may leave out their lifetimes.
    (types.kindOfCallTrait(db, trait) !== undefined || !hasLifetimes(db, ty));
  const [subject, ...args] = tyData(bound).args;
  const own = equalities.filter((equality) => {
    const assoc = associatedTypeIn(equality);
    const isOwn = assoc !== undefined && types.findAssociatedType(db, trait, nameOf(db, assoc)) === assoc;
    return isOwn && isSayable(tyData(equality).args[1]);
  });
  if (!args.every((arg) => arg === subject || isSayable(arg))) return undefined;
  return types.boundAsSource(db, bound, own, module);
}

/** `Copy + Debug`, without a bound that another one implies. */
function boundsText(db: Db, lack: Lack, module: DefId): string | undefined {
  const { bounds } = lack;
  const isImplied = (bound: Predicate): boolean =>
    bounds.some((other) => other !== bound && types.elaborate(db, [other]).includes(bound));
  const texts = bounds.filter((bound) => !isImplied(bound)).map((bound) => boundText(db, lack, bound, module));
  return texts[0] && texts.filter((text) => text !== undefined).join(" + ");
}

/** Whether the clause that failed has `'static` beside it, as that of `thread::spawn` does. */
function asksForStatic(db: Db, { reason }: Lack): boolean {
  const param = reason?.kind === "clause" ? tyData(types.subjectOf(reason.clause)) : undefined;
  const data = param?.kind === "param" ? itemData(db, param.def) : undefined;
  if (param?.kind !== "param" || !data || !("generics" in data)) return false;
  return data.generics.predicates.some(
    ({ target, bounds }) =>
      target.kind === "path" &&
      sameData(
        target.path.segments.map(({ name }) => name),
        [infoOf(db, param).name],
      ) &&
      bounds.some((bound) => bound.kind === "lifetime" && bound.name === "'static"),
  );
}

/** `T::Item` where that is clear, rather than `<T as Iterator>::Item`. */
function subjectText(db: Db, { subject, scope }: Lack, module: DefId): string | undefined {
  const data = tyData(subject);
  const base = data.kind === "projection" ? tyData(data.args[0]) : undefined;
  if (data.kind === "projection" && base?.kind === "param") {
    const names = [infoOf(db, base).name, nameOf(db, data.def)];
    if (types.lowerTypePath(db, scope, simplePath(...names)) === subject) return names.join("::");
  }
  return hasLifetimes(db, subject) ? undefined : types.typeAsSource(db, subject, module);
}

function removeBound(builder: EditBuilder, place: Bounded, bound: ast.TypeBound): void {
  const all = place.typeBoundList?.bounds ?? [];
  const at = all.indexOf(bound);
  if (at > 0) return builder.delete({ start: all[at - 1].end, end: bound.end });
  if (all.length > 1) return builder.delete({ start: bound.start, end: all[1].start });
  if (place.kind === "TypeParam") return builder.delete({ start: place.name?.end ?? bound.start, end: bound.end });
  const clause = place.parent;
  if (clause?.kind !== "WhereClause") return builder.replace(bound, "Sized");
  const index = clause.predicates.findIndex((each) => each === place);
  const [before, after] = [clause.predicates[index - 1], clause.predicates[index + 1]];
  if (before) return builder.delete({ start: before.end, end: place.end });
  if (after) return builder.delete({ start: place.start, end: after.start });
  const [lead, follower] = [clause.firstToken?.previousNonTrivia, clause.lastToken?.nextNonTrivia];
  builder.replace(
    { start: lead?.end ?? clause.start, end: follower?.start ?? clause.end },
    follower?.text === ";" ? "" : " ",
  );
}

/** The item that declares the innermost parameter. For a trait's `Self` it is the method, whose bounds bind no impl. */
function ownerFor(db: Db, { scope }: Lack, params: readonly Param[]): DefId {
  const { def } = params.reduce((inner, param) => (param.index > inner.index ? param : inner));
  const isMethodOfTrait = scope.owner !== undefined && types.traitOfItem(db, scope.owner) === def;
  const isAboutSelf = params.some((param) => infoOf(db, param).kind === "self");
  return isMethodOfTrait && isAboutSelf && kindOf(db, scope.owner) === "fn" ? scope.owner : def;
}

function offersFor(ctx: AssistContext, lack: Lack): FixOffer[] {
  const { db } = ctx;
  const data = tyData(lack.subject);
  const trait = traitOf(lack.bounds[0]);
  // `Fault: From<E>` is as much about `E` as a bound on `E` would be.
  const isConversion = lack.reason?.kind === "result" && trait === ctx.coreItem("convert::From");
  const params = paramsIn(lack.bounds[0]);
  if (trait === undefined || params.length === 0 || !(isKind(data, "param", "projection") || isConversion)) return [];
  if (findAttr(itemData(db, trait), "unstable")) return [];
  const def = ownerFor(db, lack, params);
  const owner = mayAskMore(ctx, def) ? editableItem(ctx, def, ...OWNER_KINDS) : undefined;
  if (!owner) return [];
  const { file, node } = owner;
  const module = moduleOf(db, def);
  const kind = data.kind === "param" ? infoOf(db, data).kind : undefined;
  const argument = data.kind === "param" && kind === "impl" ? implArgument(db, node, data) : undefined;
  if (!argument && params.some((param) => infoOf(db, param).kind === "impl")) return [];
  const subject = argument?.text ?? subjectText(db, lack, module);
  const traits = boundsText(db, lack, module);
  if (subject === undefined || traits === undefined) return [];
  const places = argument ? [argument] : placesOf(node, subject);
  const isStatic = places.some(({ typeBoundList }) => typeBoundList?.bounds.some(({ text }) => text === "'static"));
  const bounds = !isStatic && asksForStatic(db, lack) ? `${traits} + 'static` : traits;

  for (const place of types.langNameOf(db, trait) === "sized" ? places : []) {
    const relaxed = place.typeBoundList?.bounds.find(({ text }) => text.startsWith("?"));
    if (!relaxed) continue;
    const label = `Remove \`?Sized\` from \`${subject}\``;
    return [{ label, isPreferred: true, edit: (builder) => removeBound(builder.in(file), place, relaxed) }];
  }

  const isSupertrait = kind === "self" && node.kind === "Trait";
  const place = isSupertrait ? node : (places.findLast(lastBoundOf) ?? (node.whereClause ? undefined : places[0]));
  if (!place && !followerOfClause(node)) return [];
  const offers: FixOffer[] = [
    {
      label: argument ? `Add \`${bounds}\` to \`${subject}\`` : `Add the bound \`${subject}: ${bounds}\``,
      isPreferred: kind !== "self" && lack.reason !== undefined,
      edit(builder) {
        if (place) extendBounds(builder.in(file), place, bounds);
        else addWherePredicates(builder.in(file), node, [`${subject}: ${bounds}`]);
      },
    },
  ];
  const around = kind === "self" && node.kind === "Fn" ? node.parent?.parent : undefined;
  if (around?.kind === "Trait" && params.every((param) => param.def !== def)) {
    const label = `Make \`${bounds}\` a supertrait of \`${around.name?.text}\``;
    offers.push({ label, edit: (builder) => extendBounds(builder.in(file), around, bounds) });
  }
  return offers;
}

export const addMissingBound = defineFix({
  id: "add_missing_bound",
  doc: "Adds the bound that a type parameter, an `impl Trait` argument, `Self` or an associated type lacks, or removes its `?Sized`.",
  example: {
    before: "fn double<T: Copy>(value: T) -> T { value $0+ value }",
    after: "fn double<T: Copy + std::ops::Add<Output = T>>(value: T) -> T { value + value }",
  },
  mends: LACK_DIAGNOSTICS,
  offer: (ctx, fault) => lacksOf(ctx, fault).flatMap((lack) => offersFor(ctx, lack)),
});
