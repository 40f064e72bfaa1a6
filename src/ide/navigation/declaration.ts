/** Go to declaration: like definition, but to a module's `mod` and to the trait's item rather than the impl's. */
import type { FilePosition } from "../../base/text";
import type { Db } from "../../inputs/db";
import { classifyAt, semanticsAt, targetOfItem, targetsOf, traitItemOf } from "../../semantics";
import { type Navigation, navigationTo } from "./definition";

export function declaration(db: Db, position: FilePosition): Navigation | undefined {
  const sema = semanticsAt(db, position);
  const cursor = classifyAt(sema, position);
  const targets = cursor?.occurrences.flatMap(({ definition }) => {
    const item =
      definition.kind === "def" ? targetOfItem(db, traitItemOf(db, definition.def) ?? definition.def) : undefined;
    return item ?? targetsOf(sema, definition);
  });
  return cursor && navigationTo(cursor, targets ?? []);
}
