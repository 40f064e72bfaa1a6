/** Checks an item of an impl against its declaration in the trait, or against the type's other impls. */
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, FnData } from "../../../names";
import { traitItemOf } from "../../../semantics";
import * as types from "../../../types";
import { isTraitKnown } from "../../silence/certainty";
import { areSignaturesCertain, isSeenAsCompiled } from "../../silence/declarations";
import { mayLackSomeImpl } from "../../silence/unseen-impls";
import { type Part, type Report, counted, namePart, quotedList, quotedType, siteOf } from "../../report";
import { earlyLifetimes } from "../lifetimes/early-bound";
import { lifetimeMismatch } from "../lifetimes/outlives";
import { declaredHere, paramPart, resultPart } from "./parts";

interface Fault extends Pick<Report, "code" | "message" | "part"> {
  /** The same place in the trait's item. */
  readonly theirs?: Part;
}

const paramListPart: Part = (node) => (node.kind === "Fn" ? node.paramList : undefined);
const genericsPart: Part = (node) => ("genericParamList" in node && node.genericParamList) || namePart(node);

function ownParams(db: Db, item: DefId): readonly types.GenericParamInfo[] {
  const { params, parentCount } = types.genericsOf(db, item);
  return params.slice(parentCount);
}

function genericsFault(db: Db, member: DefId, declared: DefId): Fault | undefined {
  const name = names.nameOf(db, member);
  const [ours, theirs] = [ownParams(db, member), ownParams(db, declared)];
  const place = { part: genericsPart, theirs: genericsPart };
  if (ours.length !== theirs.length) {
    const note = [...ours, ...theirs].some(({ kind }) => kind === "impl") ? "; each `impl Trait` is one" : "";
    const message = `\`${name}\` has ${counted(ours.length, "generic parameter")}, but ${theirs.length} in the trait${note}`;
    return { code: "E0049", message, ...place };
  }
  const odd = ours.findIndex(({ kind }, at) => kind !== theirs[at].kind);
  if (odd < 0) return undefined;
  const SORTS = { type: "a type parameter", self: "`Self`", const: "a const parameter", impl: "`impl Trait`" };
  const [found, wanted] = [ours[odd].kind, theirs[odd].kind];
  const message = `\`${name}\` has ${SORTS[found]} where the trait has ${SORTS[wanted]}`;
  return { code: found === "const" || wanted === "const" ? "E0053" : "E0643", message, ...place };
}

function lifetimesFault(db: Db, member: DefId, declared: DefId): Fault | undefined {
  const [ours, theirs] = [earlyLifetimes(db, member), earlyLifetimes(db, declared)];
  if (!ours || !theirs || ours.length === theirs.length) return undefined;
  const { kind, name } = names.itemData(db, member);
  const listed = (lifetimes: readonly string[]): string => (lifetimes.length > 0 ? quotedList(lifetimes) : "none");
  const message =
    kind === "fn"
      ? `the lifetimes of \`${name}\` that are in a bound, or only in its result, must match the trait's: ${listed(ours)} here, but ${listed(theirs)} there`
      : `\`${name}\` has ${counted(ours.length, "lifetime parameter")}, but ${theirs.length} in the trait`;
  return { code: "E0195", message, part: genericsPart, theirs: genericsPart };
}

function receiverFault(db: Db, member: DefId, ours: FnData, theirs: FnData): Fault | undefined {
  if (ours.hasSelf === theirs.hasSelf) return undefined;
  return ours.hasSelf
    ? { code: "E0185", message: `\`${ours.name}\` takes no \`self\` in the trait`, part: paramPart(db, member, 0) }
    : { code: "E0186", message: `\`${ours.name}\` takes \`self\` in the trait, but not here`, part: paramListPart };
}

function headFault(ours: FnData, theirs: FnData): Fault | undefined {
  const { name, params, abi = "Rust" } = ours;
  if (params.length !== theirs.params.length) {
    const message = `\`${name}\` has ${counted(params.length, "parameter")}, but ${theirs.params.length} in the trait`;
    return { code: "E0050", message, part: paramListPart, theirs: paramListPart };
  }
  if (ours.unsafe && !theirs.unsafe)
    return { message: `\`${name}\` is not \`unsafe\` in the trait`, part: (node) => node.token("unsafe") };
  if (abi === (theirs.abi ?? "Rust")) return undefined;
  return { message: `\`${name}\` has the ABI "${abi}", but "${theirs.abi ?? "Rust"}" in the trait`, part: namePart };
}

