/** Fixes that make a signature promise what its body needs of a lifetime. */
import { sameData } from "../../../base/equality";
import { type FreeLifetime, borrowCheck } from "../../../flow";
import { type DefId, moduleOf } from "../../../names";
import type * as ast from "../../../syntax";
import { type TyId, genericsOf, tyData, typeAsSource } from "../../../types";
import { faultInDeclaration } from "../../../types/regions";
import { type BodyTree, type GenericOwner, declaredGenerics, genericOwnersAround } from "../../assists/common/motion";
import type { AssistContext } from "../../assists/context";
import { addWherePredicates } from "../../assists/signatures/support/where-clauses";
import type { EditBuilder } from "../../edit";
import type { Fault } from "../../../checks";
import { extendBounds, implArgument, lastBoundOf, placesOf } from "../bound-lists";
import type { FixOffer } from "../define";
import { editableItem } from "../traits/editable";
import { type Elided, type Naming, elidedIn, namedIn, naming, paramsOf } from "./elided";
import { type Alternatives, defineTriedFix } from "./trial";
import { treeOf } from "./written";

const LIFETIME_ERRORS = ["missing-lifetime-bound", "lifetime-too-short", "escaping-borrow"] as const;

const nameOfLifetime = (lifetime: FreeLifetime): string | undefined =>
  lifetime.kind === "named" ? lifetime.name : lifetime.kind === "static" ? "'static" : undefined;

/** The signature of the function whose body has the error. */
class Signature {
  private constructor(
    private readonly ctx: AssistContext,
    private readonly tree: BodyTree,
    readonly fn: ast.Fn,
  ) {}

  static of(ctx: AssistContext, fault: Fault): Signature | undefined {
    const tree = treeOf(ctx, fault);
    const item = tree && editableItem(ctx, tree.code.owner, "Fn");
    return tree && item?.file === ctx.file ? new Signature(ctx, tree, item.node) : undefined;
  }

  get def(): DefId {
    return this.tree.code.owner;
  }

  /** Where an elided lifetime may be. The finding names only the parameter, which can have several. */
  placesOf(lifetime: FreeLifetime): Elided[] {
    const [outer] = genericOwnersAround(this.fn);
    if (lifetime.kind === "elsewhere") return outer.kind === "Impl" ? elidedIn(this.ctx, outer.selfType) : [];
    if (lifetime.kind !== "param" || lifetime.closure !== undefined) return [];
    return elidedIn(this.ctx, paramsOf(this.fn)[this.tree.body.params.indexOf(lifetime.pat)]).toReversed();
  }

  /** The item that would declare it. */
  ownerOf(...lifetimes: FreeLifetime[]): GenericOwner {
    return lifetimes.some(({ kind }) => kind === "elsewhere") ? genericOwnersAround(this.fn)[0] : this.fn;
  }

  /** The ways to refer to a lifetime by name. */
  namings(lifetime: FreeLifetime): Naming[] {
    const name = nameOfLifetime(lifetime);
    if (name !== undefined) return [naming(this.fn, [], name)];
    return this.placesOf(lifetime).map((place) => naming(this.ownerOf(lifetime), [place]));
  }

  /** The same in the result, where `'_` means the lifetime of `&self`, or else the only one. */
  namingsInResult(lifetime: FreeLifetime): Naming[] {
    const params = paramsOf(this.fn);
    const lenders = params[0]?.kind === "SelfParam" && params[0].isRef ? [params[0]] : params;
    const [only, ...others] = lenders.flatMap((param) => elidedIn(this.ctx, param));
    const isOnly = others.length === 0 && lenders.every((param) => namedIn(param).length === 0);
    const isImplied = isOnly && this.placesOf(lifetime).some(({ start }) => start === only?.start);
    return isImplied ? [naming(this.fn, [], "'_")] : this.namings(lifetime);
  }
}

