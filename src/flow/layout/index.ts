/** The size, alignment, field offsets and niches of types. */
import { sameData } from "../../base/equality";
import { oncePer } from "../../base/once";
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type Platform, floatAlign, integerAlign } from "../../inputs/platform";
import * as names from "../../names";
import { type DefId, type ExprId, findAttr, itemData, kindOf, membersOf, scopeOf } from "../../names";
import { defineQuery } from "../../query";
import {
  BOOL,
  CHAR,
  STR,
  type TyId,
  discriminantType,
  fieldTypes,
  fieldsOf,
  integerTypeOf,
  integerValue,
  langNameOf,
  tyData,
  writtenSize,
} from "../../types";
import { discriminantsOf } from "../evaluate";
import { missingPatterns } from "../exhaustiveness";
import { destructorOf, implementsLang, reprOf } from "../type-facts";
import { capturedTypes, concreteType } from "./concrete";
import { DEFAULT_REPR, type Layout, type Niche, type Repr, wrapTo } from "./model";
import { type Variant, enumLayout, structLayout, unionLayout } from "./records";

/** Stops types that grow without end, such as `struct A<T>(A<Vec<T>>)`. */
const MAX_TYPE_NODES = 400;
const MAX_TAIL_DEPTH = 32;

/** `usize` and `&u8` are the same types on every platform, so each platform has memos of its own. */
const layoutsOn = oncePer((platform: Platform) =>
  defineQuery("layout", {
    compute(db: Db, ty: TyId): Layout | undefined {
      const layout = writtenSize(ty) > MAX_TYPE_NODES ? undefined : computeLayout(db, platform, ty);
      return layout && Number.isSafeInteger(layout.size) ? layout : undefined;
    },
    equals: sameData,
    onCycle: () => undefined,
  }),
);

/** Undefined where it depends on a generic parameter or on something unknown. */
export function layoutOf(db: Db, platform: Platform, ty: TyId): Layout | undefined {
  return layoutsOn(platform)(db, ty);
}

function nicheOf(size: number, start: bigint, end = wrapTo(size, -1n)): Niche {
  return { offset: 0, size, start, end };
}

function scalar(size: number, align: number | undefined, niche?: Niche): Layout | undefined {
  return align === undefined ? undefined : { size, align, variants: [], niche };
}

function primitiveLayout(platform: Platform, ty: TyId, name: string): Layout | undefined {
  if (ty === STR) return { size: 0, align: 1, variants: [], unsized: true };
  if (ty === BOOL) return scalar(1, 1, nicheOf(1, 0n, 1n));
  if (ty === CHAR) return scalar(4, integerAlign(platform, 4), nicheOf(4, 0n, 0x10ffffn));
  const integer = integerTypeOf(ty, platform);
  const size = (integer?.bits ?? Number(name.slice(1))) / 8;
  return scalar(size, (integer ? integerAlign : floatAlign)(platform, size));
}

function pointerLayout(platform: Platform, tail: TyId | "sized", isNullable: boolean): Layout | undefined {
  const { pointerSize } = platform;
  const notNull = nicheOf(pointerSize, 1n);
  const hasVtable = tail !== "sized" && tyData(tail).kind === "dyn";
  // A vtable is never null.
  const niche = !isNullable ? notNull : hasVtable ? { ...notNull, offset: pointerSize } : undefined;
  return scalar(tail === "sized" ? pointerSize : 2 * pointerSize, integerAlign(platform, pointerSize), niche);
}

function computeLayout(db: Db, platform: Platform, ty: TyId): Layout | undefined {
  const data = tyData(ty);
  const { kind, args } = data;
  switch (kind) {
    case "primitive":
      return primitiveLayout(platform, ty, data.text);
    case "never":
    case "fnDef":
    case "dyn":
      return { size: 0, align: 1, variants: [], isEmpty: kind === "never", unsized: kind === "dyn" };
    case "fnPointer":
      return pointerLayout(platform, "sized", false);
    case "ref":
    case "pointer": {
      const tail = unsizedTail(db, args[0]);
      return tail === undefined ? undefined : pointerLayout(platform, tail, kind === "pointer");
    }
    case "slice":
    case "array": {
      const element = layoutOf(db, platform, args[0]);
      const length = kind === "slice" ? 0n : integerValue(args[1]);
      if (!element || length === undefined) return undefined;
      const inherited = length > 0n ? { niche: element.niche, isEmpty: element.isEmpty } : {};
      return {
        size: element.size * Number(length),
        align: element.align,
        variants: [],
        unsized: kind === "slice",
        ...inherited,
      };
    }
    case "tuple":
    case "closure": {
      const variant = variantOf(db, platform, undefined, kind === "tuple" ? args : capturedTypes(db, data));
      return variant && structLayout(variant, DEFAULT_REPR, kind === "tuple");
    }
    case "adt":
      return adtLayout(db, platform, data.def, args);
    case "opaque": {
      const hidden = concreteType(db, data.def, [], ty);
      return hidden === ty ? undefined : layoutOf(db, platform, hidden);
    }
    default:
      return undefined;
  }
}

export function concreteFields(db: Db, owner: DefId, args: readonly TyId[]): TyId[] {
  return fieldTypes(db, owner).map((field) => concreteType(db, owner, args, field));
}

function variantOf(db: Db, platform: Platform, def: DefId | undefined, types: readonly TyId[]): Variant | undefined {
  const members = types.flatMap((ty) => {
    const layout = layoutOf(db, platform, ty);
    return layout ? [{ ty, layout }] : [];
  });
  return members.length === types.length ? { def, members } : undefined;
}

