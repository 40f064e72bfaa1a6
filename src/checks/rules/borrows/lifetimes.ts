/** Words what a body needs of its lifetimes and its signature does not promise. */
import type { BorrowFinding, FreeLifetime } from "../../../flow";
import { itemData, parentOf } from "../../../names";
import { regionSignature, regionsIn } from "../../../types/regions";
import { type Report, quotedType } from "../../report";
import { headPart } from "../bounds/parts";
import type { Wording } from "./wording";

type LifetimeFault = BorrowFinding & { readonly kind: "tooShort" | "typeTooShort" | "uncaptured" };
type Details = Pick<Report, "id" | "code" | "message" | "related">;

/** Whether giving this parameter's elided lifetime a name is the likely cure. An impl has to follow its trait. */
function wantsName({ db, owner, body }: Wording, lifetime: FreeLifetime): lifetime is FreeLifetime & { kind: "param" } {
  if (lifetime.kind !== "param" || lifetime.closure !== undefined) return false;
  const [data, parent] = [itemData(db, owner), parentOf(db, owner)];
  const container = parent === undefined ? undefined : itemData(db, parent);
  const param = body.params.indexOf(lifetime.pat);
  if ((container?.kind === "impl" && container.trait) || (param === 0 && data.kind === "fn" && data.hasSelf))
    return false;
  const { lifetimes, written } = regionSignature(db, owner);
  return !regionsIn(written).some((region) => lifetimes[region - 1]?.param === param);
}

function describeTooShort(words: Wording, { longer, shorter, cause }: LifetimeFault & { kind: "tooShort" }): Details {
  const related = [...words.origin(longer), ...words.origin(shorter)];
  for (const [elided, named] of [
    [longer, shorter],
    [shorter, longer],
  ]) {
    if (named.kind !== "named" || !wantsName(words, elided)) continue;
    const message = `the type of \`${words.paramName(elided.pat) ?? "a parameter"}\` must name the lifetime \`${named.name}\``;
    return { id: "missing-lifetime-bound", code: "E0621", message, related };
  }
  if (longer.kind === "call") {
    const message = `a borrow of a captured variable cannot leave an \`${longer.isMutable ? "FnMut" : "Fn"}\` closure`;
    return {
      id: "lifetime-too-short",
      message,
      related: [words.note({ expr: longer.closure }, "this closure lends it for one call")],
    };
  }
  const isInClosure = longer.kind === "param" && longer.closure !== undefined;
  const leaves = shorter.kind === "static" || (isInClosure && (shorter.kind === "outside" || shorter.kind === "named"));
  const needs = `${words.lifetime(longer)} would have to outlive ${words.lifetime(shorter)}`;
  if (leaves && (cause === "argument" || (cause === "assignment" && isInClosure)))
    return {
      id: "escaping-borrow",
      message: `borrowed data leaves the ${isInClosure ? "closure" : "function"}: ${needs}`,
      related,
    };
  return { id: "lifetime-too-short", message: `a lifetime may be too short: ${needs}`, related };
}

function describeFault(words: Wording, finding: LifetimeFault): Details {
  if (finding.kind === "tooShort") return describeTooShort(words, finding);
  if (finding.kind === "uncaptured") {
    const message = `the result borrows for ${words.lifetime(finding.lifetime)}, which its \`impl Trait\` does not capture`;
    return { id: "escaping-borrow", code: "E0700", message, related: words.origin(finding.lifetime) };
  }
  const { type, shorter } = finding;
  return {
    id: "missing-lifetime-bound",
    code: shorter.kind === "static" ? "E0310" : shorter.kind === "named" ? "E0309" : "E0311",
    message: `${quotedType(words.db, type)} may not live long enough: it must outlive ${words.lifetime(shorter)}`,
    related: words.origin(shorter),
  };
}

export function describeLifetimeFault(words: Wording, finding: LifetimeFault): Report {
  return { ...describeFault(words, finding), site: words.site(finding.at), part: headPart };
}
