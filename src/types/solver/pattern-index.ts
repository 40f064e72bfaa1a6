/**
 * Narrows a long list of impls, such as those of `From` for one error type, to the few that could match a type.
 *
 * Each is filed under the struct, enum or union in its header that the fewest others mention:
 * `impl From<ParseError> for AppError` under `ParseError`, since all of them mention `AppError`.
 */
import { addTo, getOrAdd } from "../../base/collections";
import { type TyId, rawTy } from "../model/ty";
import type { Unifier } from "./unifier";

/** A list of up to this many is quicker to scan. */
export const FEW_IMPLS = 32;

/** Where a part is in a header, as an argument's index at each level: [1, 0] is `E` in `AppError: From<Box<E>>`. */
type Route = readonly number[];

export interface PatternIndex {
  /** The positions of the patterns that mention no struct, enum or union. These are always tried. */
  readonly general: readonly number[];
  readonly routes: readonly { readonly route: Route; readonly byDef: ReadonlyMap<number, readonly number[]> }[];
}

function namedParts(ty: TyId, route: Route = []): { route: Route; def: number }[] {
  const { kind, def, args } = rawTy(ty);
  if (kind === "projection") return [];
  const inner = args.flatMap((arg, at) => namedParts(arg, [...route, at]));
  return kind === "adt" ? [{ route, def }, ...inner] : inner;
}

export function indexPatterns(patterns: readonly TyId[]): PatternIndex {
  const parts = patterns.map((pattern) => namedParts(pattern));
  const counts = new Map<number, number>();
  for (const { def } of parts.flat()) counts.set(def, (counts.get(def) ?? 0) + 1);
  const general: number[] = [];
  const routes = new Map<string, { route: Route; byDef: Map<number, number[]> }>();
  parts.forEach((named, position) => {
    if (named.length === 0) return void general.push(position);
    const { route, def } = named.reduce((a, b) => ((counts.get(b.def) ?? 0) < (counts.get(a.def) ?? 0) ? b : a));
    addTo(getOrAdd(routes, route.join(), () => ({ route, byDef: new Map() })).byDef, def, position);
  });
  return { general, routes: [...routes.values()] };
}

/** Those of the indexed `elements` whose pattern may match `ty`, in their order. */
export function narrowed<T>(elements: readonly T[], index: PatternIndex, unifier: Unifier, ty: TyId): T[] {
  const filed = index.routes.flatMap(({ route, byDef }) => {
    let part = rawTy(unifier.shallow(ty));
    for (const at of route) {
      if (at >= part.args.length) break;
      part = rawTy(unifier.shallow(part.args[at]));
    }
    return part.kind === "variable" || part.kind === "unknown"
      ? [...byDef.values()].flat()
      : (byDef.get(part.def) ?? []);
  });
  return [...index.general, ...filed].sort((a, b) => a - b).map((position) => elements[position]);
}
