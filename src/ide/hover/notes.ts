/** The facts that a hover lists under a declaration. A new kind of note is a function here and a line in `notesOn`. */
import type { FilePosition } from "../../base/text";
import { constantValue, discriminantsOf } from "../../flow";
import { integerValue, literalValue, parseLiteral, withoutMarks } from "../../macros";
import { type DefId, type ExprId, type VariantData, findAttr, itemData, membersOf, parentOf } from "../../names";
import { type Code, type Meaning, type Semantics, declarationOf } from "../../semantics";
import { type ItemRef, type TyId, UNKNOWN, displayType, genericsOf, tyData } from "../../types";
import { oneLine } from "../describe/written-types";
import { borrowNote } from "./borrow-notes";
import type { HoverOptions } from "./card";
import { capturesNote, definitionStorage, numberText, storageNote } from "./memory-notes";
import { moveNote } from "./move-notes";

export type Subject =
  | ({ readonly kind: "definition"; readonly cursor: FilePosition } & Meaning)
  /** A literal, a closure, or any expression under a selection. */
  | { readonly kind: "expression"; readonly code: Code; readonly expr: ExprId };

export function notesOn(sema: Semantics, subject: Subject, options: HoverOptions): string[] {
  const notes =
    subject.kind === "definition"
      ? [
          deprecation(sema, subject),
          substitution(sema, subject, options),
          ...definitionStorage(sema.db, subject, options),
          borrowNote(sema, subject, subject.cursor),
          moveNote(sema, subject, subject.cursor),
        ]
      : [
          valueOfLiteral(subject.code, subject.expr),
          ...closureStorage(sema, subject.code.types.exprTypes[subject.expr], options),
        ];
  return notes.filter((note) => note !== undefined);
}

const MAX_VALUE_LENGTH = 200;

/** What follows the `=` of a constant, static or variant: the value, or failing that the expression as written. */
export function valueOfItem(sema: Semantics, def: DefId, instance?: ItemRef): string | undefined {
  const { db } = sema;
  const data = itemData(db, def);
  if (data.kind === "variant") {
    const enumeration = parentOf(db, def) ?? def;
    const { ids } = membersOf(db, enumeration);
    const isNumbered = ids.every((id) => (itemData(db, id) as VariantData).shape === "unit");
    const value = isNumbered && !data.discriminant ? discriminantsOf(db, enumeration)[ids.indexOf(def)] : undefined;
    return value === undefined ? undefined : numberText(value, "both");
  }
  if (data.kind !== "const" && data.kind !== "static") return undefined;
  const { text, integer } = constantValue(db, instance ?? { def, args: [] });
  if (integer !== undefined && text === String(integer)) return numberText(integer, "both");
  const isReadable = text !== undefined && text.length <= MAX_VALUE_LENGTH && !/<pointer>|\{ \.\. \}/.test(text);
  return isReadable ? text : writtenValue(sema, def);
}

function writtenValue(sema: Semantics, def: DefId): string | undefined {
  const item = declarationOf(sema, def)?.node;
  const text =
    (item?.kind === "Const" || item?.kind === "Static") && item.body ? withoutMarks(item.body.text) : undefined;
  if (text === undefined) return undefined;
  const line = text.includes("\n") || text.includes("$crate") ? oneLine(text.replace(/^\s*\/\/.*/gm, "")) : text;
  return line.length > MAX_VALUE_LENGTH ? `${line.slice(0, MAX_VALUE_LENGTH)}…` : line;
}

function closureStorage({ db }: Semantics, ty: TyId, options: HoverOptions): (string | undefined)[] {
  const closure = tyData(ty);
  return closure.kind === "closure" ? [storageNote(db, closure.def, ty, options), capturesNote(db, ty)] : [];
}

function deprecation({ db }: Semantics, { definition }: Meaning): string | undefined {
  const attr = definition.kind === "def" ? findAttr(itemData(db, definition.def), "deprecated") : undefined;
  if (!attr || /"TBD"/.test(attr.text ?? "")) return undefined;
  const reason = attr.text?.startsWith("(") ? /\bnote\s*=\s*"((?:[^"\\]|\\[^])*)"/.exec(attr.text)?.[1] : attr.text;
  return reason === undefined ? "Deprecated" : `Deprecated: ${reason.replace(/\\\s+/g, "")}`;
}

/** What the generic parameters stand for at this use. */
function substitution(
  { db }: Semantics,
  { instance }: Meaning,
  { substitutionLength }: HoverOptions,
): string | undefined {
  if (!instance || substitutionLength === "hide") return undefined;
  const { params, identity } = genericsOf(db, instance.def);
  const pairs = params.flatMap(({ name, kind }, index) => {
    const argument = instance.args[index] ?? UNKNOWN;
    if (kind === "impl" || argument === UNKNOWN || argument === identity[index]) return [];
    const text = displayType(db, argument, { maxLength: substitutionLength ?? undefined, lifetimes: true });
    return `\`${name}\` = \`${text}\``;
  });
  return pairs.length === 0 ? undefined : pairs.join(", ");
}

function valueOfLiteral(code: Code, expr: ExprId): string | undefined {
  const node = code.exprSyntax(expr)?.node;
  const literal = node?.kind === "Literal" ? parseLiteral(node.text) : undefined;
  if (!node || !literal) return undefined;
  const integer = integerValue(node.text);
  if (integer !== undefined)
    return `value of literal: \`${integer} (0x${integer.toString(16).toUpperCase()}|0b${integer.toString(2)})\``;
  if (literal.kind === "float") return `value of literal: \`${Number(literal.body.replaceAll("_", ""))}\``;
  const value = literalValue(literal);
  if (literal.kind === "char" || literal.kind === "byte") {
    const point = value.codePointAt(0) ?? 0;
    return `value of literal: \`${point} (0x${point.toString(16).toUpperCase()})\``;
  }
  const [line] = value.split("\n");
  return line.trim() === "" || /\p{Cc}/u.test(line)
    ? undefined
    : `value of literal${line === value ? "" : " (first line)"}: \`\` ${line} \`\``;
}
