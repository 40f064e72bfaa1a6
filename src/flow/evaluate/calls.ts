/** Finds what a call or a constant stands for, through traits, vtables and closures, and runs it. */
import { getOrAdd } from "../../base/collections";
import { isKind } from "../../base/tags";
import { type DefId, crateOf, findAttr, itemData, kindOf, moduleOf, nameOf, pathOf } from "../../names";
import {
  type ItemRef,
  STR,
  type TyId,
  adtOf,
  declaredType,
  displayType,
  fnDefTy,
  langNameOf,
  refTy,
  resolveImplItem,
  signatureOf,
  stripReferences,
  supertraits,
  traitOfItem,
  tyData,
} from "../../types";
import { concreteType } from "../layout/concrete";
import { runBody, runClosure } from "./frame";
import { INTRINSICS, RUNTIME_FUNCTIONS } from "./intrinsics";
import type { Machine } from "./machine";
import { type Location, NOTHING, Stop, type Value, cannot, panic } from "./memory";
import { derivedMethod } from "./structural";

function resolve(m: Machine, item: ItemRef): ItemRef {
  const { db } = m;
  return getOrAdd(m.resolved, fnDefTy(db, item.def, item.args), () => {
    const { def, args } = resolveImplItem(db, { module: moduleOf(db, item.def) }, item);
    return { def, args: args.map((arg) => concreteType(db, def, [], arg)) };
  });
}

export function constantOf(m: Machine, written: ItemRef): Value {
  if (kindOf(m.db, written.def) === "static") return m.read(staticAt(m, written.def));
  return initialValue(m, resolve(m, written));
}

function initialValue(m: Machine, item: ItemRef): Value {
  const key = fnDefTy(m.db, item.def, item.args);
  const name = nameOf(m.db, item.def);
  if (m.constants.has(key)) return m.constants.get(key) ?? cannot(`evaluate \`${name}\`, which depends on itself`);
  const data = itemData(m.db, item.def);
  if (!("hasBody" in data) || !data.hasBody) cannot(`tell the value of \`${name}\``);
  m.constants.set(key, undefined);
  const value = runBody(m, item, []);
  m.constants.set(key, value);
  return value;
}

export function staticAt(m: Machine, def: DefId): Location {
  const ty = concreteType(m.db, def, [], declaredType(m.db, def));
  let address = m.statics.get(def);
  if (address === undefined) {
    const { size, align } = m.layout(ty);
    // The address comes first, since a static may refer to itself.
    m.statics.set(def, (address = m.memory.allocate(size, align)));
    m.memory.write(address, initialValue(m, { def, args: [] }));
  }
  return { address, ty };
}

/** Calls a function item, or a function pointer. */
export function callValue(m: Machine, ty: TyId, callee: Value, args: readonly Value[], returns: TyId): Value {
  const target = tyData(ty).kind === "fnPointer" ? m.typeOfHandle(m.toNumber(callee)) : ty;
  const data = tyData(target);
  if (data.kind === "closure") return runClosure(m, { closure: m.store(NOTHING, target), owned: false }, args);
  return data.kind === "fnDef" ? callItem(m, data, args, returns) : cannot("call a value of an unknown type");
}

/** Calls anything callable with the elements of a tuple. */
export function callWithTuple(m: Machine, callee: Location, owned: boolean, tuple: Location, returns: TyId): Value {
  const args = m.fields(tuple).map((field) => m.read(field));
  if (tyData(callee.ty).kind === "closure") return runClosure(m, { closure: callee, owned }, args);
  return callValue(m, callee.ty, m.read(callee), args, returns);
}

export function callItem(m: Machine, written: ItemRef, args: readonly Value[], returns: TyId): Value {
  const { db } = m;
  const trait = traitOfItem(db, written.def);
  const [self] = written.args;
  if (
    trait !== undefined &&
    /^fn(_mut|_once)?$/.test(langNameOf(db, trait)) &&
    isKind(tyData(self), "closure", "fnDef", "fnPointer")
  ) {
    const owned = langNameOf(db, trait) === "fn_once";
    return callWithTuple(
      m,
      owned ? m.store(args[0], self) : m.pointee(args[0], self),
      owned,
      m.store(args[1], written.args[1]),
      returns,
    );
  }
  const item = trait === undefined ? written : resolve(m, written);
  const data = itemData(db, item.def);
  if (data.kind !== "fn") return m.build(returns, item.def, args);
  if (trait !== undefined && item.def === written.def) {
    if (
      tyData(self).kind === "dyn" &&
      data.hasSelf &&
      args[0].length > m.platform.pointerSize &&
      isInVtable(m, self, trait)
    )
      return callVirtual(m, item, args, returns);
    const derived = data.hasBody ? undefined : derivedMethod(m, item, args, returns);
    if (derived) return derived;
  }
  if (db.crate(crateOf(item.def)).origin === "std") {
    const special = findAttr(data, "rustc_intrinsic")
      ? INTRINSICS[data.name]
      : data.hasBody && data.name !== langNameOf(db, item.def)
        ? undefined
        : RUNTIME_FUNCTIONS[data.name];
    if (special) return special({ m, types: item.args, args, returns });
    stopAtPanicOrFormatting(m, item.def, args);
  }
  if (!data.hasBody)
    cannot(
      `call \`${data.name}\`${trait === undefined ? "" : ` on \`${displayType(db, self)}\``}, which has no Rust code`,
    );
  return runBody(m, item, args);
}

function isInVtable({ db }: Machine, dyn: TyId, trait: DefId): boolean {
  return tyData(dyn)
    .args.map(tyData)
    .some((bound) => bound.kind === "traitRef" && supertraits(db, bound.def).includes(trait));
}

function callVirtual(
  m: Machine,
  { def, args: types }: ItemRef,
  [receiver, ...args]: readonly Value[],
  returns: TyId,
): Value {
  const { address, meta } = m.pointee(receiver, types[0]);
  const ty = m.typeOfHandle(meta);
  const isByValue = tyData(signatureOf(m.db, def).params[0]).kind === "param";
  const thin = isByValue ? m.read({ address, ty }) : receiver.subarray(0, m.platform.pointerSize);
  return callItem(m, { def, args: [ty, ...types.slice(1)] }, [thin, ...args], returns);
}

/** Bodies keep no format strings, so the formatting machinery cannot run. */
function stopAtPanicOrFormatting(m: Machine, def: DefId, args: readonly Value[]): void {
  const { db } = m;
  const { params, returns } = signatureOf(db, def);
  if (tyData(returns).kind === "never" && pathOf(db, def).some((name) => /panic|_fail/.test(name))) {
    if (params[0] === refTy(STR)) panic(m.text(m.pointee(args[0], STR)));
    throw new Stop(nameOf(db, def) === "assert_failed" ? "panicked: assertion failed" : "panicked");
  }
  const isArguments = (ty: TyId): boolean => {
    const adt = adtOf(ty);
    return adt !== undefined && langNameOf(db, adt) === "format_arguments";
  };
  if (params.some((param) => isArguments(stripReferences(param)))) cannot("format text");
}
