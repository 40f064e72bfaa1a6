/** Places the fields of structs and the variants of enums. Where Rust leaves it open, the aim is what rustc does. */
import { type Platform, integerAlign } from "../../inputs/platform";
import type { DefId } from "../../names";
import type { TyId } from "../../types";
import { type Layout, type Niche, type Repr, type VariantLayout, alignUp, roomIn, wrapTo } from "./model";

export interface Member {
  readonly ty: TyId;
  readonly layout: Layout;
}

export interface Variant {
  readonly def?: DefId;
  readonly members: readonly Member[];
}

function placeInOrder(
  { def, members }: Variant,
  order: readonly number[],
  repr: Repr,
  start = 0,
  prefersLateNiche = false,
): Layout {
  const fields = members.map(({ ty }) => ({ ty, offset: 0 }));
  let [end, align] = [start, repr.align];
  let niche: Niche | undefined;
  for (const index of order) {
    const { layout } = members[index];
    const offset = (fields[index].offset = alignUp(end, Math.min(layout.align, repr.pack)));
    align = Math.max(align, Math.min(layout.align, repr.pack));
    end = offset + layout.size;
    if (layout.niche && roomIn(layout.niche) + (prefersLateNiche ? 1n : 0n) > roomIn(niche))
      niche = { ...layout.niche, offset: offset + layout.niche.offset };
  }
  const isEmpty = members.some(({ layout }) => layout.isEmpty);
  const unsized = members.at(-1)?.layout.unsized;
  return {
    size: unsized ? end : alignUp(end, align),
    align,
    variants: [{ def, fields, isEmpty }],
    niche,
    isEmpty,
    unsized,
  };
}

type Arrangement = "nicheFirst" | "nicheLast" | "afterTag";

/** Sorting by alignment leaves no padding. A niche goes near an end, so that other variants fit beside it. */
function fieldOrder(members: readonly Member[], repr: Repr, arrangement: Arrangement, pinsLast = false): number[] {
  const order = members.map((_, index) => index);
  if (repr.c || repr.integer !== undefined) return order;
  const movable = pinsLast ? order.slice(0, -1) : order;
  const layouts = movable.map((index) => members[index].layout);
  const rooms = layouts.map((layout) => Number(roomIn(layout.niche)));
  const [mostRoom, mostAligned] = [Math.max(0, ...rooms), Math.max(1, ...layouts.map((layout) => layout.align))];
  // `[u8; 4]` packs as well as a `u32` does.
  const groups = layouts.map(({ size, align }, index) => {
    if (repr.pack !== Infinity) return Math.min(align, repr.pack);
    const natural = size === 0 ? align : Number(BigInt(size) & -BigInt(size));
    if (mostRoom === 0) return natural;
    if (arrangement !== "nicheLast") return Math.min(natural, mostAligned);
    return rooms[index] === mostRoom ? align : natural;
  });
  const before = (index: number): number => layouts[index].niche?.offset ?? 0;
  const after = (index: number): number => layouts[index].size - before(index) - (layouts[index].niche?.size ?? 0);
  movable.sort((a, b) => {
    if (arrangement === "afterTag") return groups[a] - groups[b] || rooms[a] - rooms[b];
    if (arrangement === "nicheFirst") return groups[b] - groups[a] || rooms[b] - rooms[a] || before(a) - before(b);
    return groups[b] - groups[a] || rooms[a] - rooms[b] || (rooms[a] === 0 ? 0 : after(b) - after(a));
  });
  return pinsLast ? [...movable, ...order.slice(-1)] : movable;
}

/** `pinsLast` is for a last field that could be unsized. */
export function structLayout(variant: Variant, repr: Repr, pinsLast = false): Layout {
  const arrange = (arrangement: Arrangement): Layout =>
    placeInOrder(
      variant,
      fieldOrder(variant.members, repr, arrangement, pinsLast),
      repr,
      0,
      arrangement === "nicheLast",
    );
  const first = arrange("nicheFirst");
  if (!first.niche || first.niche.offset === 0 || pinsLast) return first;
  const spaceAfter = first.size - first.niche.offset - first.niche.size;
  const last = arrange("nicheLast");
  return spaceAfter > 0 && (last.niche?.offset ?? 0) > Math.max(first.niche.offset, spaceAfter) ? last : first;
}

export function unionLayout({ def, members }: Variant, repr: Repr): Layout {
  const align = Math.max(repr.align, ...members.map(({ layout }) => Math.min(layout.align, repr.pack)));
  const size = alignUp(Math.max(0, ...members.map(({ layout }) => layout.size)), align);
  return { size, align, variants: [{ def, fields: members.map(({ ty }) => ({ ty, offset: 0 })), isEmpty: false }] };
}

function takesNoSpace({ layout }: Member): boolean {
  return layout.size === 0 && layout.align === 1;
}

