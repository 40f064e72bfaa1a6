import type { Db } from "../../inputs/db";
import { ANONYMOUS_CONST } from "../items";
import type { DefId, SourceId } from "../model/ids";
import { internSource, addressOf, sourceOf } from "../registry";

/** The source that holds the text of a function, constant, static or impl. */
export function bodySourceOf(db: Db, owner: DefId): SourceId {
  const { source: parent, key } = addressOf(db, owner);
  const common = { kind: "body", parent, key, container: owner } as const;
  return key.startsWith(ANONYMOUS_CONST)
    ? internSource(db, { ...common, fragment: "expression", depth: 0, text: key.slice(ANONYMOUS_CONST.length) })
    : internSource(db, { ...common, fragment: "items", depth: sourceOf(db, parent).depth });
}
