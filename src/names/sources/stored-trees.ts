/** Keeps the item trees of the workspace's files on disk, so that a restart parses only the files that it looks into. */
import { type Db, fileText } from "../../inputs/db";
import { digest } from "../frozen/cache-key";
import { type SourceId, crateOf } from "../model/ids";
import type { ItemTree } from "../model/item-tree";
import { sourceOf } from "../registry";

/** A shorter file is parsed sooner than its tree is found. */
const MIN_STORED_LENGTH = 1500;

/** The key holds all that `lower` depends on, so an entry is never stale. */
export function storedTree(db: Db, id: SourceId, lower: () => ItemTree): ItemTree {
  const { itemTrees } = db.host;
  const source = sourceOf(db, id);
  const { frozen, edition, cfg, attributes } = db.crate(crateOf(id));
  if (!itemTrees || frozen || db.summarising !== undefined || source.kind !== "file" || db.isOverlaid(source.file)) {
    return lower();
  }
  const text = fileText(db, source.file) ?? "";
  if (text.length < MIN_STORED_LENGTH) return lower();
  const key = digest(JSON.stringify([edition, cfg, source.fragment, source.parent === undefined && attributes]), text);
  const stored = itemTrees.loadJson<ItemTree>(key);
  if (stored) return stored;
  const tree = lower();
  itemTrees.storeJson(key, tree);
  return tree;
}