export function enumLayout(
  platform: Platform,
  variants: readonly Variant[],
  discriminants: readonly bigint[],
  repr: Repr,
): Layout | undefined {
  const isFixed = repr.c || repr.integer !== undefined;
  const apart = variants.map((variant) => structLayout(variant, repr));
  const present = variants.flatMap(({ members }, index) =>
    !repr.c && apart[index].isEmpty && members.every(takesNoSpace) ? [] : [index],
  );
  if (present.length === 0 || (present.length === 1 && !isFixed)) {
    const only = apart[present[0]] ?? { size: 0, align: 1, isEmpty: true };
    return { ...only, variants: apart.map((layout) => layout.variants[0]) };
  }
  const tagged = taggedLayout(platform, variants, discriminants, repr);
  const filled = isFixed ? undefined : nicheLayout(apart, present);
  if (!tagged || !filled || filled.size > tagged.size) return tagged;
  return filled.size < tagged.size || roomIn(filled.niche) > roomIn(tagged.niche) ? filled : tagged;
}

const TAG_SIZES = [1, 2, 4, 8, 16];

function taggedLayout(
  platform: Platform,
  variants: readonly Variant[],
  discriminants: readonly bigint[],
  repr: Repr,
): Layout | undefined {
  const inhabited = discriminants.filter(
    (_, index) => repr.c || !variants[index].members.some(({ layout }) => layout.isEmpty),
  );
  const low = inhabited.reduce((a, b) => (a < b ? a : b), inhabited[0] ?? 0n);
  const high = inhabited.reduce((a, b) => (a > b ? a : b), low);
  const fits = (size: number): boolean =>
    [low, high].every((value) => (low < 0n ? BigInt.asIntN : BigInt.asUintN)(size * 8, value) === value);
  let size = repr.integer ?? TAG_SIZES.find((each) => fits(each) && (!repr.c || each >= platform.cEnumSize)) ?? 16;

  const orders = variants.map(({ members }) => fieldOrder(members, repr, "afterTag"));
  const aligns = variants.flatMap(({ members }) => members.map(({ layout }) => layout.align));
  // In C the variants make one union, which follows the tag.
  const start = repr.c ? alignUp(size, Math.max(1, ...aligns)) : size;
  const layouts = variants.map((variant, index) => placeInOrder(variant, orders[index], repr, start));
  if (!repr.c && repr.integer === undefined) {
    // The tag takes up the padding that every variant leaves after it.
    const leading = variants.flatMap(
      ({ members }, index) =>
        orders[index].map((at) => members[at]).find((member) => !takesNoSpace(member))?.layout.align ?? [],
    );
    const widest = Math.min(...leading);
    if (TAG_SIZES.includes(widest) && integerAlign(platform, widest) === widest) size = Math.max(size, widest);
  }
  const tagAlign = integerAlign(platform, size);
  if (tagAlign === undefined) return undefined;
  const align = Math.max(tagAlign, ...layouts.map((layout) => layout.align));
  return {
    size: alignUp(Math.max(...layouts.map((layout) => layout.size)), align),
    align,
    variants: layouts.map((layout, index) => ({ ...layout.variants[0], tag: wrapTo(size, discriminants[index]) })),
    tag: { offset: 0, size },
    niche: { offset: 0, size, start: wrapTo(size, low), end: wrapTo(size, high) },
    isEmpty: inhabited.length === 0,
  };
}

/** The largest variant needs no tag if its niche can number the others, and they fit before or after that niche. */
function nicheLayout(apart: readonly Layout[], present: readonly number[]): Layout | undefined {
  const largest = apart.reduce((best, layout, index) => (layout.size >= apart[best].size ? index : best), 0);
  const others = present.filter((index) => index !== largest);
  const { niche } = apart[largest];
  const count = BigInt(others[others.length - 1] - others[0] + 1);
  if (!niche || roomIn(niche) < count) return undefined;

  const align = Math.max(...apart.map((layout) => layout.align));
  const size = alignUp(apart[largest].size, align);
  // Growing towards zero gives `None` the value 0 wherever it can have it.
  const growsDown =
    niche.start <= niche.end && count <= niche.start && niche.start <= wrapTo(niche.size, -1n) - niche.end;
  const firstTag = wrapTo(niche.size, growsDown ? niche.start - count : niche.end + 1n);
  const tagged = new Set(others);
  const variants: VariantLayout[] = [];
  for (const [index, layout] of apart.entries()) {
    const shift =
      index === largest || layout.size <= niche.offset ? 0 : alignUp(niche.offset + niche.size, layout.align);
    if (shift + layout.size > size) return undefined;
    const [variant] = layout.variants;
    const fields = variant.fields.map(({ ty, offset }) => ({ ty, offset: offset + shift }));
    const tag = tagged.has(index) ? wrapTo(niche.size, firstTag + BigInt(index - others[0])) : undefined;
    variants.push({ ...variant, fields, tag });
  }
  const rest = growsDown ? { ...niche, start: firstTag } : { ...niche, end: wrapTo(niche.size, niche.end + count) };
  const isEmpty = apart.every((layout) => layout.isEmpty);
  return { size, align, variants, tag: { offset: niche.offset, size: niche.size }, niche: rest, isEmpty };
}
