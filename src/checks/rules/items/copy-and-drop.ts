/** The extra rules for the impls of `Copy` and `Drop`. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, ItemData } from "../../../names";
import { isDerivedImpl } from "../../../semantics";
import * as types from "../../../types";
import { hasRealStd } from "../../silence/certainty";
import { areSignaturesCertain } from "../../silence/declarations";
import { mayLackOwnImpls, mentionsDoubtfulType } from "../../silence/unseen-impls";
import { type Related, type Report, namePart, quotedType, siteOf } from "../../report";
import { fieldPart, selfTypePart, traitPart } from "./parts";

export function dropFault(db: Db, impl: DefId): Omit<Report, "site"> | undefined {
  const ty = types.normalize(db, names.scopeOf(db, impl), types.declaredType(db, impl));
  const data = types.tyData(ty);
  const header = names.itemData(db, impl);
  if (types.hasUnknown(ty) || (header.kind === "impl" && header.negative)) return undefined;
  const place = { id: "invalid-drop-impl", part: selfTypePart } as const;
  if (data.kind !== "adt" || names.crateOf(data.def) !== names.crateOf(impl))
    return { ...place, message: "`Drop` can only be implemented for a struct, enum or union of this crate" };
  const name = names.nameOf(db, data.def);
  if (data.args.includes(types.UNKNOWN_CONST) || !areSignaturesCertain(db, data.def)) return undefined;
  if (new Set(data.args.filter((arg) => types.tyData(arg).kind === "param")).size < data.args.length)
    return {
      ...place,
      code: "E0366",
      message: `\`Drop\` must be implemented for every \`${name}\`, not only for ${quotedType(db, ty)}`,
    };

  const { identity } = types.genericsOf(db, data.def);
  const args = types.genericsOf(db, impl).identity.map((param) => identity[data.args.indexOf(param)] ?? types.UNKNOWN);
  const isExtra = (clause: types.Predicate): boolean => {
    const bound = types.substitute(clause, args);
    const isOnParam = types.tyData(types.subjectOf(bound)).kind === "param" && !types.has(bound, types.Has.projection);
    return isOnParam && !types.hasUnknown(bound) && types.holds(db, names.scopeOf(db, data.def), bound) === "no";
  };
  const extra = types.tyData(types.predicatesOf(db, impl).find(isExtra) ?? types.UNKNOWN);
  if (extra.kind !== "traitRef" || mayLackOwnImpls(db, [ty])) return undefined;
  const bound = `${types.displayType(db, extra.args[0])}: ${names.nameOf(db, extra.def)}`;
  return {
    ...place,
    code: "E0367",
    message: `this \`Drop\` impl asks for \`${bound}\`, which \`${name}\` itself does not`,
  };
}

/** The positive impls of a language trait for a type of the workspace. */
function implsOn(db: Db, adt: DefId, lang: string): DefId[] {
  const trait = names.langItem(db, names.crateOf(adt), lang);
  const blocks = names.enclosingBlocks(db, names.moduleOf(db, adt)).slice(0, 1);
  const indexes = [names.crateImpls(db, names.crateOf(adt)), ...blocks.map((block) => names.blockImpls(db, block))];
  const impls = trait === undefined ? [] : indexes.flatMap((index) => index.find(trait, adt));
  return impls.filter((impl) => {
    const data = names.itemData(db, impl);
    return data.kind === "impl" && !data.negative;
  });
}

export function isSurelyNotCopy(db: Db, scope: names.Scope, ty: types.TyId): boolean {
  const crate = names.crateOf(scope.module);
  const copy = names.langItem(db, crate, "copy");
  if (copy === undefined || types.hasUnknown(ty) || types.isCopy(db, scope, ty)) return false;
  return hasRealStd(db, crate) && !mayLackOwnImpls(db, [ty]) && !mentionsDoubtfulType(db, [ty]);
}

interface CopyFault {
  readonly code: string;
  readonly message: string;
  /** The field, or the impl of `Drop`. */
  readonly cause?: Related & { readonly at: DefId };
}

function copyFault(db: Db, impl: DefId): CopyFault | undefined {
  const self = types.declaredType(db, impl);
  const data = types.tyData(self);
  if (data.kind !== "adt") {
    const isBarred = types.isMutableRef(self) || isKind(data, "dyn");
    return isBarred ? { code: "E0206", message: `${quotedType(db, self)} cannot be \`Copy\`` } : undefined;
  }
  if (names.crateOf(data.def) !== names.crateOf(impl) || !areSignaturesCertain(db, data.def)) return undefined;
  const refusal = `\`${names.nameOf(db, data.def)}\` cannot be \`Copy\``;
  const scope = names.scopeOf(db, impl);
  const owners = names.kindOf(db, data.def) === "enum" ? names.membersOf(db, data.def).ids : [data.def];
  for (const owner of owners) {
    for (const [index, declared] of types.fieldTypes(db, owner).entries()) {
      const ty = types.normalize(db, scope, types.substitute(declared, data.args));
      if (!isSurelyNotCopy(db, scope, ty) || !areSignaturesCertain(db, owner)) continue;
      const cause = { at: owner, part: fieldPart(db, owner, index, "type"), message: "this field is not `Copy`" };
      return { code: "E0204", message: `${refusal}: it holds a ${quotedType(db, ty)}, which is not`, cause };
    }
  }
  const [drop] = implsOn(db, data.def, "drop");
  if (drop === undefined || !areSignaturesCertain(db, drop)) return undefined;
  const cause = { at: drop, part: traitPart, message: "the impl of `Drop`" };
  return { code: "E0184", message: `${refusal}: it implements \`Drop\``, cause };
}

/** For an impl of `Copy`, and for a type that derives one. */
export function checkCopy(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const { source, key } = names.addressOf(db, def);
  let impl: DefId | undefined = data.kind === "impl" && !data.negative ? def : undefined;
  if (isKind(data, "struct", "enum", "union") && names.entryOf(db, source, key)?.macroAttrs.length)
    impl = implsOn(db, def, "copy").find((each) => isDerivedImpl(db, each));
  const header = types.tyData((impl === undefined ? undefined : types.implTraitRef(db, impl)) ?? types.UNKNOWN);
  if (impl === undefined || header.kind !== "traitRef" || types.langNameOf(db, header.def) !== "copy") return;
  const fault = copyFault(db, impl);
  if (!fault || !areSignaturesCertain(db, def, header.def) || names.usesFeature(db, names.crateOf(def), /rustc_attrs/))
    return;
  const { cause, ...details } = fault;
  const part = impl === def ? selfTypePart : namePart;
  reports.push({ id: "invalid-copy-impl", ...details, site: siteOf(db, def), part, related: cause && [cause] });
}
