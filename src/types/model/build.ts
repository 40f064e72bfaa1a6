/** Making types and taking them apart. */
import { Db } from "../../inputs/db";
import type { ExprId } from "../../names";
import type { DefId, PrimitiveName, TypeHead } from "../../names/model/ids";
import { Head, primitiveId } from "../../names/model/ids";
import type { Predicate, TyId } from "./ty";
import { Has, has, intern, internOfDef, rawTy, tyData, withArgs } from "./ty";

export const NO_TYPES: readonly TyId[] = [];

export function primitiveTy(name: PrimitiveName): TyId {
  return intern("primitive", NO_TYPES, primitiveId(name), 0, false, name);
}

export function constTy(value: bigint | number | boolean | string): TyId {
  return intern("const", NO_TYPES, 0, 0, false, String(value));
}

export const UNKNOWN = intern("unknown", NO_TYPES);
export const NEVER = intern("never", NO_TYPES);
export const UNIT = intern("tuple", NO_TYPES);
export const DYN_SELF = intern("dynSelf", NO_TYPES);
export const UNKNOWN_CONST = constTy("_");
export const BOOL = primitiveTy("bool");
export const CHAR = primitiveTy("char");
export const STR = primitiveTy("str");
export const U8 = primitiveTy("u8");
export const I32 = primitiveTy("i32");
export const ISIZE = primitiveTy("isize");
export const USIZE = primitiveTy("usize");
export const F64 = primitiveTy("f64");

export const adtTy = (db: Db, def: DefId, args: readonly TyId[]): TyId => internOfDef(db, "adt", args, def);
export const refTy = (pointee: TyId, mutable = false): TyId => intern("ref", [pointee], 0, 0, mutable);
export const pointerTy = (pointee: TyId, mutable: boolean): TyId => intern("pointer", [pointee], 0, 0, mutable);
export const sliceTy = (element: TyId): TyId => intern("slice", [element]);
export const arrayTy = (element: TyId, length: TyId): TyId => intern("array", [element, length]);
export const tupleTy = (elements: readonly TyId[]): TyId => intern("tuple", elements);
export const fnDefTy = (db: Db, def: DefId, args: readonly TyId[]): TyId => internOfDef(db, "fnDef", args, def);
export const paramTy = (db: Db, owner: DefId, index: number): TyId => internOfDef(db, "param", NO_TYPES, owner, index);
export const projectionTy = (db: Db, assoc: DefId, args: readonly TyId[]): TyId =>
  internOfDef(db, "projection", args, assoc);
export const traitRef = (db: Db, trait: DefId, args: readonly TyId[]): Predicate =>
  internOfDef(db, "traitRef", args, trait);
export const equalsPredicate = (projection: TyId, ty: TyId): Predicate => intern("equals", [projection, ty]);

/** Expression `expr` in the body of `owner`. */
export function closureTy(db: Db, owner: DefId, expr: ExprId, args: readonly TyId[]): TyId {
  return internOfDef(db, "closure", args, owner, expr);
}

export function fnPointerTy(params: readonly TyId[], returns: TyId, qualifiers = ""): TyId {
  return intern("fnPointer", [...params, returns], 0, 0, false, qualifiers);
}

export function fnQualifiers(fn: { unsafe?: boolean; abi?: string; variadic?: boolean }): string {
  const abi = fn.abi === undefined || fn.abi === "Rust" ? "" : `extern "${fn.abi}" `;
  return `${fn.unsafe ? "unsafe " : ""}${abi}${fn.variadic ? "..." : ""}`;
}

export function hasUnknown(ty: TyId): boolean {
  return has(ty, Has.unknown);
}

export function isInteger(ty: TyId): boolean {
  const { kind, text } = rawTy(ty);
  return kind === "primitive" && (text[0] === "i" || text[0] === "u");
}

export function isFloat(ty: TyId): boolean {
  const { kind, text } = rawTy(ty);
  return kind === "primitive" && text[0] === "f";
}

