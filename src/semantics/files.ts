/** Which crates and modules a file belongs to. */
import { posix } from "node:path";
import type { FilePath } from "../base/text";
import type { Crate, CrateId } from "../inputs/crate-graph";
import { type Db, isInside } from "../inputs/db";
import { type SourceId, crateOf, filesOfCrate } from "../names";
import { mayHold } from "./reachable-files";

/** Higher for a crate that is more likely to hold the file; 0 if only a `#[path]` could bring it in. */
function closeness(crate: Crate, file: FilePath): number {
  if (crate.rootFile === file) return Infinity;
  const folder = posix.dirname(crate.rootFile);
  if (isInside(file, folder)) return 1 + folder.length;
  return crate.sourceRoots.some((root) => isInside(file, root)) ? 1 : 0;
}

/**
 * The likeliest crates come first, and main units before secondary ones, so that with a `limit` the others are never
 * analysed.
 */
export function sourcesOfFile(db: Db, file: FilePath, limit = Infinity): SourceId[] {
  const ranked = db.graph.crates
    .map((crate) => ({ crate, rank: closeness(crate, file) }))
    .filter(({ crate, rank }) => rank > 0 || crate.origin === "workspace")
    .sort((a, b) =>
      a.rank === b.rank ? Number(!b.crate.isSecondary) - Number(!a.crate.isSecondary) : b.rank - a.rank,
    );
  const sources: SourceId[] = [];
  const roots = new Set<FilePath>();
  for (const { crate, rank } of ranked) {
    if (sources.length >= limit) break;
    const isUnlikely = sources.length > 0 && !roots.has(crate.rootFile);
    if (isUnlikely && rank === 0 && db.crate(crateOf(sources[0])).readOnly) break;
    if (isUnlikely && !mayHold(db, crate.rootFile, file)) continue;
    const found = filesOfCrate(db, crate.id).get(file) ?? [];
    if (found.length > 0) roots.add(crate.rootFile);
    sources.push(...found);
  }
  return sources;
}

/** The file as one crate sees it, or else as the likeliest does. */
export function sourceOfFileIn(db: Db, file: FilePath, crate: CrateId | undefined): SourceId | undefined {
  return (crate === undefined ? undefined : filesOfCrate(db, crate).get(file)?.[0]) ?? sourcesOfFile(db, file, 1)[0];
}
