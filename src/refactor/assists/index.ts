/** Lists the assists that apply to a selection, and carries one out. */
import type { FileRange, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import { crateOf } from "../../names";
import { Semantics, contextOf } from "../../semantics";
import { type Outcome, checkedChange } from "../edit";
import * as all from "./all";
import { AssistContext } from "./context";
import type { Assist, AssistKind, AssistOptions, Offer } from "./define";

export const ASSISTS: readonly Assist[] = Object.values(all);

export interface Action {
  readonly id: string;
  readonly kind: AssistKind;
  readonly label: string;
  readonly group: string | undefined;
  readonly isPreferred: boolean | undefined;
  readonly target: TextRange;
}

function offersAt(
  db: Db,
  range: FileRange,
  options: AssistOptions,
  assists: readonly Assist[],
): { assist: Assist; offer: Offer }[] {
  const sema = new Semantics(db);
  const root = sema.file(range.file);
  if (!root) {
    return assists.flatMap(
      (assist) => assist.offerOutsideTree?.(db, range.file).map((offer) => ({ assist, offer })) ?? [],
    );
  }
  if (db.crate(crateOf(root.source)).readOnly) return [];
  // Nothing is known about code that `cfg` turns off, so no change to it could be checked.
  if (contextOf(sema, { source: root.source, node: root.node.covering(range) }).inactive) return [];
  const ctx = new AssistContext(sema, range.file, root, range, options);
  const width = ({ offer }: { offer: Offer }): number => offer.target.end - offer.target.start;
  return assists
    .flatMap((assist) => [assist.offer(ctx) ?? []].flat().map((offer) => ({ assist, offer })))
    .sort((a, b) => width(a) - width(b));
}

/** Whether an action's kind is one of `only`, or below one of them. */
function isKindWanted(dottedKind: string, only: readonly string[] | undefined): boolean {
  return only
    ? only.some((wanted) => dottedKind === wanted || dottedKind.startsWith(`${wanted}.`) || wanted === "")
    : !dottedKind.startsWith("source.");
}

export function listAssists(db: Db, range: FileRange, options: AssistOptions, only?: readonly string[]): Action[] {
  const wanted = ASSISTS.filter(({ kind }) => isKindWanted(kind, only));
  return offersAt(db, range, options, wanted).map(
    ({ assist: { id, kind }, offer: { label, group, isPreferred, target } }) => ({
      id,
      kind,
      label,
      group,
      isPreferred,
      target: { start: target.start, end: target.end },
    }),
  );
}

export function resolveAssist(
  db: Db,
  range: FileRange,
  options: AssistOptions,
  { id, label }: Pick<Action, "id" | "label">,
): Outcome {
  const candidates = ASSISTS.filter((assist) => assist.id === id);
  const found = offersAt(db, range, options, candidates).find(({ offer }) => offer.label === label);
  if (!found) return { refusal: "The code has changed, and this no longer applies." };
  return checkedChange(db, range.file, found.assist.check ?? "meaning", (builder) => found.offer.edit(builder));
}
