/** Checks what an item declares: the paths in its signature, and whether an impl fits its trait. */
import { positionOf, positionsOf } from "../../base/positions";
import type { Db } from "../../inputs/db";
import { type DefId, type ImplData, itemData, kindOf, membersOf, nameOf, scopeOf } from "../../names";
import { traitOfImpl } from "../../semantics";
import { isRequiredItem } from "../../ide/describe/impl-item";
import { isTraitKnown, isUnderFailedAttribute } from "../silence/certainty";
import { type Part, type Report, namePart, quotedList, siteOf } from "../report";
import { similarName } from "../spelling";
import { PathChecker } from "./paths";

export function checkSignature(db: Db, def: DefId, reports: Report[]): void {
  const data = itemData(db, def);
  const paths = new PathChecker(db, scopeOf(db, def), siteOf(db, def), reports);
  if ("generics" in data) paths.generics(data.generics);
  if ("bounds" in data) paths.bounds(data.bounds);
  if ("type" in data) paths.type(data.type);
  if ("fields" in data) for (const field of data.fields) paths.type(field.type);
  if (data.kind === "variant") paths.constant(data.discriminant);
  if (data.kind === "fn") {
    for (const param of data.params) paths.type(param.type);
    paths.type(data.returns);
  }
  if (data.kind !== "impl") return;
  paths.type(data.selfType);
  if (data.trait) paths.path(data.trait, "trait");
  const trait = traitOfImpl(db, def);
  if (trait !== undefined && !data.negative && isTraitKnown(db, trait)) checkImpl(db, def, data, trait, reports);
}

const traitPart: Part = (node) => (node.kind === "Impl" ? node.trait : undefined);

const STRAY_CODES: Readonly<Record<string, string>> = { fn: "E0407", typeAlias: "E0437", const: "E0438" };

function checkImpl(db: Db, impl: DefId, data: ImplData, trait: DefId, reports: Report[]): void {
  const site = siteOf(db, impl);
  const traitName = nameOf(db, trait);
  const traitData = itemData(db, trait);
  if (traitData.kind === "trait" && traitData.unsafe && !data.unsafe) {
    const message = `\`${traitName}\` is an unsafe trait, so this must be an \`unsafe impl\``;
    reports.push({ id: "trait-impl-incorrect-safety", message, site, part: traitPart });
  }

  const members = membersOf(db, impl);
  const declared = membersOf(db, trait);
  const absent = declared.ids.filter(
    (item, at) =>
      !positionsOf(members.names, declared.names[at]).some((own) => kindOf(db, members.ids[own]) === kindOf(db, item)),
  );
  for (const member of members.ids) {
    const name = nameOf(db, member);
    if (name === "" || positionOf(declared.names, name) >= 0 || isUnderFailedAttribute(db, member)) continue;
    reports.push({
      id: "trait-impl-redundant-assoc-item",
      code: STRAY_CODES[kindOf(db, member)],
      message: `\`${name}\` is not a member of \`${traitName}\``,
      similar: () =>
        similarName(
          name,
          absent.map((item) => nameOf(db, item)),
        ),
      site: siteOf(db, member),
      part: namePart,
    });
  }

  const missing = absent.filter((item) => isRequiredItem(db, item, impl)).map((item) => nameOf(db, item));
  if (missing.length === 0 || members.incomplete) return;
  reports.push({
    id: "trait-impl-missing-assoc-item",
    message: `not all items of \`${traitName}\` are implemented: missing ${quotedList(missing)}`,
    site,
    part: (node) => (node.kind === "Impl" && !node.isDefault ? node.trait : undefined),
  });
}
