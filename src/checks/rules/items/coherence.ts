/** Checks that an impl is one which its crate may write, and that no other applies to the same type. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, ImplData } from "../../../names";
import { isDerivedImpl } from "../../../semantics";
import * as types from "../../../types";
import { areSignaturesCertain, isWrittenByUser } from "../../silence/declarations";
import { mentionsDoubtfulType } from "../../silence/unseen-impls";
import { type Report, quotedType, siteOf } from "../../report";
import { dropFault } from "./copy-and-drop";
import { genericParamPart, selfTypePart, traitPart } from "./parts";

type Fault = Omit<Report, "site">;

function inherentFault(db: Db, impl: DefId): Fault | undefined {
  const ty = types.declaredType(db, impl);
  const data = types.tyData(ty);
  if (data.kind === "unknown" || names.usesFeature(db, names.crateOf(impl), /rustc_attrs/)) return undefined;
  const place = { id: "incoherent-impl", part: selfTypePart } as const;
  const advice = "so it cannot have an impl without a trait here";
  if (isKind(data, "param", "projection"))
    return {
      ...place,
      code: "E0118",
      message: `${quotedType(db, ty)} is no struct, enum, union or \`dyn\` type, ${advice}`,
    };
  if (!isKind(data, "adt", "dyn"))
    return { ...place, code: "E0390", message: `${quotedType(db, ty)} is built in, ${advice}` };
  const owner = data.kind === "adt" ? data : types.tyData(data.args[0]);
  if (!isKind(owner, "adt", "traitRef") || names.crateOf(owner.def) === names.crateOf(impl)) return undefined;
  const declared = names.itemData(db, owner.def);
  const code = declared.kind === "trait" && declared.auto ? "E0785" : "E0116";
  return { ...place, code, message: `${quotedType(db, ty)} belongs to another crate, ${advice}` };
}

function orphanFault(db: Db, impl: DefId, trait: string): Fault | undefined {
  const fault = types.orphanFault(db, impl);
  if (!fault) return undefined;
  const id = "trait-impl-orphan";
  const param = fault.uncovered === undefined ? undefined : types.tyData(fault.uncovered);
  if (param?.kind !== "param") {
    const type = quotedType(db, types.declaredType(db, impl));
    return {
      id,
      message: `neither \`${trait}\` nor ${type} belongs to this crate, so it cannot have this impl`,
      part: selfTypePart,
    };
  }
  const { name, declared } = types.genericsOf(db, impl).params[param.index];
  const message = `\`${trait}\` belongs to another crate, so a type of this one must wrap \`${name}\` or come before it`;
  return { id, code: "E0210", message, part: genericParamPart(db, impl, declared) };
}

function overlapFault(db: Db, impl: DefId, trait: DefId): Fault | undefined {
  if (names.findAttr(names.itemData(db, trait), "marker")) return undefined;
  if (names.usesFeature(db, names.crateOf(impl), /specialization|negative_coherence/)) return undefined;
  const overlap = types.overlappedImpl(db, impl);
  if (!overlap || !areSignaturesCertain(db, overlap.other, trait)) return undefined;
  const { other, shared } = overlap;
  const isOwn = names.crateOf(other) === names.crateOf(impl);
  const isDerived = isOwn && isDerivedImpl(db, other);
  const by = isDerived ? "a derive" : isOwn ? "another impl" : `an impl in \`${db.crate(names.crateOf(other)).name}\``;
  const self = types.subjectOf(shared);
  const subject = self === types.UNKNOWN ? "some of these types" : quotedType(db, self);
  return {
    id: "trait-impl-overlap",
    message: `conflicting impls: ${by} can also implement \`${names.nameOf(db, trait)}\` for ${subject}`,
    // A macro is usually given the type, and writes the trait itself.
    part: isWrittenByUser(db, names.addressOf(db, impl).source) ? traitPart : selfTypePart,
    related: [{ at: other, part: traitPart, message: isDerived ? "the derive" : "the other impl" }],
  };
}

/** The compiler alone implements these. */
const CLOSED_TRAITS = new Set(["sized", "meta_sized", "pointee_sized"]);

function traitFault(db: Db, impl: DefId): Fault | undefined {
  const header = types.tyData(types.implTraitRef(db, impl) ?? types.UNKNOWN);
  if (header.kind !== "traitRef") return undefined;
  const [name, lang] = [names.nameOf(db, header.def), types.langNameOf(db, header.def)];
  const fault: Fault | undefined = CLOSED_TRAITS.has(lang)
    ? { id: "incoherent-impl", code: "E0322", message: `only the compiler implements \`${name}\``, part: traitPart }
    : (orphanFault(db, impl, name) ??
      (lang === "drop" ? dropFault(db, impl) : undefined) ??
      overlapFault(db, impl, header.def));
  return fault && !mentionsDoubtfulType(db, header.args) && areSignaturesCertain(db, header.def) ? fault : undefined;
}

export function checkCoherence(db: Db, impl: DefId, data: ImplData, reports: Report[]): void {
  const fault = data.trait ? traitFault(db, impl) : inherentFault(db, impl);
  if (fault && areSignaturesCertain(db, impl)) reports.push({ ...fault, site: siteOf(db, impl) });
}