/** Makes two lifetimes one, by naming whichever is elided. */
function unifications(ctx: AssistContext, signature: Signature, longer: FreeLifetime, shorter: FreeLifetime): Naming[] {
  const owner = signature.ownerOf(longer, shorter);
  const [long, short] = [signature.placesOf(longer), signature.placesOf(shorter)];
  const [longName, shortName] = [nameOfLifetime(longer), nameOfLifetime(shorter)];
  if (shortName !== undefined) return long.map((place) => naming(owner, [place], shortName));
  // A result that only elision ties to `&self` is better untied than shared.
  const result = shorter.kind === "param" ? elidedIn(ctx, signature.fn.retType) : [];
  const targets = [...(result.length > 0 ? [result] : []), ...short.map((place) => [place])];
  if (longName !== undefined) return targets.map((places) => naming(owner, places, longName));
  return targets.flatMap((places) =>
    long.flatMap((place) =>
      places.some(({ start }) => start === place.start) ? [] : naming(owner, [place, ...places]),
    ),
  );
}

export const nameLifetime = defineTriedFix({
  id: "name_lifetime",
  doc: "Names the elided lifetime that has to be the same as another one, or `'static`.",
  example: {
    before: "fn keep(words: &mut Vec<&str>, word: &str) { words.pu$0sh(word); }",
    after: "fn keep<'a>(words: &mut Vec<&'a str>, word: &'a str) { words.push(word); }",
  },
  mends: LIFETIME_ERRORS,
  propose(ctx, fault) {
    const { borrow } = fault.finding.report;
    const signature = borrow?.kind === "tooShort" ? Signature.of(ctx, fault) : undefined;
    if (!signature || borrow?.kind !== "tooShort") return [];
    const ways = unifications(ctx, signature, borrow.longer, borrow.shorter);
    return [ways.map(({ name, edit }) => ({ label: `Name the lifetime \`${name}\``, edit }))];
  },
});

/** A type, or a lifetime by its name. */
type Subject = TyId | string;

function boundOffer(
  ctx: AssistContext,
  def: DefId,
  owner: GenericOwner,
  subjects: Subject[],
  bound: Naming,
): FixOffer | [] {
  const { db } = ctx;
  const found = subjects.flatMap((subject) => {
    const data = typeof subject === "string" ? undefined : tyData(subject);
    const info = data?.kind === "param" ? genericsOf(db, data.def).params[data.index] : undefined;
    const argument = data?.kind === "param" && info?.kind === "impl" ? implArgument(db, owner, data) : undefined;
    const text =
      typeof subject === "string" ? subject : (argument?.text ?? typeAsSource(db, subject, moduleOf(db, def)));
    const places = argument ? [argument] : text === undefined ? [] : placesOf(owner, text);
    return text === undefined ? [] : { text, place: places.findLast(lastBoundOf) ?? places.at(0) };
  });
  if (found.length === 0) return [];
  const predicates = (some: typeof found): string[] => some.map(({ text }) => `${text}: ${bound.name}`);
  return {
    label: `Add the bound \`${predicates(found).join(", ")}\``,
    edit(builder) {
      bound.edit(builder);
      for (const { place } of found) if (place) extendBounds(builder, place, bound.name);
      const unplaced = predicates(found.filter(({ place }) => !place));
      if (unplaced.length > 0) addWherePredicates(builder, owner, unplaced);
    },
  };
}

function boundsInDeclaration(ctx: AssistContext, node: ast.SyntaxNode): Alternatives {
  const owner = node.closest("Struct", "Enum", "Union");
  const def = owner && ctx.defOf(owner);
  const fault = def === undefined ? undefined : faultInDeclaration(ctx.db, def);
  const subject = typeof fault?.longer === "object" ? fault.longer.name : fault?.longer;
  if (!owner || def === undefined || subject === undefined || fault?.shorter === undefined) return [];
  return [boundOffer(ctx, def, owner, [subject], naming(owner, [], fault.shorter))].flat();
}

