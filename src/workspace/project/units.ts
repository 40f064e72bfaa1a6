/** What the loaders of all kinds of project do with the units of a target. */
import { addTo } from "../../base/collections";
import { isMainUnit, whyUnchecked } from "../../inputs/crate-graph";
import type { CrateSpec, Project } from "./model";

/** Splits each crate that has `cfg(test)` in two, since nothing can depend on a crate that is built as a test. */
export function withTestUnits(specs: readonly CrateSpec[]): CrateSpec[] {
  const hasTests = ({ origin, cfg, labelled }: CrateSpec): boolean =>
    origin === "workspace" && cfg.includes("test") && labelled?.kind !== "test";
  const plain = (spec: CrateSpec): CrateSpec =>
    hasTests(spec) ? { ...spec, cfg: spec.cfg.filter((atom) => atom !== "test"), isSecondary: true } : spec;
  return [...specs.map(plain), ...specs.filter(hasTests)];
}

const MAX_NAMED_CRATES = 8;

function labelOf({ name, target }: CrateSpec): string {
  if (!target) return name;
  const needs = target.missingFeatures.length > 0 ? ` (needs ${target.missingFeatures.join(", ")})` : "";
  return `${target.kind} ${target.name}${needs}`;
}

/** A sentence for each reason why some of the user's crates get only their syntax checked. */
export function uncheckedNotes(projects: readonly Project[]): string[] {
  const byReason = new Map<string, string[]>();
  for (const crate of projects.flatMap(({ crates }) => crates.filter(isMainUnit))) {
    const reason = whyUnchecked(crate);
    if (reason !== undefined) addTo(byReason, reason, labelOf(crate));
  }
  return [...byReason].map(([reason, names]) => {
    const more = names.length > MAX_NAMED_CRATES ? ` and ${names.length - MAX_NAMED_CRATES} more` : "";
    return `Only the syntax of ${names.slice(0, MAX_NAMED_CRATES).join(", ")}${more} is checked: ${reason}.`;
  });
}
