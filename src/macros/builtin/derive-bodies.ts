/** The methods of the built-in derives, for showing an expansion to the user. */
import { quoteString } from "../literals";
import type { Adt, Field, Variant } from "./adt";

/** A pattern or expression for the variant, with the given text for each field. */
function construct({ name, shape, fields }: Variant, valueOf: (field: Field) => string): string {
  const path = name ? `Self::${name}` : "Self";
  if (shape === "unit") return path;
  if (shape === "tuple") return `${path}(${fields.map(valueOf).join(", ")})`;
  return `${path} { ${fields.map((field) => `${field.name}: ${valueOf(field)}`).join(", ")} }`;
}

const bare = (name: string): string => name.replace(/^r#/, "");
const mine = (field: Field): string => `self_${bare(field.name)}`;
const theirs = (field: Field): string => `other_${bare(field.name)}`;

function matchSelf({ variants }: Adt, arm: (variant: Variant) => string): string {
  if (variants.length === 0) return "match *self {}";
  return `match self { ${variants.map((variant) => `${construct(variant, mine)} => ${arm(variant)},`).join(" ")} }`;
}

/** Compares the fields where both sides are the same variant. */
function matchBoth({ variants }: Adt, arm: (variant: Variant) => string, otherwise: string): string {
  if (variants.length === 0) return "match *self {}";
  const arms = variants.map((v) => `(${construct(v, mine)}, ${construct(v, theirs)}) => ${arm(v)},`);
  return `match (self, other) { ${arms.join(" ")} ${variants.length > 1 ? `_ => ${otherwise},` : ""} }`;
}

function ordering(adt: Adt, core: string, compare: string, equal: string): string {
  const arm = ({ fields }: Variant): string =>
    fields.reduceRight((rest, field) => {
      const comparison = `${compare}(${mine(field)}, ${theirs(field)})`;
      return rest === equal ? comparison : `match ${comparison} { ${equal} => ${rest}, unequal => unequal, }`;
    }, equal);
  const discriminant = (value: string): string => `&${core}::intrinsics::discriminant_value(${value})`;
  return matchBoth(adt, arm, `${compare}(${discriminant("self")}, ${discriminant("other")})`);
}

function debugArm(adt: Adt, { name, shape, fields }: Variant): string {
  const label = quoteString(bare(name || adt.tokens.slice(adt.name)));
  if (fields.length === 0) return `f.write_str(${label})`;
  const key = (field: Field): string => (shape === "record" ? `${quoteString(bare(field.name))}, ` : "");
  const calls = fields.map((field) => `.field(${key(field)}&${mine(field)})`).join("");
  return `f.debug_${shape === "record" ? "struct" : "tuple"}(${label})${calls}.finish()`;
}

/** The items of the derived impl. `core` is the path of that crate. */
export function deriveBody(name: string, adt: Adt, core: string): string {
  const { tokens, variants } = adt;
  switch (name) {
    case "Clone": {
      const arm = (variant: Variant): string => construct(variant, (f) => `${core}::clone::Clone::clone(${mine(f)})`);
      return `fn clone(&self) -> Self { ${adt.keyword === "union" ? "*self" : matchSelf(adt, arm)} }`;
    }
    case "Debug": {
      const body = matchSelf(adt, (variant) => debugArm(adt, variant));
      return `fn fmt(&self, f: &mut ${core}::fmt::Formatter<'_>) -> ${core}::fmt::Result { ${body} }`;
    }
    case "Default": {
      const variant = adt.keyword === "enum" ? variants.find(({ isDefault }) => isDefault) : variants[0];
      const valueOf = ({ defaultValue }: Field): string =>
        defaultValue ? tokens.slice(defaultValue) : `${core}::default::Default::default()`;
      return variant ? `fn default() -> Self { ${construct(variant, valueOf)} }` : "";
    }
    case "From":
      return `fn from(value: ${tokens.slice(variants[0].fields[0].type)}) -> Self { ${construct(variants[0], () => "value")} }`;
    case "Hash": {
      const hash = (value: string): string => `${core}::hash::Hash::hash(${value}, state);`;
      const tag = variants.length > 1 ? hash(`&${core}::mem::discriminant(self)`) : "";
      const body = matchSelf(adt, ({ fields }) => `{ ${fields.map((field) => hash(mine(field))).join(" ")} }`);
      return `fn hash<__H: ${core}::hash::Hasher>(&self, state: &mut __H) { ${tag} ${body} }`;
    }
    case "PartialEq": {
      const arm = ({ fields }: Variant): string =>
        fields.map((f) => `${mine(f)} == ${theirs(f)}`).join(" && ") || "true";
      return `fn eq(&self, other: &Self) -> bool { ${matchBoth(adt, arm, "false")} }`;
    }
    case "Ord": {
      const body = ordering(adt, core, `${core}::cmp::Ord::cmp`, `${core}::cmp::Ordering::Equal`);
      return `fn cmp(&self, other: &Self) -> ${core}::cmp::Ordering { ${body} }`;
    }
    case "PartialOrd": {
      const option = `${core}::option::Option`;
      const equal = `${option}::Some(${core}::cmp::Ordering::Equal)`;
      const body = ordering(adt, core, `${core}::cmp::PartialOrd::partial_cmp`, equal);
      return `fn partial_cmp(&self, other: &Self) -> ${option}<${core}::cmp::Ordering> { ${body} }`;
    }
    default:
      return "";
  }
}