/** The struct, enum, union or extern type that `ty` is an instance of. */
export function adtOf(ty: TyId): DefId | undefined {
  const { kind, def } = rawTy(ty);
  return kind === "adt" ? def : undefined;
}

/** The function, tuple struct or tuple variant that a value of this type calls. */
export function fnDefOf(ty: TyId): DefId | undefined {
  const { kind, def } = rawTy(ty);
  return kind === "fnDef" ? def : undefined;
}

export function primitiveNameOf(ty: TyId): PrimitiveName | undefined {
  const data = tyData(ty);
  return data.kind === "primitive" ? data.text : undefined;
}

/** Whether both have the same kind, definition and number of children, as `Vec<u8>` and `Vec<T>` do. */
export function haveSameConstructor(a: TyId, b: TyId): boolean {
  const [left, right] = [rawTy(a), rawTy(b)];
  return left.kind === right.kind && left.def === right.def && left.args.length === right.args.length;
}

/** True for `&mut T`, but not for `*mut T`. */
export function isMutableRef(ty: TyId): boolean {
  const { kind, mutable } = rawTy(ty);
  return kind === "ref" && mutable;
}

export function stripReferences(ty: TyId): TyId {
  while (rawTy(ty).kind === "ref") ty = rawTy(ty).args[0];
  return ty;
}

/** The value of an integer constant, such as an array's length. */
export function integerValue(constant: TyId): bigint | undefined {
  const { kind, text } = rawTy(constant);
  return kind === "const" && /^-?\d/.test(text) ? BigInt(text) : undefined;
}

/** The type that a predicate is about. */
export function subjectOf(predicate: Predicate): TyId {
  const { kind, args } = rawTy(predicate);
  return kind === "equals" ? rawTy(args[0]).args[0] : args[0];
}

/** Replaces each child. Gives `ty` itself when none changes. */
export function mapChildren(ty: TyId, replace: (child: TyId) => TyId): TyId {
  const node = rawTy(ty);
  let changed: TyId[] | undefined;
  for (let at = 0; at < node.args.length; at++) {
    const child = replace(node.args[at]);
    if (child !== node.args[at]) (changed ??= node.args.slice())[at] = child;
  }
  return changed ? withArgs(ty, changed) : ty;
}

/** Puts `args` in the place of generic parameters. */
export function substitute(ty: TyId, args: readonly TyId[]): TyId {
  const node = rawTy(ty);
  if ((node.flags & Has.param) === 0) return ty;
  if (node.kind === "param") return args[node.index] ?? UNKNOWN;
  const children = node.args.slice();
  for (let at = 0; at < children.length; at++) children[at] = substitute(children[at], args);
  return withArgs(ty, children);
}

/** Turns a bound of a `dyn` type into a predicate about `self`. */
export function withDynSelf(bound: Predicate, self: TyId): Predicate {
  if (bound === DYN_SELF) return self;
  return has(bound, Has.dynSelf) ? mapChildren(bound, (child) => withDynSelf(child, self)) : bound;
}

/** Whether `test` holds for `ty` or anything inside it. */
export function someType(ty: TyId, test: (part: TyId) => boolean): boolean {
  return test(ty) || rawTy(ty).args.some((child) => someType(child, test));
}

/** The key under which impls for this type are indexed; `Head.any` when only blanket impls can apply. */
export function headOf(ty: TyId): TypeHead {
  const node = rawTy(ty);
  switch (node.kind) {
    case "adt":
    case "primitive":
      return node.def;
    case "dyn":
      return node.args.length > 0 ? rawTy(node.args[0]).def : Head.any;
    case "ref":
      return Head.reference;
    case "pointer":
    case "slice":
    case "array":
    case "tuple":
    case "fnPointer":
    case "never":
      return Head[node.kind];
    default:
      return Head.any;
  }
}
