/** Reports the bounds that do not hold in signatures, fields, impl headers and built-in derives. */
import { isOneOf } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId } from "../../../names";
import { type Predicate, leafOf, unmetInDeclaration, unmetInDerive } from "../../../types";
import { type Report, siteOf } from "../../report";
import { isUnderFailedAttribute } from "../../silence/certainty";
import { fieldPart } from "../items/parts";
import { writtenPart } from "./parts";
import { isCertainFailure, wordFailure } from "./wording";

const BARE_DYN_RESULT = {
  code: "E0746",
  message: "a `dyn` type has no size, so it cannot be returned: write `impl`, or put it in a `Box`",
};

export function checkDeclaredBounds(db: Db, def: DefId, reports: Report[]): void {
  const site = siteOf(db, def);
  const causes = new Set<Predicate>();
  for (const { written, reason, failure } of unmetInDeclaration(db, def)) {
    if (causes.has(leafOf(failure)) || !isCertainFailure(db, names.scopeOf(db, def), failure)) continue;
    if (reason.kind === "clause" && isUnderFailedAttribute(db, reason.def)) continue;
    causes.add(leafOf(failure));
    const part = writtenPart(written, reason.kind === "clause" ? names.nameOf(db, reason.def) : undefined);
    const isBareResult =
      reason.kind === "value" && names.kindOf(db, def) === "fn" && "kind" in written && written.kind === "dyn";
    reports.push({ ...wordFailure(db, site, failure, reason), ...(isBareResult && BARE_DYN_RESULT), site, part });
  }
  if (isOneOf(names.kindOf(db, def), "struct", "enum", "union")) checkDerivedBounds(db, def, reports);
}

function checkDerivedBounds(db: Db, adt: DefId, reports: Report[]): void {
  for (const impl of names.derivedImplsOf(db, adt)) {
    const { source } = names.addressOf(db, impl);
    for (const { field, reason, failure } of unmetInDerive(db, impl)) {
      if (!isCertainFailure(db, names.scopeOf(db, impl), failure)) continue;
      const site = field ? siteOf(db, field.owner) : { expansion: source };
      const wording = wordFailure(db, site, failure, reason);
      const derive = { at: { expansion: source }, message: "this derive needs it of every field" };
      if (field) {
        const part = fieldPart(db, field.owner, field.index, "type");
        reports.push({ ...wording, related: [...(wording.related ?? []), derive], site, part });
      } else reports.push({ ...wording, site });
    }
  }
}
