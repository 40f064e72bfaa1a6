/** Words what flow analysis found. */
import { assertNever } from "../../base/assert";
import { getOrAdd } from "../../base/collections";
import { isKind } from "../../base/tags";
import {
  type FlowFinding,
  type Unreached,
  type UnsafeOperation,
  deadCodeFindings,
  flowFindings,
  isDeferred,
  somePat,
} from "../../flow";
import type { Db } from "../../inputs/db";
import {
  type BindingId,
  type Body,
  type BodySourceMap,
  type DefId,
  type Pat,
  type PatId,
  bodyOf,
  crateOf,
  moduleOf,
  scopeOf,
  sourceText,
} from "../../names";
import { isPat, mentions } from "../../syntax";
import { displayType, inferBody } from "../../types";
import { hasRealStd, isCertainlyAbsent } from "../silence/certainty";
import { type Part, type Report, type Site, expansionsAround, namePart, quotedList, sourceOfSite } from "../report";
import { mayHaveUnseenProof, mayLackOwnImpls, mayLackSomeImpl } from "../silence/unseen-impls";
import { describeConstCall } from "./const-calls";
import { describeOwnership } from "./ownership";

const OPERATIONS: Readonly<Record<UnsafeOperation, string>> = {
  call: "calling an unsafe function",
  targetFeature: "calling a `#[target_feature]` function from one without those features",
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

const UNREACHED_PARTS: Readonly<Record<Unreached, Part | undefined>> = {
  statement: (node) => (node.parent?.kind === "ExprStmt" ? node.parent : isPat(node) ? node.closest("LetStmt") : node),
  call: (node) => (node.kind === "CallExpr" ? node.callee : namePart(node)),
  expression: undefined,
};

function describe(db: Db, body: Body, map: BodySourceMap, finding: FlowFinding): Omit<Report, "site"> | undefined {
  const source = sourceOfSite(db, { owner: body.owner, at: finding.at });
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
    case "unusedAssignment": {
      const { at, binding, isWhole } = finding;
      const isArgument = "pat" in at && body.params.includes(at.pat);
      const how = isArgument ? "passed as" : isWhole ? "assigned to" : "assigned to this part of";
      return { id: "unused-assignments", message: `the value ${how} ${name(binding)} is never read` };
    }
    case "unreachableCode": {
      const { what, cause, block } = finding;
      const outside = [cause, block].flatMap((expr) => (expr === undefined ? [] : map.exprs[expr].source));
      return {
        id: "unreachable-code",
        message: `unreachable ${what}`,
        part: UNREACHED_PARTS[what],
        orCalls: block === undefined && what === "call" ? [] : expansionsAround(db, source, outside),
        related: [{ at: { owner: body.owner, at: { expr: cause } }, message: "nothing after this runs" }],
      };
    }
    case "unreachablePattern":
      return { id: "unreachable-patterns", message: "unreachable pattern: earlier ones match all that it does" };
    case "nonConstCall":
      return describeConstCall(db, body, map, finding);
    case "moveOutOfReference":
      return { id: "moved-out-of-ref", message: `cannot move \`${displayType(db, finding.type)}\` out of a reference` };
    case "moveOutOfWhole":
    case "moveOutOfCapture":
    case "readOnly":
    case "uninitialised":
      return describeOwnership(db, body, finding);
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
        orCalls: finding.operation === "asm" ? expansionsAround(db, source) : undefined,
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
  if (!isKind(finding, "useAfterMove", "moveOutOfReference", "moveOutOfWhole", "moveOutOfCapture")) return false;
  if (!hasRealStd(db, crateOf(owner))) return true;
  if ("type" in finding) return mayLackOwnImpls(db, [finding.type]);
  // For a part of a variable, the type that was moved is not at hand.
  const isWhole = finding.place === bodyOf(db, owner).bindings[finding.binding].name;
  const type = inferBody(db, owner).bindingTypes[finding.binding];
  return isWhole ? mayLackOwnImpls(db, [type]) : mayLackSomeImpl(db, crateOf(owner));
}

/** A name that we take for a variable, which matches everything, may be a constant that we do not see. */
function mayNameConstant(db: Db, body: Body, map: BodySourceMap, arms: readonly PatId[]): boolean {
  const modules = [moduleOf(db, body.owner), ...map.blocks];
  const isInDoubt = (pat: Pat): boolean =>
    pat.kind === "binding" &&
    !modules.every((module) => isCertainlyAbsent(db, module, undefined, body.bindings[pat.binding].name));
  return arms.some((arm) => somePat(body, arm, isInDoubt));
}

/** A macro that failed may have implemented `DerefMut` or `IndexMut`. */
function mayLendMutably(db: Db, owner: DefId, finding: FlowFinding): boolean {
  if (finding.kind !== "readOnly" || finding.why.kind !== "lender") return false;
  return mayHaveUnseenProof(db, scopeOf(db, owner), [finding.why.type]);
}

export function checkFlow(db: Db, body: Body, map: BodySourceMap, reports: Report[]): void {
  const { owner } = body;
  const hasClosures = body.exprs.some(isDeferred);
  const doubtedMatches = new Map<PatId, boolean>();
  for (const finding of [...flowFindings(db, owner), ...deadCodeFindings(db, owner)]) {
    const { kind } = finding;
    const isUnused = kind === "unusedMut" || kind === "unusedVariable" || kind === "unusedAssignment";
    if (isUnused && isInInactiveCode(db, map, body.bindings[finding.binding].name)) continue;
    // What a closure assigns counts as captured, and so as used.
    if (kind === "unusedVariable" && finding.assigned && hasClosures) continue;
    if (mayBeCopy(db, owner, finding) || mayLendMutably(db, owner, finding)) continue;
    if (kind === "unreachablePattern") {
      const { arms } = finding;
      if (getOrAdd(doubtedMatches, arms[0], () => mayNameConstant(db, body, map, arms))) continue;
    }
    const details = describe(db, body, map, finding);
    if (details) reports.push({ ...details, site: { owner, at: finding.at }, flow: finding });
  }
}
