/** Checks that an impl has the items and the safety that its trait asks for. */
import { positionOf, positionsOf } from "../../../base/positions";
import { isRequiredItem } from "../../../ide/describe/impl-item";
import type { Db } from "../../../inputs/db";
import { type DefId, type ImplData, crateOf, itemData, kindOf, membersOf, nameOf, usesFeature } from "../../../names";
import { traitOfImpl } from "../../../semantics";
import { isTraitKnown, isUnderFailedAttribute } from "../../silence/certainty";
import { areSignaturesCertain } from "../../silence/declarations";
import { type Report, namePart, quotedList, siteOf } from "../../report";
import { similarName } from "../../spelling";
import { nounOf, withArticle } from "../misfits";
import { declaredHere, traitPart } from "./parts";

const STRAY_CODES: Readonly<Record<string, string>> = { fn: "E0407", typeAlias: "E0437", const: "E0438" };
const WRONG_KIND_CODES: Readonly<Record<string, string>> = { const: "E0323", fn: "E0324", typeAlias: "E0325" };

function safetyFault(db: Db, impl: DefId, data: ImplData, trait: DefId | undefined): [string, string] | undefined {
  if (data.negative) return data.unsafe ? ["E0198", "a negative impl cannot be `unsafe`"] : undefined;
  if (!data.trait) return data.unsafe ? ["E0197", "only the impl of a trait can be `unsafe`"] : undefined;
  const traitData = trait === undefined ? undefined : itemData(db, trait);
  if (trait === undefined || traitData?.kind !== "trait" || !traitData.unsafe === !data.unsafe) return undefined;
  if (!isTraitKnown(db, trait) || !areSignaturesCertain(db, impl, trait)) return undefined;
  if (traitData.unsafe)
    return ["E0200", `\`${traitData.name}\` is an unsafe trait, so this must be an \`unsafe impl\``];
  // `#[may_dangle]` on a parameter calls for `unsafe`.
  if (usesFeature(db, crateOf(impl), /dropck_eyepatch|unsafe_fields/)) return undefined;
  return ["E0199", `\`${traitData.name}\` is not an unsafe trait, so its impl cannot be \`unsafe\``];
}

function checkMembers(db: Db, impl: DefId, trait: DefId, reports: Report[]): void {
  const traitName = nameOf(db, trait);
  const members = membersOf(db, impl);
  const declared = membersOf(db, trait);
  const absent = new Set(
    declared.ids.filter(
      (item, at) =>
        !positionsOf(members.names, declared.names[at]).some(
          (own) => kindOf(db, members.ids[own]) === kindOf(db, item),
        ),
    ),
  );
  for (const member of members.ids) {
    const [name, kind] = [nameOf(db, member), kindOf(db, member)];
    const namesakes = positionsOf(declared.names, name).map((at) => declared.ids[at]);
    if (name === "" || namesakes.some((item) => kindOf(db, item) === kind) || isUnderFailedAttribute(db, member))
      continue;
    const place = { site: siteOf(db, member), part: namePart };
    if (positionOf(declared.names, name) >= 0) {
      const [meant] = namesakes;
      absent.delete(meant);
      const [theirs, ours] = [meant, member].map((item) => withArticle(nounOf(db, item).replace(" alias", "")));
      const message = `\`${name}\` is ${theirs} in \`${traitName}\`, not ${ours}`;
      const related = [declaredHere(db, meant)];
      reports.push({ id: "trait-impl-wrong-item-kind", code: WRONG_KIND_CODES[kind], message, related, ...place });
      continue;
    }
    reports.push({
      id: "trait-impl-redundant-assoc-item",
      code: STRAY_CODES[kind],
      message: `\`${name}\` is not a member of \`${traitName}\``,
      similar: () =>
        similarName(
          name,
          [...absent].map((item) => nameOf(db, item)),
        ),
      ...place,
    });
  }

  const missing = [...absent].filter((item) => isRequiredItem(db, item, impl)).map((item) => nameOf(db, item));
  if (missing.length === 0 || members.incomplete) return;
  // An impl that specialises another inherits its items.
  if (usesFeature(db, crateOf(impl), /specialization/)) return;
  reports.push({
    id: "trait-impl-missing-assoc-item",
    message: `not all items of \`${traitName}\` are implemented: missing ${quotedList(missing)}`,
    site: siteOf(db, impl),
    part: (node) => (node.kind === "Impl" && !node.isDefault ? node.trait : undefined),
  });
}

export function checkTraitImpl(db: Db, impl: DefId, data: ImplData, reports: Report[]): void {
  const trait = traitOfImpl(db, impl);
  const fault = safetyFault(db, impl, data, trait);
  if (fault) {
    const [code, message] = fault;
    const part: Report["part"] = data.unsafe ? (node) => node.token("unsafe") : traitPart;
    reports.push({ id: "trait-impl-incorrect-safety", code, message, site: siteOf(db, impl), part });
  }
  if (trait !== undefined && !data.negative && isTraitKnown(db, trait)) checkMembers(db, impl, trait, reports);
}
