/** Words what flow analysis found. */
import { assertNever } from "../../base/assert";
import { isKind } from "../../base/tags";
import { type FlowFinding, type UnsafeOperation, flowFindings, isDeferred } from "../../flow";
import type { Db } from "../../inputs/db";
import { type BindingId, type Body, type BodySourceMap, type DefId, bodyOf, crateOf, sourceText } from "../../names";
import { mentions } from "../../syntax";
import { displayType, inferBody } from "../../types";
import { hasRealStd } from "../silence/certainty";
import { type Report, type Site, namePart, quotedList } from "../report";
import { mayLackOwnImpls, mayLackSomeImpl } from "../silence/unseen-impls";

const OPERATIONS: Readonly<Record<UnsafeOperation, string>> = {
  call: "calling an unsafe function",
  rawDeref: "dereferencing a raw pointer",
  mutableStatic: "using a mutable static",
  externStatic: "using an extern static",
  unionField: "reading a union's field",
  asm: "inline assembly",
};

const NEEDS_MUT = {
  reassign: { code: "E0384", verb: "assign twice to" },
  assign: { code: "E0594", verb: "assign to" },
  borrow: { code: "E0596", verb: "mutably borrow" },
};

function describe(db: Db, body: Body, finding: FlowFinding): Omit<Report, "site"> {
  const name = (binding: BindingId): string => `\`${body.bindings[binding].name}\``;
  const declared = (binding: BindingId): Site => ({
    owner: body.owner,
    at: { pat: body.bindings[binding].patterns[0] },
  });
  switch (finding.kind) {
    case "needsMut": {
      const { code, verb } = NEEDS_MUT[finding.how];
      const message = `cannot ${verb} ${name(finding.binding)}, which is not declared \`mut\``;
      const declaration = declared(finding.binding);
      return { id: "need-mut", code, message, declaration, related: [{ at: declaration, message: "declared here" }] };
    }
    case "unusedMut":
      return { id: "unused-mut", message: `${name(finding.binding)} does not need to be mutable` };
    case "unusedVariable": {
      const variable = name(finding.binding);
      const message = finding.assigned ? `${variable} is assigned to, but never used` : `unused variable ${variable}`;
      return { id: "unused-variables", message, part: namePart };
    }
    case "moveOutOfReference":
      return { id: "moved-out-of-ref", message: `cannot move \`${displayType(db, finding.type)}\` out of a reference` };
    case "useAfterMove": {
      const message = finding.partial
        ? `${name(finding.binding)} is used after \`${finding.place}\` was moved out of it`
        : `\`${finding.place}\` is used after it was moved`;
      const related = [{ at: { owner: body.owner, at: finding.movedAt }, message: "moved here" }];
      return { id: "use-after-move", message, related };
    }
    case "missingArms":
      return { id: "missing-match-arm", message: `missing match arms: ${quotedList(finding.missing)} not covered` };
    case "refutablePattern":
      return {
        id: "non-exhaustive-let",
        message: `this pattern must always match, but ${quotedList(finding.missing)} not covered`,
      };
    case "needsUnsafe":
      return {
        id: finding.inUnsafeFn ? "unsafe-op-in-unsafe-fn" : "missing-unsafe",
        message: `${OPERATIONS[finding.operation]} needs an \`unsafe\` block`,
      };
    default:
      return assertNever(finding);
  }
}

/** In another configuration the variable is used, so removing it or its `mut` would break that one. */
function isInInactiveCode(db: Db, { inactive }: BodySourceMap, name: string): boolean {
  return inactive.some(({ source, start, end }) => mentions(sourceText(db, source).slice(start, end), name));
}

/** Moves rest on `Copy`, which a macro that did not run, or the stand-in library, may leave out. */
function mayBeCopy(db: Db, owner: DefId, finding: FlowFinding): boolean {
  if (!isKind(finding, "useAfterMove", "moveOutOfReference")) return false;
  if (!hasRealStd(db, crateOf(owner))) return true;
  if (finding.kind === "moveOutOfReference") return mayLackOwnImpls(db, [finding.type]);
  // For a part of a variable, the type that was moved is not at hand.
  const isWhole = finding.place === bodyOf(db, owner).bindings[finding.binding].name;
  const type = inferBody(db, owner).bindingTypes[finding.binding];
  return isWhole ? mayLackOwnImpls(db, [type]) : mayLackSomeImpl(db, crateOf(owner));
}

export function checkFlow(db: Db, body: Body, map: BodySourceMap, reports: Report[]): void {
  const { owner } = body;
  const hasClosures = body.exprs.some(isDeferred);
  for (const finding of flowFindings(db, owner)) {
    const { kind } = finding;
    const isUnused = kind === "unusedMut" || kind === "unusedVariable";
    if (isUnused && isInInactiveCode(db, map, body.bindings[finding.binding].name)) continue;
    // What a closure assigns counts as captured, and so as used.
    if (kind === "unusedVariable" && finding.assigned && hasClosures) continue;
    if (mayBeCopy(db, owner, finding)) continue;
    reports.push({ ...describe(db, body, finding), site: { owner, at: finding.at } });
  }
}
