/** Searches in signatures as they are written. They are plain data, so one walk serves types, bounds and generics. */
import { isRecord } from "../base/collections";
import type { Path } from "../names";

type Piece = Readonly<Record<string, unknown>>;

/** Every object in `data`, outer ones first, but none inside a constant such as an array's length. */
export function piecesOf(data: unknown, found: Piece[] = []): Piece[] {
  if (Array.isArray(data)) for (const element of data) piecesOf(element, found);
  else if (isRecord(data)) {
    found.push(data);
    for (const key in data) if (key !== "length" && key !== "value") piecesOf(data[key], found);
  }
  return found;
}

export function pathsIn(data: unknown): Path[] {
  return piecesOf(data).flatMap((piece) => ("segments" in piece ? [piece as unknown as Path] : []));
}

/** The lifetime that the piece itself names, if any. `'_` names none. */
export function lifetimeOf({ kind, name, lifetime }: Piece): string[] {
  const written = kind === "lifetime" ? name : lifetime;
  return typeof written === "string" && written !== "'_" ? [written] : [];
}

export const lifetimesNamedIn = (data: unknown): string[] => piecesOf(data).flatMap(lifetimeOf);

/** The lifetimes, and the names that paths start with. Undefined if a macro or a syntax error may hide more. */
export function namesMentioned(data: unknown): Set<string> | undefined {
  if (piecesOf(data).some(({ kind }) => kind === "macro" || kind === "missing")) return undefined;
  return new Set([...pathsIn(data).map(({ segments }) => segments[0]?.name), ...lifetimesNamedIn(data)]);
}
