/** `ferrolens cache`: fills, measures and empties the disk cache. */
import type { Command } from "commander";
import { completeBlock } from "../../names";
import { openDatabase } from "../../semantics";
import { cacheUsage, emptyCache, megabytes, totalBytes, trimCache } from "../../workspace/cache/upkeep";
import { cacheFolder } from "../../workspace/paths";
import { withProject } from "../analysis";

interface PrimeOptions {
  readonly untrusted?: boolean;
}

export function cache(program: Command): void {
  const command = program.command("cache").description("manage the cache of analysed libraries");
  command
    .command("prime")
    .description("load a project and summarise its libraries, so that the first start is a warm one")
    .argument("[dir]", "the project's folder", ".")
    .option("--untrusted", "run none of the project's code")
    .action((dir: string, options: PrimeOptions) => prime(dir, { ...program.opts<PrimeOptions>(), ...options }));
  command.command("info").description("print where the cache is and what it holds").action(printUsage);
  command.command("clean").description("empty the cache").action(clean);
}

async function prime(dir: string, { untrusted }: PrimeOptions): Promise<void> {
  const { libraries, settings } = await withProject(dir, { untrusted, fresh: true }, (project, host) => {
    const { graph, status, settings } = project;
    if (status.health === "error") process.exitCode = 1;
    const libraries = graph.crates.filter(({ frozen }) => frozen);
    for (const [index, { id, name, version }] of libraries.entries()) {
      if (process.stderr.isTTY) console.error(`[${index + 1}/${libraries.length}] ${name} ${version ?? ""}`);
      completeBlock(openDatabase(graph, host), id); // A database each keeps the memory to what one crate needs.
    }
    return { libraries, settings };
  });
  await trimCache(settings["cache.maxMegabytes"] * 2 ** 20);
  const stored = (await cacheUsage()).find(({ name }) => name === "blocks")?.files;
  if (libraries.length > 0 && !stored) throw new Error(`nothing could be written to ${cacheFolder()}`);
  console.log(`${libraries.length} libraries are summarised in ${cacheFolder()}`);
}

async function printUsage(): Promise<void> {
  const usage = await cacheUsage();
  const total = { name: "total", files: usage.reduce((sum, { files }) => sum + files, 0), bytes: totalBytes(usage) };
  console.log(cacheFolder());
  for (const { name, files, bytes } of [...usage, total]) {
    console.log(`${name.padEnd(12)}${String(files).padStart(7)} files${megabytes(bytes).padStart(12)}`);
  }
}

async function clean(): Promise<void> {
  const bytes = totalBytes(await cacheUsage());
  await emptyCache();
  console.log(`removed ${megabytes(bytes)} from ${cacheFolder()}`);
}
