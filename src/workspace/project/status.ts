/** Sums the state of all projects up for the user. */
import type { Status } from "../events";
import { STD_ADVICE } from "../toolchain/std-sources";
import { warning, type Problem, type Project } from "./model";

export function statusOf(projects: readonly Project[], others: readonly Problem[], quiescent: boolean): Status {
  const libraries = new Set(projects.map(({ toolchain }) => toolchain?.std?.kind));
  const problems = [
    ...projects.flatMap((project) => project.problems),
    ...others,
    ...(libraries.has("stand-in") ? [warning(STD_ADVICE["stand-in"]!)] : []),
  ];
  if (problems.length === 0) return { health: "ok", quiescent };
  const health = problems.some(({ severity }) => severity === "error") ? "error" : "warning";
  return { health, quiescent, message: [...new Set(problems.map(({ message }) => message))].join("\n\n") };
}
