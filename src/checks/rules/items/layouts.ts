/** Checks how a struct, enum or union asks to be laid out: its `repr`, its discriminants and a union's fields. */
import { isKind } from "../../../base/tags";
import { discriminantsOf, reprOf } from "../../../flow";
import type { Db } from "../../../inputs/db";
import { platformOf } from "../../../inputs/platform";
import * as names from "../../../names";
import type { DefId, ItemData } from "../../../names";
import * as types from "../../../types";
import { areSignaturesCertain } from "../../silence/declarations";
import { type Part, type Report, namePart, quotedType, siteOf } from "../../report";
import { isSurelyNotCopy } from "./copy-and-drop";
import { repeats } from "./duplicates";
import { fieldPart } from "./parts";

const INTEGER = /^[iu](8|16|32|64|128|size)$/;
const OTHER_HINT = /^(C|Rust|transparent|simd|packed|align)\b/;

const reprPart: Part = (node) => node.attrs.findLast(({ pathText }) => pathText === "repr") ?? namePart(node);

function reprFault(db: Db, def: DefId, kind: string): [code: string, message: string] | undefined {
  // A comment, a raw name or the value in `align = 8` would be misread as hints.
  if (names.itemData(db, def).attrs.some(({ name, text = "" }) => name === "repr" && /[/#=]/.test(text)))
    return undefined;
  const hints = reprOf(db, def);
  const has = (word: string): boolean => hints.some((hint) => hint.split("(")[0] === word);
  const integers = [...new Set(hints.filter((hint) => INTEGER.test(hint)))];
  const unknown = hints.find((hint) => !INTEGER.test(hint) && !OTHER_HINT.test(hint));
  if (unknown !== undefined) return ["E0552", `\`${unknown}\` is not a representation`];
  const misfit = kind === "enum" ? (has("packed") ? "packed" : undefined) : integers[0];
  if (misfit !== undefined) return ["E0517", `\`repr(${misfit})\` does not apply to this ${kind}`];
  if (has("transparent") && hints.length > 1) return ["E0692", "`transparent` cannot go with another representation"];
  if (has("packed") && has("align")) return ["E0587", "a type cannot be both `packed` and `align`"];
  const alignments = hints.flatMap((hint) => /^(?:align|packed)\((\d+)\)$/.exec(hint)?.[1] ?? []);
  if (alignments.some((bytes) => !Number.isInteger(Math.log2(Number(bytes)))))
    return ["E0589", "an alignment must be a power of two"];
  const count = kind === "enum" ? names.membersOf(db, def).ids.length : 1;
  if (count === 0 && hints.some((hint) => hint !== "Rust" && hint !== "transparent"))
    return ["E0084", "an enum without variants has no representation"];
  return count > 1 && has("transparent") ? ["E0731", "a `transparent` enum must have exactly one variant"] : undefined;
}

function checkDiscriminants(db: Db, def: DefId, reports: Report[]): void {
  const { ids } = names.membersOf(db, def);
  const variants = ids.map((id) => names.itemData(db, id) as names.VariantData);
  const first = variants.findIndex(({ discriminant }) => discriminant !== undefined);
  if (first < 0) return;
  const report = (at: number, code: string, message: string, related?: Report["related"]): void => {
    if (!areSignaturesCertain(db, ids[at])) return;
    reports.push({ id: "invalid-discriminant", code, message, site: siteOf(db, ids[at]), part: namePart, related });
  };
  const hasFields = variants.some((it) => it.fields.length > 0 || (it.shape !== "unit" && it.discriminant));
  if (hasFields && !reprOf(db, def).some((hint) => INTEGER.test(hint)))
    return report(first, "E0732", "an enum with fields needs a `repr` such as `u8` to have explicit discriminants");

  const values = discriminantsOf(db, def);
  const type = types.discriminantType(db, def);
  const max = types.integerTypeOf(type, platformOf(db.crate(names.crateOf(def))))?.max;
  const beyond = variants.findIndex((it, at) => !it.discriminant && max !== undefined && values[at - 1] === max);
  if (beyond >= 0)
    return report(beyond, "E0370", `the discriminant after ${max} does not fit in ${quotedType(db, type)}`);
  for (const [earlier, again] of repeats([...values.keys()], (at) => String(values[at] ?? ""))) {
    const message = `\`${variants[earlier].name}\` already has the discriminant ${values[again]}`;
    report(again, "E0081", message, [{ at: ids[earlier], part: namePart, message: "first given here" }]);
  }
}

/** A union never drops a field, so none may need it. */
function mayNeedDrop(db: Db, union: DefId, ty: types.TyId): boolean {
  const data = types.tyData(ty);
  if (data.kind === "tuple") return data.args.some((element) => mayNeedDrop(db, union, element));
  if (data.kind === "array") return mayNeedDrop(db, union, data.args[0]);
  if (data.kind === "ref" || (data.kind === "adt" && types.langNameOf(db, data.def) === "manually_drop")) return false;
  return isSurelyNotCopy(db, names.scopeOf(db, union), ty);
}

function checkUnionFields(db: Db, def: DefId, reports: Report[]): void {
  types.fieldTypes(db, def).forEach((declared, index) => {
    const ty = types.normalize(db, names.scopeOf(db, def), declared);
    if (!mayNeedDrop(db, def, ty) || !areSignaturesCertain(db, def)) return;
    const message = `${quotedType(db, ty)} is not \`Copy\`, so a union can only hold it in a \`ManuallyDrop\``;
    reports.push({
      id: "invalid-union-field",
      message,
      site: siteOf(db, def),
      part: fieldPart(db, def, index, "type"),
    });
  });
}

export function checkLayout(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  if (!isKind(data, "struct", "enum", "union")) return;
  const fault = names.findAttr(data, "repr") && reprFault(db, def, data.kind);
  if (fault && !names.usesFeature(db, names.crateOf(def), /rustc_attrs/)) {
    const [code, message] = fault;
    // These two are about the type as a whole.
    const part = code === "E0587" || code === "E0731" ? namePart : reprPart;
    reports.push({ id: "invalid-repr", code, message, site: siteOf(db, def), part });
  } else if (data.kind === "enum") checkDiscriminants(db, def, reports);
  else if (data.kind === "union") checkUnionFields(db, def, reports);
}
