import { isKind } from "../../../base/tags";
import { isRequiredItem } from "../../../ide/describe/impl-item";
import { isWithheld } from "../../../ide/imports";
import type { Db } from "../../../inputs/db";
import { type DefId, crateOf, findAttr, itemData, membersOf, moduleOf, nameOf } from "../../../names";
import { Semantics, beside, defAt, descendNode, traitOfImpl } from "../../../semantics";
import type * as ast from "../../../syntax";
import * as types from "../../../types";
import { type Predicate, type TyId, tyData } from "../../../types";
import { cfgLines } from "../../assists/common/motion/generics";
import { isFromStd } from "../../assists/common/std-enums";
import type { AssistContext } from "../../assists/context";
import { memberText } from "../../assists/generate/fill/member-text";
import { addToDerive, implHeader } from "../../assists/generate/for-type/impls";
import { type EditBuilder, type Piece, block, indentUnitOf, joined } from "../../edit";
import { type FixOffer, defineFix } from "../define";
import { derivesFor, withMissingSupertraits } from "./derive";
import { type Editable, editableItem } from "./editable";
import { LACK_DIAGNOSTICS, type Lack, associatedTypeIn, declaresLifetimes, lacksOf, traitOf } from "./lacks";

/** The item that the new impls follow. */
interface Anchor extends Editable<ast.Adt | ast.Trait> {
  readonly def: DefId;
}

/** Not a trait that the compiler implements, or that takes a promise. `Copy` is left to its derive. */
function isImplementable(db: Db, trait: DefId): boolean {
  const data = itemData(db, trait);
  if (data.kind !== "trait" || data.auto || data.unsafe || declaresLifetimes(db, trait)) return false;
  if (types.kindOfCallTrait(db, trait) || /^(copy|.*sized|future_trait)$/.test(types.langNameOf(db, trait)))
    return false;
  return !findAttr(data, "unstable") && !membersOf(db, trait).incomplete;
}

function canStandInHeader(db: Db, ty: TyId): boolean {
  return !types.someType(ty, (part) => {
    const data = tyData(part);
    return data.kind === "adt"
      ? declaresLifetimes(db, data.def)
      : isKind(data, "param", "opaque", "fnDef", "projection");
  });
}

/** Up to the opening brace. */
function headerOf(ctx: AssistContext, { scope, subject }: Lack, anchor: Anchor, bound: Predicate): string | undefined {
  const { db } = ctx;
  const module = moduleOf(db, anchor.def);
  const def = traitOf(bound);
  if (def === undefined || !isImplementable(db, def) || isWithheld(db, def, module)) return undefined;
  const others = tyData(bound).args.slice(1);
  const trait = types.boundAsSource(db, bound, [], module);
  if (trait === undefined || !others.every((arg) => arg === subject || canStandInHeader(db, arg))) return undefined;
  if (anchor.node.kind !== "Trait" && types.adtOf(subject) === anchor.def) {
    // An impl for every `Tray<T>` would clash with one for `Tray<u8>`.
    const any = types.mapChildren(subject, () => types.UNKNOWN);
    const args = others.map((arg) => (arg === subject ? any : arg));
    if (any === subject || !types.implementsTrait(db, scope, any, def, args))
      return implHeader(anchor.node, { trait }).text;
  }
  const self = canStandInHeader(db, subject) ? types.typeAsSource(db, subject, module) : undefined;
  return self && `${cfgLines(anchor.node)}impl ${trait} for ${self} `;
}

/** `Self::Io(value)`, if just one variant of the enum holds what `From` is given. */
function conversionBody(ctx: AssistContext, impl: DefId, member: DefId): string | undefined {
  const { db } = ctx;
  const [self, source] = tyData(types.implTraitRef(db, impl) ?? types.UNKNOWN).args;
  const [def, data] = [types.adtOf(self), itemData(db, member)];
  if (traitOfImpl(db, impl) !== ctx.coreItem("convert::From") || data.kind !== "fn") return undefined;
  if (def === undefined || itemData(db, def).kind !== "enum" || types.tyData(source).kind === "ref") return undefined;
  const holders = membersOf(db, def).ids.filter((variant) => {
    const [shape, fields] = [itemData(db, variant), types.fieldTypes(db, variant)];
    return shape.kind === "variant" && shape.shape === "tuple" && fields.length === 1 && fields[0] === source;
  });
  const value = `Self::${nameOf(db, holders[0] ?? def)}(${data.params[0].name})`;
  return holders.length === 1 ? block([value], ctx.indentUnit).text : undefined;
}

/** What the use needs the associated types to be, by their names. */
function associatedValues(db: Db, { equalities, subject }: Lack, module: DefId): Map<string, string | undefined> {
  const values = new Map<string, string | undefined>();
  for (const equality of equalities) {
    const [assoc, value] = [associatedTypeIn(equality), tyData(equality).args[1]];
    const text = canStandInHeader(db, value) ? types.typeAsSource(db, value, module) : undefined;
    if (assoc !== undefined)
      values.set(nameOf(db, assoc), value === subject ? "Self" : text?.replaceAll("&", "&'static "));
  }
  return values;
}

