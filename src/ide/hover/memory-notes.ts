/** What a hover says of how a value is stored: its layout, whether it is dropped, and a closure's captures. */
import { type CaptureMode, type Layout, flowOf, layoutOf, needsDrop, placeText, roomIn } from "../../flow";
import type { Db } from "../../inputs/db";
import { type Platform, platformOf } from "../../inputs/platform";
import { type DefId, crateOf, kindOf } from "../../names";
import type { Definition, Meaning } from "../../semantics";
import { type TyId, declaredType, tyData } from "../../types";
import { storedTypeOf } from "../runtime/memory-layout";
import type { HoverOptions, Radix } from "./card";

export function numberText(value: number | bigint, radix: Radix): string {
  const hexadecimal = `0x${value.toString(16).toUpperCase()}`;
  if (radix === "hexadecimal") return hexadecimal;
  return radix === "both" && value >= 10 ? `${value} (${hexadecimal})` : String(value);
}

function offsetOfField(db: Db, platform: Platform, definition: Definition | undefined): number | undefined {
  if (definition?.kind !== "field") return undefined;
  const { owner, index } = definition;
  return layoutOf(db, platform, declaredType(db, owner))?.variants.find(({ def }) => def === owner)?.fields[index]
    .offset;
}

function paddingOf(db: Db, platform: Platform, { size, variants, tag }: Layout): number | undefined {
  const sizes =
    variants.length === 1 && !tag ? variants[0].fields.map(({ ty }) => layoutOf(db, platform, ty)?.size ?? 0) : [];
  const padding = sizes.reduce((left, used) => left - used, size);
  return sizes.length > 0 && padding >= 0 ? padding : undefined;
}

/** More than these are of no use to any enum. */
const MANY_NICHES = 1024n;

/** `owner` is the item that the value belongs to, whose crate says what platform it is on. */
export function storageNote(
  db: Db,
  owner: DefId,
  ty: TyId,
  { memoryLayout, dropGlue }: HoverOptions,
  definition?: Definition,
): string | undefined {
  const facts: string[] = [];
  const platform = platformOf(db.crate(crateOf(owner)));
  const layout = memoryLayout && layoutOf(db, platform, ty);
  if (memoryLayout && layout && !layout.unsized) {
    const add = (name: string, value: number | undefined, radix: Radix | null): void => {
      if (value !== undefined && radix !== null) facts.push(`${name} = ${numberText(value, radix)}`);
    };
    add("size", layout.size, memoryLayout.size);
    add("align", layout.align, memoryLayout.alignment);
    add("offset", offsetOfField(db, platform, definition), memoryLayout.offset);
    add("padding", paddingOf(db, platform, layout), memoryLayout.padding);
    const room = memoryLayout.niches ? roomIn(layout.niche) : 0n;
    if (room > 0n) facts.push(`niches = ${room > MANY_NICHES ? "a lot" : room}`);
  }
  const isDropped = dropGlue ? needsDrop(db, ty) : undefined;
  if (isDropped !== undefined) facts.push(isDropped ? "needs Drop" : "no Drop");
  return facts.length === 0 ? undefined : facts.join(", ");
}

/** Storage is described where something is declared. At each use it would be noise. */
export function definitionStorage(
  db: Db,
  { definition, declares }: Meaning,
  options: HoverOptions,
): (string | undefined)[] {
  const isValue = definition.kind === "def" && ["const", "static", "variant"].includes(kindOf(db, definition.def));
  const ty = isValue || (!declares && definition.kind !== "local") ? undefined : storedTypeOf(db, definition);
  const owner = "owner" in definition ? definition.owner : definition.kind === "def" ? definition.def : undefined;
  if (ty === undefined || owner === undefined) return [];
  return [declares ? storageNote(db, owner, ty, options, definition) : undefined, capturesNote(db, ty)];
}

const CAPTURE_WORDS: Record<CaptureMode, string> = {
  ref: "immutable borrow",
  unique: "unique immutable borrow",
  refMut: "mutable borrow",
  value: "move",
};

export function capturesNote(db: Db, ty: TyId): string | undefined {
  const closure = tyData(ty);
  if (closure.kind !== "closure") return undefined;
  const flow = flowOf(db, closure.def);
  const lines = flow.captures
    .get(closure.index)
    ?.map(({ place, mode }) => `* \`${placeText(db, flow, place)}\` by ${CAPTURE_WORDS[mode]}`);
  return lines && (lines.length === 0 ? "Captures nothing" : `Captures:\n${lines.join("\n")}`);
}
