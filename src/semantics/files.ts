/** Which crates and modules a file belongs to. */
import { posix } from "node:path";
import type { FilePath } from "../base/text";
import type { Crate } from "../inputs/crate-graph";
import { type Db, isInside } from "../inputs/db";
import { type SourceId, filesOfCrate } from "../names";

/** Higher for a crate that is more likely to hold the file; 0 if only a `#[path]` could bring it in. */
function closeness(crate: Crate, file: FilePath): number {
  if (crate.rootFile === file) return Infinity;
  const folder = posix.dirname(crate.rootFile);
  if (isInside(file, folder)) return 1 + folder.length;
  return crate.sourceRoots.some((root) => isInside(file, root)) ? 1 : 0;
}

/** The likeliest crates come first, so that with a `limit` the others are never analysed. */
export function sourcesOfFile(db: Db, file: FilePath, limit = Infinity): SourceId[] {
  const ranked = db.graph.crates
    .map((crate) => ({ crate, rank: closeness(crate, file) }))
    .filter(({ crate, rank }) => rank > 0 || crate.origin === "workspace")
    .sort((a, b) => (a.rank === b.rank ? 0 : b.rank - a.rank));
  const sources: SourceId[] = [];
  for (const { crate, rank } of ranked) {
    if (sources.length >= limit || (rank === 0 && sources.length > 0)) break;
    sources.push(...(filesOfCrate(db, crate.id).get(file) ?? []));
  }
  return sources;
}