/** Signatures are written for an impl that exists, so the empty impls are tried out first. */
function requiredMembers(ctx: AssistContext, lack: Lack, anchor: Anchor, headers: readonly string[]): Piece[][] {
  const { db } = ctx;
  const { source, end } = anchor.node;
  const values = associatedValues(db, lack, moduleOf(db, anchor.def));
  const empty = headers.map((header) => `\n${header}{}`).join("");
  return db.speculateText(new Map([[anchor.file, source.slice(0, end) + empty + source.slice(end)]]), () => {
    const sema = new Semantics(db);
    const root = sema.file(anchor.file);
    const nodes = root?.node.descendantsOfKind("Impl").filter((node) => node.start >= end) ?? [];
    let hasCursor = false;
    return headers.map((_, at) => {
      const impl = root && nodes[at] && defAt(sema, descendNode(sema, beside(root, nodes[at]))[0]);
      const trait = impl === undefined ? undefined : traitOfImpl(db, impl);
      if (impl === undefined || trait === undefined) return [];
      const required = membersOf(db, trait).ids.filter((member) => isRequiredItem(db, member, impl));
      return required.map((member) => {
        const isType = itemData(db, member).kind === "typeAlias";
        const given = isType ? values.get(nameOf(db, member)) : conversionBody(ctx, impl, member);
        const isFirst = !hasCursor && given === undefined;
        hasCursor ||= isFirst;
        return memberText(ctx, impl, member, isFirst, given);
      });
    });
  });
}

function writeImpls(ctx: AssistContext, builder: EditBuilder, lack: Lack, anchor: Anchor, headers: string[]): void {
  const unit = indentUnitOf(anchor.node.source);
  const impls = requiredMembers(ctx, lack, anchor, headers).map((members, at) => [
    headers[at],
    block(members.length === 0 ? [] : [joined(members, "\n\n")], unit),
  ]);
  builder.in(anchor.file).insertAfter(anchor.node, joined(impls, "\n\n"), "\n\n");
}

/** The orphan rule lets an impl stand in the crate of its type, of its trait, or of one of the trait's arguments. */
function anchorsOf(ctx: AssistContext, bound: Predicate): Anchor[] {
  const [self, ...args] = tyData(bound).args.map((arg) => types.adtOf(types.stripReferences(arg)));
  return [self, traitOf(bound), ...args].flatMap((def) => {
    const item = def === undefined ? undefined : editableItem(ctx, def, "Struct", "Enum", "Union", "Trait");
    return item && def !== undefined ? { ...item, def } : [];
  });
}

function offerFor(ctx: AssistContext, lack: Lack): FixOffer | undefined {
  const { db } = ctx;
  const { subject, reason } = lack;
  const [bound] = lack.bounds;
  const trait = traitOf(bound);
  // A name such as `map` or `next` is too weak a sign that a trait of std was meant.
  if (trait === undefined || (!reason && isFromStd(db, trait) && !/^(Clone|Default)$/.test(nameOf(db, trait))))
    return undefined;
  // For a reference, the likelier slip is the `&`.
  if (reason?.kind === "await" || (tyData(subject).kind === "ref" && subject !== types.refTy(types.STR)))
    return undefined;
  const others = withMissingSupertraits(ctx, lack).filter((each) => each !== bound);
  const derives = derivesFor(ctx, lack, others);
  const wanted = [bound, ...(derives?.rest ?? others)];
  for (const anchor of anchorsOf(ctx, bound)) {
    if (!wanted.every((each) => anchorsOf(ctx, each).some(({ def }) => crateOf(def) === crateOf(anchor.def)))) continue;
    const headers = wanted.map((each) => headerOf(ctx, lack, anchor, each));
    if (!headers.every((header) => header !== undefined)) continue;
    return {
      label: `Implement \`${types.displayTrait(db, bound)}\` for \`${types.displayType(db, subject)}\``,
      edit(builder) {
        if (derives) addToDerive(builder.in(derives.file), derives.node, derives.list);
        writeImpls(ctx, builder, lack, anchor, headers);
      },
    };
  }
  return undefined;
}

export const implementMissingTrait = defineFix({
  id: "implement_missing_trait",
  doc: "Writes the impl that a type lacks, with its required members and the supertraits it needs. For `?`, that is the `From` between the two errors.",
  example: {
    before: "trait Ring { fn ring(&self); }\nstruct Bell;\nfn wake(_: impl Ring) {}\nfn dawn() { wake($0Bell); }",
    after: `trait Ring { fn ring(&self); }
struct Bell;

impl Ring for Bell {
    fn ring(&self) {
        \${0:todo!()}
    }
}
fn wake(_: impl Ring) {}
fn dawn() { wake(Bell); }`,
  },
  mends: LACK_DIAGNOSTICS,
  offer: (ctx, fault) => lacksOf(ctx, fault).flatMap((lack) => offerFor(ctx, lack) ?? []),
});
