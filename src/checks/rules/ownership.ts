/** Words the moves and changes that a place does not allow, and the uses of one that has no value. */
import type { FlowFinding } from "../../flow";
import type { Db } from "../../inputs/db";
import type { BindingId, Body, ExprId } from "../../names";
import { tyData } from "../../types";
import { type Related, type Report, quotedType } from "../report";
import { headPart } from "./bounds/parts";

export type OwnershipFinding = Extract<
  FlowFinding,
  { kind: "moveOutOfWhole" | "moveOutOfCapture" | "readOnly" | "uninitialised" }
>;

function declaration({ owner, bindings }: Body, binding: BindingId, message: string): Related[] {
  return [{ at: { owner, at: { pat: bindings[binding].patterns[0] } }, message }];
}

function closureHead({ owner }: Body, expr: ExprId, message: string): Related[] {
  return [{ at: { owner, at: { expr } }, part: headPart, message }];
}

function describeReadOnly(
  db: Db,
  body: Body,
  { how, place, why }: OwnershipFinding & { kind: "readOnly" },
): Omit<Report, "site"> {
  const what = `cannot ${how === "assign" ? "assign to" : "mutably borrow"} ${place === undefined ? "this" : `\`${place}\``}`;
  const common = { id: "read-only", code: how === "assign" ? "E0594" : "E0596" } as const;
  switch (why.kind) {
    case "reference": {
      const related =
        why.variable === undefined ? [] : declaration(body, why.variable, "this is a `&` reference, not a `&mut`");
      return { ...common, message: `${what}, which is behind a \`&\` reference`, related };
    }
    case "pointer":
      return { ...common, message: `${what}, which is behind a \`*const\` pointer` };
    case "static":
      return { ...common, message: `${what}: the static is not \`mut\`` };
    case "lender":
      return { ...common, message: `${what}: ${quotedType(db, why.type)} lends it only for reading` };
    case "capture": {
      const related = closureHead(body, why.closure, "this closure has to be `Fn`");
      return { ...common, message: `${what}, which an \`Fn\` closure has captured`, related };
    }
  }
}

export function describeOwnership(db: Db, body: Body, finding: OwnershipFinding): Omit<Report, "site"> {
  switch (finding.kind) {
    case "readOnly":
      return describeReadOnly(db, body, finding);
    case "moveOutOfWhole": {
      const message = `cannot move ${quotedType(db, finding.type)} out of ${quotedType(db, finding.from)}`;
      if (tyData(finding.from).kind !== "adt") return { id: "cannot-move-out", message };
      return { id: "cannot-move-out", code: "E0509", message: `${message}, whose destructor still needs it` };
    }
    case "moveOutOfCapture":
      return {
        id: "cannot-move-out",
        code: "E0507",
        message: `cannot move \`${finding.place}\` out of a closure that may be called again`,
        related: closureHead(body, finding.closure, "this closure captures it"),
      };
    case "uninitialised": {
      const { binding, isOnSomePaths } = finding;
      const message = `\`${body.bindings[binding].name}\` ${isOnSomePaths ? "may have" : "has"} no value yet`;
      return { id: "use-before-init", message, related: declaration(body, binding, "declared here without a value") };
    }
  }
}
