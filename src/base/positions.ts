/** Looks names up in lists that never change, such as the fields of a struct, in constant time however long they are. */
import { addTo } from "./collections";
import { oncePer } from "./once";

type Named = string | { readonly name: string };

/** Up to here a scan is quicker than an index. */
const SHORT_LIST = 16;
const NOWHERE: readonly number[] = [];

const nameOf = (element: Named): string => (typeof element === "string" ? element : element.name);

const indexOf = oncePer((list: readonly Named[]) => {
  const index = new Map<string, number[]>();
  list.forEach((element, at) => addTo(index, nameOf(element), at));
  return index;
});

export function positionsOf(list: readonly Named[], name: string): readonly number[] {
  if (list.length > SHORT_LIST) return indexOf(list).get(name) ?? NOWHERE;
  let found = NOWHERE;
  for (let at = 0; at < list.length; at++) if (nameOf(list[at]) === name) found = [...found, at];
  return found;
}

/** The first, or -1. */
export function positionOf(list: readonly Named[], name: string): number {
  return positionsOf(list, name)[0] ?? -1;
}
