/** Fixes for a lifetime that a declaration has to write, or uses without declaring it. */
import { encloses } from "../../../base/text";
import type * as ast from "../../../syntax";
import { type GenericOwner, genericOwnersAround } from "../../assists/common/motion";
import type { AssistContext } from "../../assists/context";
import { addGenericParam } from "../../assists/signatures/support/generic-lists";
import { quotedList } from "../../../checks/report";
import type { FixOffer } from "../define";
import { declaredBy, elidedIn, namedIn, naming, paramsOf } from "./elided";
import { type Alternatives, defineTriedFix } from "./trial";

/** More would use up the trials before the other choices had theirs. */
const MAX_LENDERS = 5;

/** The result may borrow from one parameter, from all that have a lifetime, or from none. */
function forResult(ctx: AssistContext, fn: ast.Fn): Alternatives[] {
  const result = elidedIn(ctx, fn.retType);
  const lenders = paramsOf(fn)
    .map((param) => ({
      name: param.kind === "Param" ? (param.pat?.text.replace(/^mut /, "") ?? "_") : "self",
      elided: elidedIn(ctx, param),
      named: namedIn(param),
    }))
    .filter(({ elided, named }) => elided.length + named.length > 0);
  const from = (some: typeof lenders, ...how: Parameters<typeof naming>): FixOffer => ({
    label: `Borrow the result from ${quotedList(some.map(({ name }) => name))}`,
    edit: naming(...how).edit,
  });
  const fromOne = lenders.map((lender) => [
    ...lender.named.map((name) => from([lender], fn, result, name)),
    // In `&[&str]` the inner one lasts longer, and so asks less of the caller.
    ...lender.elided.toReversed().map((place) => from([lender], fn, [place, ...result])),
  ]);
  const known = lenders.flatMap(({ named }) => named).at(0);
  const fromAll = [0, -1].map((at) => {
    const places = lenders.flatMap(({ elided, named }) => (named.length > 0 ? [] : (elided.at(at) ?? [])));
    return from(lenders, fn, [...places, ...result], known);
  });
  const forEver = { label: "Make the result `'static`", edit: naming(fn, result, "'static").edit };
  return [...fromOne.slice(0, MAX_LENDERS), ...(lenders.length > 1 ? [fromAll] : []), [forEver]];
}

function forType(ctx: AssistContext, owner: GenericOwner): Alternatives[] {
  const places = elidedIn(ctx, owner);
  return [...declaredBy([owner]), undefined].map((known) => {
    const { name, edit } = naming(owner, places, known);
    return [{ label: known ? `Use the lifetime \`${name}\`` : `Add the lifetime parameter \`${name}\``, edit }];
  });
}

export const addMissingLifetime = defineTriedFix({
  id: "add_missing_lifetime",
  doc: "Writes a lifetime that cannot be left out: in a result, for each choice of parameters that the body agrees with; in a field or alias; or as `<'_>`.",
  example: {
    before: "fn key(line: &str, _separator: &str) -> $0&str { line }",
    after: "fn key<'a>(line: &'a str, _separator: &str) -> &'a str { line }",
  },
  mends: ["missing-lifetime"],
  propose(ctx, { code }, node) {
    const owner = genericOwnersAround(node).at(-1);
    if (!owner) return [];
    if (code === "E0726") {
      const areas = owner.kind === "Impl" ? [owner.trait, owner.selfType] : [node.closest("Param")];
      const hidden = areas.flatMap((area) => elidedIn(ctx, area)).filter(({ isHidden }) => isHidden);
      return [[{ label: "Add `<'_>`", isPreferred: true, edit: naming(owner, hidden, "'_").edit }]];
    }
    if (owner.kind === "Fn") return owner.retType && encloses(owner.retType, node) ? forResult(ctx, owner) : [];
    return code === "E0106" && owner.kind !== "Impl" && owner.kind !== "Trait" ? forType(ctx, owner) : [];
  },
});

export const declareLifetime = defineTriedFix({
  id: "declare_lifetime",
  doc: "Declares a lifetime on the item that uses it, or on the impl around that.",
  example: { before: "struct Word(&'$0a str);", after: "struct Word<'a>(&'a str);" },
  mends: ["undeclared-lifetime"],
  propose(_ctx, _fault, node) {
    const name = node.closest("Lifetime")?.text;
    const owners = genericOwnersAround(node);
    const innermost = owners.at(-1);
    if (name === undefined) return [];
    const isFree = (owner: GenericOwner): boolean =>
      owner.kind !== "Trait" && (owner === innermost || (owner.kind === "Impl" && !owner.trait));
    const offers = owners.filter(isFree).map((owner): FixOffer => ({
      label: `Declare \`${name}\` on ${owner.kind === "Impl" ? "the impl" : `\`${owner.name?.text}\``}`,
      edit: (builder) => addGenericParam(builder, owner, name, true),
    }));
    return offers.toReversed().map((offer) => [offer]);
  },
});