function readRepr(db: Db, platform: Platform, def: DefId): Repr {
  const words = reprOf(db, def);
  const argument = (name: string): number | undefined => {
    const word = words.find((each) => each.startsWith(name));
    return word === undefined ? undefined : Number(/\d+/.exec(word)?.[0] ?? 1);
  };
  const bits = words.some((word) => /^[iu](\d+|size)$/.test(word))
    ? integerTypeOf(discriminantType(db, def), platform)?.bits
    : undefined;
  return {
    c: words.includes("C"),
    integer: bits && bits / 8,
    pack: argument("packed") ?? Infinity,
    align: argument("align") ?? 1,
  };
}

function adtLayout(db: Db, platform: Platform, def: DefId, args: readonly TyId[]): Layout | undefined {
  const kind = kindOf(db, def);
  const repr = readRepr(db, platform, def);
  if (kind === "enum") {
    const { ids, incomplete } = membersOf(db, def);
    const variants = ids.flatMap(
      (variant) => variantOf(db, platform, variant, concreteFields(db, variant, args)) ?? [],
    );
    const discriminants = discriminantsOf(db, def).filter((value) => value !== undefined);
    const isKnown = !incomplete && variants.length === ids.length && discriminants.length === ids.length;
    return isKnown ? enumLayout(platform, variants, discriminants, repr) : undefined;
  }
  const variant = kind === "typeAlias" ? undefined : variantOf(db, platform, def, concreteFields(db, def, args));
  if (!variant) return undefined;
  if (kind === "union") return unionLayout(variant, repr);
  const last = fieldTypes(db, def).at(-1);
  const layout = structLayout(
    variant,
    repr,
    last !== undefined && implementsLang(db, scopeOf(db, def), last, "sized") === "no",
  );
  // What is inside a cell can change while others look, so nothing may hide in it.
  if (/^unsafe_(cell|pinned)$/.test(langNameOf(db, def))) return { ...layout, niche: undefined };
  // In `NonNull<[u8]>` it is the address that is restricted, not the length.
  const wrapsPointer = variant.members.some(({ ty }) => tyData(ty).kind === "pointer");
  return {
    ...layout,
    niche: declaredNiche(db, def, wrapsPointer ? platform.pointerSize : layout.size) ?? layout.niche,
  };
}

/** The standard library restricts the values of a few scalars, by attributes or by a pattern type. */
function declaredNiche(db: Db, def: DefId, size: number): Niche | undefined {
  const [start, end] = ["start", "end"].map((bound) => {
    const text = findAttr(itemData(db, def), `rustc_layout_scalar_valid_range_${bound}`)?.text?.replace(/[()_\s]/g, "");
    return text !== undefined && /^(\d+|0x[\da-f]+)$/i.test(text) ? BigInt(text) : undefined;
  });
  if (start !== undefined || end !== undefined) return nicheOf(size, start ?? 0n, end);
  const [field] = fieldsOf(db, def);
  const match = field && names.patternTypeMatch(db, scopeOf(db, def), field.type);
  if (match === undefined) return undefined;
  const expr = names.bodyOf(db, match).exprs.findIndex(({ kind }) => kind === "match");
  const [gap] = expr < 0 ? [] : (missingPatterns(db, match, expr as ExprId) ?? []);
  if (gap?.kind !== "range") return undefined;
  const high = gap.high > wrapTo(size, -1n) ? -1n : gap.high;
  return nicheOf(size, wrapTo(size, high + 1n), gap.ty === CHAR ? 0x10ffffn : wrapTo(size, gap.low - 1n));
}

/** The `str`, slice or `dyn` type that the type ends in. A pointer to it then carries a length or a vtable. */
export function unsizedTail(db: Db, ty: TyId, depth = 0): TyId | "sized" | undefined {
  const data = tyData(ty);
  const { kind, args } = data;
  if (ty === STR || kind === "slice" || kind === "dyn") return ty;
  if (kind === "param") return implementsLang(db, scopeOf(db, data.def), ty, "sized") === "yes" ? "sized" : undefined;
  if (kind === "unknown" || kind === "projection" || depth > MAX_TAIL_DEPTH) return undefined;
  if (kind !== "adt" || kindOf(db, data.def) !== "struct") return "sized";
  const last = fieldTypes(db, data.def).at(-1);
  return last === undefined ? "sized" : unsizedTail(db, concreteType(db, data.def, args, last), depth + 1);
}

/** Whether dropping a value runs any code; undefined if that depends on a generic parameter or something unknown. */
export const needsDrop = defineQuery("needsDrop", {
  compute(db: Db, ty: TyId): boolean | undefined {
    const data = tyData(ty);
    const { kind, args } = data;
    let parts: readonly TyId[] = [];
    if (kind === "dyn" || (kind === "adt" && destructorOf(db, data.def) !== undefined)) return true;
    if (kind === "param") return implementsLang(db, scopeOf(db, data.def), ty, "copy") === "yes" ? false : undefined;
    if (isOneOf(kind, "unknown", "projection", "opaque", "asyncBlock") || writtenSize(ty) > MAX_TYPE_NODES)
      return undefined;
    if (kind === "tuple") parts = args;
    else if (kind === "closure") parts = capturedTypes(db, data);
    else if (kind === "slice" || (kind === "array" && integerValue(args[1]) !== 0n)) parts = [args[0]];
    else if (kind === "adt" && langNameOf(db, data.def) === "owned_box") return true;
    else if (kind === "adt" && kindOf(db, data.def) !== "union" && langNameOf(db, data.def) !== "manually_drop") {
      const { def } = data;
      parts = (kindOf(db, def) === "enum" ? membersOf(db, def).ids : [def]).flatMap((owner) =>
        concreteFields(db, owner, args),
      );
    }
    const answers = parts.map((part) => needsDrop(db, part));
    return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
  },
  onCycle: () => undefined,
});
