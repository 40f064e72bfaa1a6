/** `ferrolens deps`: which dependencies each crate really uses. */
import type { Command } from "commander";
import { type DependencyUse, dependencyUse } from "../../ide/dependency-use";
import { withAnalysis } from "../analysis";

interface Options {
  readonly json?: boolean;
  readonly untrusted?: boolean;
}

export function deps(program: Command): void {
  program
    .command("deps")
    .description("list, for each crate, the dependencies that are used, unused and undeclared")
    .argument("[dir]", "the project's folder", ".")
    .option("--json", "print JSON")
    .option("--untrusted", "run none of the project's code")
    .action(async (dir: string, { json, untrusted }: Options) => {
      const reports = await withAnalysis(dir, untrusted ?? program.opts<Options>().untrusted, dependencyUse);
      console.log(json ? JSON.stringify(reports, undefined, 2) : reports.map(reportText).join("\n\n"));
    });
}

function reportText({ crate, target, used, testOnly, otherCfg, unused, undeclared }: DependencyUse): string {
  const rows = { used, "only in tests": testOnly, "only under another cfg": otherCfg, unused, undeclared };
  const lines = Object.entries(rows).flatMap(([title, names]) =>
    names.length === 0 ? [] : [`  ${title}: ${names.join(", ")}`],
  );
  return [
    target === undefined ? crate : `${crate} (${target})`,
    ...(lines.length === 0 ? ["  no dependencies"] : lines),
  ].join("\n");
}
