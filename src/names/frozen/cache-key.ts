/**
 * The name of a crate's block in the cache: a hash of its version, cfgs, dependencies and whatever else shapes its
 * summary. The texts of its files are left out, and are checked when the block is loaded.
 */
import { createHash } from "node:crypto";
import type { Crate, CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineState } from "../../query";
import { portablePath } from "./portable-path";

export function digest(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 24);
}

/** Where cargo is installed says nothing about a crate. */
const IGNORED_VARIABLES = new Set(["CARGO"]);

/**
 * Takes the crate's own folders out of values such as `OUT_DIR`, so that projects can share the block. Any other path
 * stays in the key, since `include!(env!("TABLES"))` may read from it.
 */
function portableEnv({ env, sourceRoots }: Crate): [string, string][] {
  const withoutRoots = (value: string): string =>
    sourceRoots.reduceRight((text, root, index) => text.replaceAll(root, `\0${index}`), value.replaceAll("\\", "/"));
  return Object.keys(env)
    .filter((name) => !IGNORED_VARIABLES.has(name))
    .sort()
    .map((name) => [name, withoutRoots(env[name])]);
}

const keys = defineState((_db: Db): (string | undefined)[] => []);

export function cacheKey(db: Db, id: CrateId): string {
  return (keys(db)[id] ??= computeKey(db, db.crate(id)));
}

function computeKey(db: Db, crate: Crate): string {
  const { name, version, tag, origin, edition, cfg, incomplete, partOf } = crate;
  const facts = [
    [name, version, tag, origin, edition, cfg, incomplete !== undefined, crate.attributes],
    portablePath(crate, crate.rootFile),
    portableEnv(crate),
    crate.dependencies.map(({ name, inPrelude, crate }) => [name, inPrelude, cacheKey(db, crate)]),
    // Which macros can run decides what `#[derive(Parse)]` gives in other crates. Their keys include this one.
    crate.isProcMacro && [crate.procMacros?.stamp, crate.ignoredProcMacros, db.graph.expandAttributeMacros],
    partOf && [partOf.module, cacheKey(db, partOf.crate)],
    db.graph.crates.filter((other) => other.partOf?.crate === crate.id).map((part) => [part.tag, part.partOf?.module]),
  ];
  return `${tag}-${digest(JSON.stringify(facts))}`;
}
