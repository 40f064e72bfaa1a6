/** Finds the arms, and the alternatives of or-patterns, that some value reaches. One pass serves all of them. */
import { addTo } from "../../base/collections";
import type { PatId } from "../../names";
import { type Column, type Coverage, type Row, indexRows, specialise } from "./coverage";
import type { Pattern } from "./pattern";

export interface Arm {
  readonly row: Row;
  /** The arm's pattern, then the alternatives that were taken on the way to this row. */
  readonly through: readonly PatId[];
  readonly isGuarded: boolean;
}

function withoutAlternatives(arm: Arm): Arm[] {
  const [head, ...tail] = arm.row;
  if (head.kind !== "or") return [arm];
  return head.alternatives.flatMap((each, at) =>
    withoutAlternatives({ ...arm, row: [each, ...tail], through: [...arm.through, head.written[at]] }),
  );
}

const isAny = ({ kind }: Pattern): boolean => kind === "any";

/** Adds to `reached`. Every type is taken to have values, since the compiler tolerates an arm for an empty one. */
export function markReached(
  coverage: Coverage,
  given: readonly Arm[],
  columns: readonly Column[],
  reached: Set<PatId>,
): void {
  coverage.charge(given.length);
  const catchAll = given.findIndex(({ row, isGuarded }) => !isGuarded && row.every(isAny));
  const candidates = catchAll < 0 ? given : given.slice(0, catchAll + 1);
  if (candidates.every(({ row }) => row.every(isAny))) {
    for (const { through } of candidates) for (const pat of through) reached.add(pat);
    return;
  }
  const arms = candidates.flatMap(withoutAlternatives);
  const [column, ...others] = columns;
  const positions = new Map(arms.map(({ row }, at) => [row, at]));
  const wild = arms.map(({ row }) => row).filter(([head]) => isAny(head));
  const specific = arms.map(({ row }) => row).filter(([head]) => !isAny(head));
  const descend = (rows: readonly Row[], constructor: Pattern, inner: readonly Column[]): void => {
    const inOrder = [...rows, ...wild].map((row) => positions.get(row) ?? 0).sort((a, b) => a - b);
    const narrowed = inOrder.map((at) => ({ ...arms[at], row: specialise(arms[at].row, constructor) }));
    markReached(coverage, narrowed, [...inner, ...others], reached);
  };

  // A value that we cannot compare is taken to differ from all others.
  const byValue = new Map<string | Row, Row[]>();
  for (const row of specific) if (row[0].kind === "opaque") addTo(byValue, row[0].text ?? row, row);
  for (const rows of byValue.values()) descend(rows, rows[0][0], []);

  const heads = specific.map(([head]) => head).filter(({ kind }) => kind !== "opaque");
  const rowsCovering = indexRows(specific);
  let isAnyLeft = heads.length === 0;
  for (const { pattern, columns: fields } of heads.length === 0 ? [] : coverage.casesOf(column, heads)) {
    const rows = rowsCovering(pattern);
    if (rows.length === 0) isAnyLeft = true;
    else descend(rows, pattern, fields());
  }
  if (isAnyLeft) descend([], { kind: "any" }, []);
}
