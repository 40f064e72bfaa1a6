/** `ferrolens stats`: analyses a whole project and prints what failed, and what each phase cost. */
import type { Command } from "commander";
import { getOrAdd } from "../../base/collections";
import { LineIndex } from "../../base/line-index";
import { type MacroFailure, type Statistics, collectStatistics } from "../../ide/stats";
import type { Crate, CrateGraph } from "../../inputs/crate-graph";
import { Db, fileText } from "../../inputs/db";
import { openDatabase } from "../../semantics";
import { printSkipped, shownPath, withProject } from "../analysis";

interface Options {
  readonly withStd?: boolean;
  readonly withDeps?: boolean;
  readonly only?: readonly string[];
  readonly withTests?: boolean;
  readonly failures?: boolean;
  readonly untrusted?: boolean;
}

export function stats(program: Command): void {
  program
    .command("stats")
    .description(
      "analyse a whole project; print its macro failures, unknown types and type errors, and time and memory by phase",
    )
    .argument("[dir]", "the project's folder", ".")
    .option("--with-deps", "also analyse the dependencies")
    .option("--with-std", "also analyse the standard library")
    .option("--only <crates>", "analyse just these crates, separated by commas", (list) => list.split(","))
    .option("--with-tests", "also analyse the code under `#[cfg(test)]`")
    .option("--failures", "list each failure with its place")
    .option("--untrusted", "run none of the project's code")
    .action((dir: string, options: Options) => run(dir, { ...program.opts<Options>(), ...options }));
}

async function run(dir: string, options: Options): Promise<void> {
  const phases = new Phases();
  const finishLoading = phases.start("loading");
  await withProject(dir, { untrusted: options.untrusted }, (project, host) => {
    finishLoading();
    const graph = options.withTests ? project.graph : withoutTests(project.graph);
    const crates = selectCrates(graph.crates, options);
    const db = openDatabase(graph, host);
    const statistics = collectStatistics(
      db,
      crates,
      (phase, work) => {
        const finish = phases.start(phase);
        work();
        finish();
      },
      printSkipped,
    );
    const { itemMacros, bodyMacros, inference, borrows } = statistics;
    const failures = [
      itemMacros.failures,
      bodyMacros.failures,
      inference.unknown,
      inference.mismatches,
      inference.otherFindings,
      borrows.errors,
      borrows.inexact,
    ];
    if (options.failures) printFailures(db, failures.flat());
    printCounts(statistics);
    phases.print();
  });
}

function withoutTests(graph: CrateGraph): CrateGraph {
  const crates = graph.crates.map((crate) => ({ ...crate, cfg: crate.cfg.filter((atom) => atom !== "test") }));
  return { ...graph, crates };
}

function selectCrates(crates: readonly Crate[], { only, withDeps, withStd }: Options): Crate[] {
  crates = crates.filter(({ isSecondary }) => !isSecondary);
  if (!only) return crates.filter(({ origin }) => origin === "workspace" || (origin === "std" ? withStd : withDeps));
  return only.flatMap((name) => {
    const named = crates.filter((crate) => crate.name === name.replaceAll("-", "_"));
    if (named.length === 0) throw new Error(`the project has no crate named \`${name}\``);
    return named;
  });
}

function printFailures(db: Db, failures: readonly MacroFailure[]): void {
  const indexes = new Map<string, LineIndex>();
  for (const { file, offset, message } of failures) {
    const lines = getOrAdd(indexes, file, () => new LineIndex(fileText(db, file) ?? ""));
    const { line, character } = lines.position(offset, "utf-32");
    console.log(`${shownPath(file)}:${line + 1}:${character + 1}: ${message}`);
  }
}

function printCounts({ crates, items, bodies, itemMacros, bodyMacros, inference, borrows }: Statistics): void {
  console.log(`crates: ${crates}, items: ${items}, bodies: ${bodies}`);
  console.log(`macro calls among items: ${itemMacros.calls}, failed: ${itemMacros.failures.length}`);
  console.log(`macro calls in bodies: ${bodyMacros.calls}, failed: ${bodyMacros.failures.length}`);
  const { expressions, unknown, mismatches, otherFindings, slowest } = inference;
  const share = ((100 * unknown.length) / Math.max(1, expressions)).toFixed(2);
  console.log(`expressions: ${expressions}, of unknown type: ${unknown.length} (${share}%)`);
  console.log(`type mismatches: ${mismatches.length}, other type errors: ${otherFindings.length}`);
  const exact = borrows.bodies - borrows.inexact.length;
  const exactShare = (borrows.bodies === 0 ? 100 : (100 * exact) / borrows.bodies).toFixed(2);
  console.log(
    `borrow-checked with nothing dropped: ${exact} of ${borrows.bodies} bodies (${exactShare}%), borrow errors: ${borrows.errors.length}`,
  );
  if (slowest.length > 0) console.log("slowest bodies:");
  for (const { path, milliseconds } of slowest) console.log(`${milliseconds.toFixed(1).padStart(9)} ms  ${path}`);
}

/** Sums the time of each phase over all crates, and keeps the most memory that was resident at its end. */
class Phases {
  private readonly costs = new Map<string, { wall: number; cpu: number; resident: number }>();

  start(phase: string): () => void {
    const [startedAt, cpuAtStart] = [performance.now(), process.cpuUsage()];
    return () => {
      const cost = getOrAdd(this.costs, phase, () => ({ wall: 0, cpu: 0, resident: 0 }));
      const { user, system } = process.cpuUsage(cpuAtStart);
      cost.wall += performance.now() - startedAt;
      cost.cpu += (user + system) / 1000;
      cost.resident = Math.max(cost.resident, process.memoryUsage.rss());
    };
  }

  print(): void {
    const row = (name: string, ...cells: string[]): void =>
      console.log(name.padEnd(20) + cells.map((cell) => cell.padStart(11)).join(""));
    console.log();
    row("phase", "time", "CPU", "memory");
    for (const [phase, { wall, cpu, resident }] of this.costs) {
      row(phase, `${Math.round(wall)} ms`, `${Math.round(cpu)} ms`, `${Math.round(resident / 2 ** 20)} MB`);
    }
  }
}
