/** Writes lists of bounds, as they follow `dyn` and `impl`. */
import type { Db } from "../../inputs/db";
import { itemData } from "../../names";
import { UNIT, UNKNOWN, mapChildren, subjectOf, substitute } from "../model/build";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { signatureOf } from "../signatures/declarations";
import { type GenericParamInfo, genericsOf } from "../signatures/generics";
import { predicatesOf } from "../signatures/predicates";
import { findAssociatedType, langNameOf } from "../signatures/traits";
import type { Printer } from "./printer";
import { NOTHING_WRITTEN, outermostLevel } from "./written-lifetimes";

/** The bounds to write after `dyn` or `impl`; none for any other type. */
function writtenBounds({ db, options }: Printer, ty: TyId): readonly Predicate[] {
  const { kind, def, index, args } = rawTy(ty);
  if (kind === "dyn") return args;
  let bounds: readonly Predicate[] = [];
  if (kind === "opaque") bounds = (signatureOf(db, def).opaqueBounds[index] ?? []).map((it) => substitute(it, args));
  if (paramOf(db, ty)?.kind === "impl") bounds = predicatesOf(db, def);
  if (kind === "projection" && paramOf(db, args[0])?.kind === "type") {
    const isCallResult = (bound: Predicate): boolean =>
      /fn_once_output$/.test(langNameOf(db, rawTy(rawTy(bound).args[0]).def));
    bounds = (options.whereClauses?.() ?? []).filter((bound) => rawTy(bound).kind !== "equals" || isCallResult(bound));
  }
  return bounds.filter((bound) => bound !== UNKNOWN && subjectOf(bound) === ty);
}

function paramOf(db: Db, ty: TyId): GenericParamInfo | undefined {
  const { kind, def, index } = rawTy(ty);
  return kind === "param" ? genericsOf(db, def).params[index] : undefined;
}

function isMaybeSized(db: Db, ty: TyId): boolean {
  const param = paramOf(db, ty);
  return param?.kind === "impl" && !param.sized;
}

export function boundCount(printer: Printer, ty: TyId): number {
  const { db, open } = printer;
  if (open.includes(ty)) return 0;
  return (
    writtenBounds(printer, ty).filter((bound) => rawTy(bound).kind === "traitRef").length + Number(isMaybeSized(db, ty))
  );
}

export function writeImplTrait(printer: Printer, ty: TyId, written = NOTHING_WRITTEN): void {
  const { db, open, options } = printer;
  if (open.includes(ty)) return printer.unnameable("…");
  const normalize = options.normalize ?? ((part) => part);
  const bounds = writtenBounds(printer, ty)
    .filter((bound) => rawTy(bound).kind === "equals" || langNameOf(db, rawTy(bound).def) !== "sized")
    .map((bound) => mapChildren(bound, (part) => (part === rawTy(bound).args[0] ? part : normalize(part))));
  open.push(ty);
  printer.write("impl ");
  if (bounds.length === 0) printer.write(isMaybeSized(db, ty) ? "?Sized" : "Sized");
  writeBounds(printer, bounds, written);
  if (bounds.length > 0 && isMaybeSized(db, ty)) printer.write(" + ?Sized");
  open.pop();
}

/** Each `equals` belongs to the trait before it. */
export function writeBounds(printer: Printer, bounds: readonly Predicate[], written = NOTHING_WRITTEN): void {
  for (let at = 0; at < bounds.length;) {
    let end = at + 1;
    while (end < bounds.length && rawTy(bounds[end]).kind === "equals") end++;
    if (at > 0) printer.write(" + ");
    writeTraitRef(printer, bounds[at], bounds.slice(at + 1, end), written.bounds?.get(rawTy(bounds[at]).def));
    at = end;
  }
  for (const lifetime of written.bounds ? written.lifetimes : []) printer.write(` + ${lifetime}`);
}

export function writeTraitRef(
  printer: Printer,
  implemented: Predicate,
  equalities: readonly Predicate[],
  written = NOTHING_WRITTEN,
): void {
  const { db } = printer;
  const { def: trait, args } = rawTy(implemented);
  printer.binder(written);
  printer.name(trait);
  if (/^(async_)?fn(_mut|_once)?$/.test(langNameOf(db, trait)) && rawTy(args[1]).kind === "tuple") {
    const output = findAssociatedType(db, trait, "Output");
    const result = equalities.map(rawTy).find((equality) => rawTy(equality.args[0]).def === output);
    const sources = [...outermostLevel(db, written.args[0]).args, written.bindings?.get("Output")];
    return printer.signature(rawTy(args[1]).args, result?.args[1] ?? UNIT, false, { lifetimes: [], args: sources });
  }
  const shown = printer.shownArgs(trait, args, 1);
  const lifetimes = printer.lifetimesOf(trait, written);
  const leading = lifetimes.length + shown.length;
  if (leading + equalities.length === 0) return;
  printer.write("<");
  printer.arguments(shown, lifetimes, written);
  equalities.forEach((equality, at) => {
    const [projection, value] = rawTy(equality).args;
    const { def, args: projectionArgs } = rawTy(projection);
    if (at + leading > 0) printer.write(", ");
    const { name } = itemData(db, def);
    printer.write(name, def);
    printer.angled(projectionArgs.slice(genericsOf(db, def).parentCount));
    printer.write(" = ");
    printer.type(value, written.bindings?.get(name));
  });
  printer.write(">");
}
