/** Writes a value as Rust source, more or less. */
import { type DefId, crateOf, kindOf, langItem, moduleOf, nameOf } from "../../names";
import {
  BOOL,
  CHAR,
  STR,
  associatedTypeOf,
  displayType,
  fieldsOf,
  isFloat,
  memberNamed,
  refTy,
  tyData,
} from "../../types";
import { charText } from "../exhaustiveness/pattern";
import { callItem } from "./calls";
import type { Machine } from "./machine";
import { type Location, type Value } from "./memory";

const MAX_DEPTH = 8;
const MAX_ELEMENTS = 32;
const MAX_PARTS = 256;
const MAX_STRING = 400;

export function valueText(m: Machine, location: Location): string {
  let parts = 0;
  const write = (at: Location, depth: number): string =>
    depth > MAX_DEPTH || ++parts > MAX_PARTS ? "…" : outerText(m, at, (inner) => write(inner, depth + 1));
  return write(location, 0);
}

function outerText(m: Machine, location: Location, write: (inner: Location) => string): string {
  const { ty } = location;
  const data = tyData(ty);
  const { args } = data;
  if (ty === STR) {
    const text = m.text(location);
    const escaped = [...text.slice(0, MAX_STRING)].map((char) =>
      char === "'" ? char : char === '"' ? '\\"' : charText(char.codePointAt(0) ?? 0).slice(1, -1),
    );
    return `"${escaped.join("")}${text.length > MAX_STRING ? "…" : ""}"`;
  }
  switch (data.kind) {
    case "primitive": {
      const value = m.read(location);
      if (ty === BOOL) return String(value[0] !== 0);
      return ty === CHAR
        ? charText(m.toNumber(value))
        : isFloat(ty)
          ? floatText(m, value)
          : String(m.integerOf(value, ty));
    }
    case "ref":
      return `${args[0] === STR ? "" : "&"}${write(m.pointee(m.read(location), args[0]))}`;
    case "pointer":
      return m.pointee(m.read(location), args[0]).address === 0 ? "null" : "<pointer>";
    case "dyn":
      return write({ address: location.address, ty: m.typeOfHandle(location.meta) });
    case "fnPointer":
      return write({ address: 0, ty: m.typeOfHandle(m.toNumber(m.read(location))) });
    case "fnDef":
      return nameOf(m.db, data.def);
    case "array":
    case "slice": {
      const length = m.length(location);
      const shown = Array.from({ length: Math.min(length, MAX_ELEMENTS) }, (_, index) =>
        write(m.element(location, index)),
      );
      return `[${shown.join(", ")}${length > MAX_ELEMENTS ? ", …" : ""}]`;
    }
    case "tuple":
      return `(${m.fields(location).map(write).join(", ")}${args.length === 1 ? "," : ""})`;
    case "adt":
      return adtText(m, location, data.def, write);
    default:
      return `<${displayType(m.db, ty)}>`;
  }
}

function adtText(m: Machine, location: Location, def: DefId, write: (inner: Location) => string): string {
  const { db } = m;
  if (kindOf(db, def) === "union") return `${nameOf(db, def)} { .. }`;
  const contents = kindOf(db, def) === "struct" ? standardContents(m, location, def) : undefined;
  if (contents) return write(contents);
  const owner = m.activeVariant(location).def ?? def;
  const declared = fieldsOf(db, owner);
  const fields = m.fields(location).map(write);
  if (fields.length === 0) return nameOf(db, owner);
  if (declared[0].name === "0") return `${nameOf(db, owner)}(${fields.join(", ")})`;
  return `${nameOf(db, owner)} { ${fields.map((field, index) => `${declared[index].name}: ${field}`).join(", ")} }`;
}

/** A `String`, `Vec` or `Box` is better shown by what it holds than by its pointers. */
function standardContents(m: Machine, location: Location, def: DefId): Location | undefined {
  const { db } = m;
  if (db.crate(crateOf(def)).name !== "alloc") return undefined;
  const [trait, assoc] = ["deref", "deref_target"].map((name) => langItem(db, crateOf(def), name));
  const method = trait === undefined ? undefined : memberNamed(db, trait, "deref", "value");
  const target =
    assoc === undefined ? undefined : associatedTypeOf(db, { module: moduleOf(db, def) }, location.ty, assoc);
  if (method === undefined || target === undefined) return undefined;
  return m.pointee(callItem(m, { def: method, args: [location.ty] }, [m.pointerTo(location)], refTy(target)), target);
}

function floatText(m: Machine, value: Value): string {
  const float = m.toFloat(value);
  if (!Number.isFinite(float)) return Number.isNaN(float) ? "NaN" : float > 0 ? "inf" : "-inf";
  let shortest = float;
  for (let digits = 9; value.length === 4 && digits > 0; digits--) {
    const rounded = Number(float.toPrecision(digits));
    if (Math.fround(rounded) === float) shortest = rounded;
  }
  const text = Object.is(float, -0) ? "-0" : String(shortest).replace("e+", "e");
  return /[.e]/.test(text) ? text : `${text}.0`;
}