export const addOutlivesBound = defineTriedFix({
  id: "add_outlives_bound",
  doc: "Adds the `T: 'static`, `T: 'a` or `'b: 'a` that a body or a field needs.",
  example: {
    before: "fn boxed<T: Send>(value: T) -> Box<dyn Send> { Box::new(va$0lue) }",
    after: "fn boxed<T: Send + 'static>(value: T) -> Box<dyn Send> { Box::new(value) }",
  },
  mends: LIFETIME_ERRORS,
  propose(ctx, fault, node) {
    const { borrow } = fault.finding.report;
    if (!borrow) return [boundsInDeclaration(ctx, node)];
    const signature = Signature.of(ctx, fault);
    if (!signature || (borrow.kind !== "typeTooShort" && borrow.kind !== "tooShort")) return [];
    const { def, fn } = signature;
    if (borrow.kind === "tooShort") {
      const { longer, shorter } = borrow;
      if (longer.kind !== "named" || shorter.kind !== "named") return [];
      return [[boundOffer(ctx, def, fn, [longer.name], naming(fn, [], shorter.name))].flat()];
    }
    // One error stands for all the types that are too short at its place.
    const types = borrowCheck(ctx.db, def).findings.flatMap((each) =>
      each.kind === "typeTooShort" && sameData(each.at, borrow.at) ? each.type : [],
    );
    return [signature.namings(borrow.shorter).flatMap((bound) => boundOffer(ctx, def, fn, [...new Set(types)], bound))];
  },
});

type Hiding = ast.ImplTraitType | ast.DynTraitType;

function extension(type: Hiding, bound: string, { edit }: Naming): FixOffer {
  return {
    label: `Add \`+ ${bound}\` to the result`,
    edit(builder: EditBuilder) {
      edit(builder);
      extendBounds(builder, type, bound);
    },
  };
}

/** A `use<..>` has to list every type and const parameter, and each lifetime that the other bounds name. */
function capture(ctx: AssistContext, fn: ast.Fn, type: ast.ImplTraitType, lifetime: Naming): FixOffer | [] {
  const list = type.typeBoundList?.bounds.find((bound) => bound.useBoundGenericArgs)?.useBoundGenericArgs;
  const opening = list?.token("<");
  if (list && opening) {
    return {
      label: `Add \`${lifetime.name}\` to \`use<..>\``,
      edit(builder) {
        lifetime.edit(builder);
        builder.insert(opening.end, list.args.length > 0 ? `${lifetime.name}, ` : lifetime.name);
      },
    };
  }
  if (fn.paramList?.descendantsOfKind("ImplTraitType").length) return [];
  const { params } = declaredGenerics(genericOwnersAround(fn));
  const others = params.flatMap(({ kind, name }) => (kind === "LifetimeParam" ? [] : name));
  const lifetimes = new Set([...namedIn(type), ...(elidedIn(ctx, type).length > 0 ? ["'_"] : []), lifetime.name]);
  return extension(type, `use<${[...lifetimes, ...others].join(", ")}>`, lifetime);
}

export const letResultBorrow = defineTriedFix({
  id: "let_result_borrow",
  doc: "Lets an `impl Trait` or `dyn Trait` result hold a borrow, with `+ '_` or `+ use<..>`.",
  example: {
    before: "fn boxed(count: &u32) -> Box<dyn Send> { Box::new(co$0unt) }",
    after: "fn boxed(count: &u32) -> Box<dyn Send + '_> { Box::new(count) }",
  },
  mends: LIFETIME_ERRORS,
  propose(ctx, fault) {
    const { borrow } = fault.finding.report;
    const isStatic = borrow?.kind === "tooShort" && borrow.shorter.kind === "static";
    const lifetime = isStatic ? borrow.longer : borrow?.kind === "uncaptured" ? borrow.lifetime : undefined;
    const signature = lifetime && Signature.of(ctx, fault);
    const result = signature?.fn.retType;
    if (!lifetime || !signature || !result) return [];
    const ways = signature.namingsInResult(lifetime);
    const outliving = (types: readonly Hiding[]): Alternatives =>
      types
        .filter((type) => !type.typeBoundList?.bounds.some((bound) => bound.lifetime ?? bound.useBoundGenericArgs))
        .flatMap((type) => ways.map((way) => extension(type, way.name, way)));
    if (isStatic) return [outliving(result.descendantsOfKind("DynTraitType"))];
    const opaque = result.descendantsOfKind("ImplTraitType");
    return [outliving(opaque), opaque.flatMap((type) => ways.flatMap((way) => capture(ctx, signature.fn, type, way)))];
  },
});
