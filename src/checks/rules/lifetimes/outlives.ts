/** Reports the outlives bounds that do not hold in a declaration, and a method whose lifetimes do not fit its trait's. */
import type { Db } from "../../../inputs/db";
import { type DefId, type ItemData, crateOf, nameOf } from "../../../names";
import { type LifetimeFault, faultAgainstTrait, faultInDeclaration } from "../../../types/regions";
import { type Part, type Report, namePart, quotedType, siteOf } from "../../report";
import { hasRealStd } from "../../silence/certainty";
import { areSignaturesCertain } from "../../silence/declarations";
import { implPart } from "../bounds/parts";
import { fieldPart, paramPart, resultPart } from "../items/parts";

const lifetimeText = (name: string | undefined): string => (name === undefined ? "an elided lifetime" : `\`${name}\``);

function needText(db: Db, { longer, shorter }: LifetimeFault): string {
  return `${typeof longer === "number" ? quotedType(db, longer) : lifetimeText(longer.name)} would have to outlive ${lifetimeText(shorter)}`;
}

function codeOf({ need, longer, shorter, isOfType }: LifetimeFault, { kind }: ItemData): string | undefined {
  if (typeof longer === "number") return shorter === "'static" ? "E0310" : shorter === undefined ? "E0311" : "E0309";
  // Which code a trait bound gets depends on how the compiler came to try it.
  if (need === "traitBound" && shorter !== "'static") return undefined;
  return need === "reference" ? "E0491" : isOfType && kind !== "impl" ? "E0477" : "E0478";
}

export function checkDeclaredOutlives(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const fault = faultInDeclaration(db, def);
  const code = fault && codeOf(fault, data);
  if (!fault || !code || !hasRealStd(db, crateOf(def)) || !areSignaturesCertain(db, def)) return;
  const valuePart: Part = (node) => (node.kind === "TypeAlias" ? node.type : implPart(node));
  reports.push({
    id: "missing-lifetime-bound",
    code,
    message: `a lifetime may be too short: ${needText(db, fault)}`,
    site: siteOf(db, def),
    part: "fields" in data ? fieldPart(db, def, fault.index, "type") : valuePart,
  });
}

/** For two functions that are alike but for their lifetimes. */
export function lifetimeMismatch(
  db: Db,
  member: DefId,
  declared: DefId,
  params: number,
): Pick<Report, "code" | "message" | "part"> | undefined {
  const fault = hasRealStd(db, crateOf(member)) ? faultAgainstTrait(db, member, declared) : undefined;
  if (!fault || fault.need === "traitBound") return undefined;
  const name = nameOf(db, member);
  if (fault.need === "clause")
    return {
      code: "E0276",
      message: `\`${name}\` asks for more than the trait does: ${needText(db, fault)}`,
      part: namePart,
    };
  const message = `the lifetimes of \`${name}\` do not match the trait's: ${needText(db, fault)}`;
  // The compiler has no code for a result that borrows from the wrong parameter.
  if (fault.index === params) return { code: "trait-impl-incompatible-item", message, part: resultPart };
  return { code: "E0308", message, part: paramPart(db, member, fault.index) };
}
