/** Words a loan that is in the way, or that outlasts what it borrows. */
import type { BorrowFinding } from "../../../flow";
import type { Part, Report } from "../../report";
import { headPart } from "../bounds/parts";
import { type Wording, quoted } from "./wording";

type FindingOf<Kind extends BorrowFinding["kind"]> = BorrowFinding & { readonly kind: Kind };

const statementEnd: Part = (node) =>
  node.ancestors().find(({ kind }) => kind === "LetStmt" || kind === "ExprStmt")?.lastToken;

function conflictCode({ action, loan }: FindingOf<"conflict">): string {
  if (action === "read" || action === "move" || action === "write")
    return { read: "E0503", move: "E0505", write: "E0506" }[action];
  if (action === "unique") return loan.kind === "unique" ? "E0524" : "E0500";
  if (loan.kind === "unique") return "E0501";
  return action === "mutable" && loan.kind === "mutable" ? "E0499" : "E0502";
}

const VERBS = {
  shared: "borrow",
  mutable: "mutably borrow",
  unique: "mutably borrow",
  read: "use",
  write: "assign to",
  move: "move",
};

export function describeConflict(words: Wording, finding: FindingOf<"conflict">): Report {
  const { at, action, place, loan, keeper } = finding;
  const subject = loan.place === place || loan.place === undefined ? "it" : quoted(loan.place);
  const isEarlierRound = JSON.stringify(at) === JSON.stringify(loan.at) && loan.kind === action;
  const state = `${loan.kind === "shared" ? "" : "mutably "}borrowed${isEarlierRound ? " from an earlier round of the loop" : ""}`;
  return {
    id: "borrow-conflict",
    code: conflictCode(finding),
    message: `cannot ${VERBS[action]} ${quoted(place)} while ${subject} is ${state}`,
    site: words.site(at),
    part: headPart,
    related: [...(isEarlierRound ? [] : [words.borrowed(loan)]), ...words.kept(keeper)],
  };
}

export function describeGuard(words: Wording, { at, action, place }: FindingOf<"changeInGuard">): Report {
  const message = `a match guard cannot ${VERBS[action]} ${quoted(place)}, which is being matched`;
  return { id: "borrow-conflict", code: "E0510", message, site: words.site(at), part: headPart };
}

export function describeDangling(words: Wording, finding: FindingOf<"dangling">): Report {
  const { at, loan, owner, endsAt, keeper } = finding;
  const common = { id: "dangling-borrow", part: headPart } as const;
  const name = "name" in owner ? `\`${owner.name}\`` : undefined;
  const kept = words.kept(keeper);
  if (finding.isBehindDestructor) {
    const message = `${quoted(loan.place)} may still be borrowed when the destructor of ${name ?? "its owner"} runs`;
    return {
      ...common,
      code: "E0713",
      message,
      site: words.site(loan.at),
      related: [words.ending(endsAt, "dropped here"), ...kept],
    };
  }
  const cause = keeper?.kind === "lifetime" ? keeper.cause : undefined;
  if (loan.closure !== undefined && cause && cause.kind !== "assignment" && cause.kind !== "annotation") {
    const message = `this ${words.holderKind(loan)} borrows ${name}, but may outlive it; \`move\` would let it own ${name}`;
    return {
      ...common,
      code: "E0373",
      message,
      site: words.site({ expr: loan.closure }),
      related: [words.borrowed(loan), ...kept],
    };
  }
  if (cause?.kind === "return" && keeper?.kind === "lifetime" && keeper.lifetime.kind !== "hidden") {
    const message = `cannot return a value that borrows ${name === undefined ? "a temporary" : `the local ${name}`}`;
    return {
      ...common,
      code: "E0515",
      message,
      site: words.site(cause.at),
      related: [words.note(at, name ? "borrowed here" : "the temporary")],
    };
  }
  if (name === undefined) {
    const related = [words.note(at, "dropped at the end of this statement", statementEnd), ...kept];
    return {
      ...common,
      code: "E0716",
      message: "this temporary is dropped while it is still borrowed",
      site: words.site(at),
      related,
    };
  }
  const related = [words.ending(endsAt, `${name} is dropped here`), ...kept];
  return {
    ...common,
    code: "E0597",
    message: `${name} is dropped while it is still borrowed`,
    site: words.site(at),
    related,
  };
}