function typeFault(db: Db, member: DefId, declared: DefId): Fault | undefined {
  const data = names.itemData(db, member);
  const difference = data.kind === "typeAlias" ? undefined : types.differingTypes(db, member, declared);
  if (!difference) return undefined;
  const { param, expected, actual } = difference;
  const [part, theirs] = [member, declared].map((item) =>
    param === undefined ? resultPart : paramPart(db, item, param),
  );
  const message = `\`${data.name}\` does not match the trait: expected ${quotedType(db, expected)}, found ${quotedType(db, actual)}`;
  const isOutput = data.kind === "fn" && data.async && param === undefined;
  return { code: data.kind === "const" ? "E0326" : isOutput ? "E0271" : undefined, message, part, theirs };
}

/** The written bound that names the trait, or for a bare parameter its declaration. */
function boundPart(subject: string, trait: string | undefined): Part {
  return (node) => {
    if (!("genericParamList" in node && "whereClause" in node)) return undefined;
    const bounded = [...(node.genericParamList?.params ?? []), ...(node.whereClause?.predicates ?? [])].flatMap((it) =>
      it.kind === "TypeParam" || it.kind === "WherePred" ? it : [],
    );
    const own = bounded.filter((it) => (it.kind === "TypeParam" ? it.name : it.type)?.text === subject);
    const bounds = own.flatMap(({ typeBoundList }) => typeBoundList?.bounds ?? []);
    return bounds.find(({ path }) => path?.segments.at(-1)?.nameRef?.ident === trait) ?? own[0] ?? namePart(node);
  };
}

function boundFault(db: Db, member: DefId, declared: DefId): Fault | undefined {
  const [bound] = types.stricterBounds(db, member, declared);
  if (bound === undefined || mayLackSomeImpl(db, names.crateOf(member))) return undefined;
  const data = types.tyData(bound);
  const subject = types.displayType(db, data.kind === "traitRef" ? data.args[0] : bound);
  const trait = data.kind === "traitRef" ? names.nameOf(db, data.def) : undefined;
  const message = `this asks for \`${subject}: ${trait ?? "Sized"}\`, which \`${names.nameOf(db, member)}\` in the trait does not`;
  return { code: "E0276", message, part: boundPart(subject, trait) };
}

function faultOf(db: Db, member: DefId, declared: DefId): Fault | undefined {
  const [ours, theirs] = [names.itemData(db, member), names.itemData(db, declared)];
  const fns = ours.kind === "fn" && theirs.kind === "fn" ? ([ours, theirs] as const) : undefined;
  const receiver = fns && receiverFault(db, member, ...fns);
  if (receiver) return receiver;
  // A macro in a parameter's type may write an `impl Trait`, which we would not count.
  if (fns?.some(({ params }) => names.typeMacrosIn(params).length > 0)) return headFault(...fns);
  return (
    genericsFault(db, member, declared) ??
    (fns && headFault(...fns)) ??
    lifetimesFault(db, member, declared) ??
    typeFault(db, member, declared) ??
    boundFault(db, member, declared) ??
    (fns && lifetimeMismatch(db, member, declared, fns[0].params.length))
  );
}

function checkInherent(db: Db, member: DefId, reports: Report[]): void {
  const name = names.nameOf(db, member);
  const other = name === "" ? undefined : types.overlappedMember(db, member)?.other;
  if (other === undefined || !areSignaturesCertain(db, member, other)) return;
  reports.push({
    id: "duplicate-definition",
    code: "E0592",
    message: `\`${name}\` is already defined in another impl of this type`,
    site: siteOf(db, member),
    part: namePart,
    related: [{ at: other, part: namePart, message: "the other definition" }],
  });
}

export function checkImplMember(db: Db, member: DefId, impl: DefId, reports: Report[]): void {
  const header = names.itemData(db, impl);
  if (header.kind === "impl" && !header.trait) return checkInherent(db, member, reports);
  const declared = traitItemOf(db, member);
  const fault = declared === undefined ? undefined : faultOf(db, member, declared);
  if (declared === undefined || !fault) return;
  const trait = names.parentOf(db, declared) as DefId;
  if (!isTraitKnown(db, trait) || !isSeenAsCompiled(db, trait) || !areSignaturesCertain(db, member, declared)) return;
  const { theirs, ...details } = fault;
  const related = [declaredHere(db, declared, theirs)];
  reports.push({ id: "trait-impl-incompatible-item", ...details, site: siteOf(db, member), related, def: member });
}
