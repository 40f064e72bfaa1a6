/** Sums the state of all projects up for the user. */
import { isMainUnit } from "../../inputs/crate-graph";
import type { Status } from "../events";
import { STD_ADVICE } from "../toolchain/std-sources";
import { warning, type Problem, type Project } from "./model";
import { uncheckedNotes } from "./units";

export function statusOf(projects: readonly Project[], others: readonly Problem[], quiescent: boolean): Status {
  const libraries = new Set(projects.map(({ toolchain }) => toolchain?.std?.kind));
  const problems = [
    ...projects.flatMap((project) => project.problems),
    ...others,
    ...(libraries.has("stand-in") ? [warning(STD_ADVICE["stand-in"]!)] : []),
  ];
  const lines = [...new Set(problems.map(({ message }) => message)), ...(quiescent ? uncheckedNotes(projects) : [])];
  // A target that the chosen features leave out is no fault, but the user should learn why it is silent.
  const isLacking =
    quiescent &&
    projects.some(({ kind, crates }) => kind !== "file" && crates.some((it) => isMainUnit(it) && it.incomplete));
  const isBroken = problems.some(({ severity }) => severity === "error");
  const health = isBroken ? "error" : problems.length > 0 || isLacking ? "warning" : "ok";
  return { health, quiescent, ...(lines.length > 0 && { message: lines.join("\n\n") }) };
}
