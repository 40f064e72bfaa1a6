/** The types that items declare, in terms of their own generic parameters and not yet normalised. */
import { sameData, sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { itemData, langItem, parentOf } from "../../names";
import { type DefId, type PrimitiveName, crateOf, isPrimitive, primitiveName } from "../../names/model/ids";
import { type FnData, findAttr } from "../../names/model/items";
import { defineQuery } from "../../query";
import * as build from "../model/build";
import { UNKNOWN } from "../model/build";
import type { CallSignature } from "../model/inference-result";
import { type Predicate, type TyId, internOfDef } from "../model/ty";
import { lowerConst } from "./constants";
import { genericParent, genericsOf, implTraitArguments, implTraitsIn } from "./generics";
import { type Lowering, constParamType, lowerTypeRef, loweringOf } from "./lower";
import { lowerBounds, lowerTraitPath } from "./lower-bounds";

export interface Signature extends CallSignature {
  /** The result as written, which for an `async fn` is the output of `returns`. */
  readonly written: TyId;
  /** As in the `text` of a function pointer. */
  readonly qualifiers: string;
  /** The bounds of each opaque type that the function declares. */
  readonly opaqueBounds: readonly (readonly Predicate[])[];
}

/** For an impl its self type, for a trait its `Self`, for a function its item type, for a variant its enum. */
export const declaredType = defineQuery("declaredType", {
  compute(db: Db, def: DefId): TyId {
    if (isPrimitive(def)) return build.primitiveTy(primitiveName(def));
    const data = itemData(db, def);
    switch (data.kind) {
      case "struct":
      case "union":
      case "enum":
        return build.adtTy(db, def, genericsOf(db, def).identity);
      case "variant":
        return declaredType(db, parentOf(db, def) ?? def);
      case "trait":
        return genericsOf(db, def).identity[0];
      case "fn":
        return build.fnDefTy(db, def, genericsOf(db, def).identity);
      case "impl":
        return lowerTypeRef(loweringOf(db, def), data.selfType);
      case "const":
      case "static":
        return lowerTypeRef(loweringOf(db, def), data.type);
      case "typeAlias": {
        if (data.type) return lowerTypeRef(loweringOf(db, def), data.type);
        const parent = genericParent(db, def);
        if (parent === undefined) return build.adtTy(db, def, []);
        return itemData(db, parent).kind === "trait"
          ? build.projectionTy(db, def, genericsOf(db, def).identity)
          : UNKNOWN;
      }
      default:
        return UNKNOWN;
    }
  },
  onCycle: () => UNKNOWN,
});

/** The integer type in an enum's `#[repr]`, or `isize`. */
export function discriminantType(db: Db, enumDef: DefId): TyId {
  for (const { name, text } of itemData(db, enumDef).attrs) {
    const integer = name === "repr" ? /\b[iu](8|16|32|64|128|size)\b/.exec(text ?? "") : null;
    if (integer) return build.primitiveTy(integer[0] as PrimitiveName);
  }
  return build.ISIZE;
}

/** Undefined for an inherent impl, an unresolved trait, and anything that is no impl. */
export const implTraitRef = defineQuery("implTraitRef", {
  compute(db: Db, impl: DefId): Predicate | undefined {
    const data = itemData(db, impl);
    if (data.kind !== "impl" || !data.trait) return undefined;
    return lowerTraitPath(loweringOf(db, impl), data.trait, declaredType(db, impl), "default");
  },
  onCycle: () => undefined,
});

/** In step with `genericsOf(def).params`. */
export const paramDefaults = defineQuery("paramDefaults", {
  compute(db: Db, def: DefId): readonly (TyId | undefined)[] {
    const data = itemData(db, def);
    const cx = loweringOf(db, def);
    return genericsOf(db, def).params.map((param) => {
      const written = param.owner === def && "generics" in data ? data.generics.params[param.declared] : undefined;
      if (!written || written.kind === "lifetime" || !written.default) return undefined;
      if (written.kind === "type") return lowerTypeRef(cx, written.default);
      return lowerConst(cx, written.default, constParamType(db, param));
    });
  },
  equals: sameElements,
  onCycle: () => [],
});

/** Of a struct, union or variant. */
export const fieldTypes = defineQuery("fieldTypes", {
  compute(db: Db, owner: DefId): readonly TyId[] {
    const data = itemData(db, owner);
    const cx = loweringOf(db, owner);
    return "fields" in data ? data.fields.map((field) => lowerTypeRef(cx, field.type)) : [];
  },
  equals: sameElements,
});

/** Of a function, or of the constructor of a tuple struct or variant. */
export const signatureOf = defineQuery("signatureOf", {
  compute(db: Db, def: DefId): Signature {
    const data = itemData(db, def);
    if (data.kind === "fn") return lowerFunction(db, def, data);
    const returns = declaredType(db, def);
    return { params: fieldTypes(db, def), returns, written: returns, qualifiers: "", opaqueBounds: [] };
  },
  equals: sameData,
});

/** A lowering in which each `impl Trait` argument of the function is its parameter. */
export function loweringOfArguments(db: Db, def: DefId, data: FnData): Lowering {
  const written = implTraitArguments(data);
  const { identity } = genericsOf(db, def);
  return {
    ...loweringOf(db, def),
    implTrait: (type) =>
      written.includes(type) ? identity[identity.length - written.length + written.indexOf(type)] : UNKNOWN,
  };
}

function lowerFunction(db: Db, def: DefId, data: FnData): Signature {
  const inArguments = loweringOfArguments(db, def, data);
  const params = data.params.map((param) => lowerTypeRef(inArguments, param.type));

  const opaques = implTraitsIn([data.returns]);
  const opaqueTy = (index: number): TyId =>
    index < 0 ? UNKNOWN : internOfDef(db, "opaque", genericsOf(db, def).identity, def, index);
  const inResult: Lowering = { ...inArguments, implTrait: (type) => opaqueTy(opaques.indexOf(type)) };
  const written = lowerTypeRef(inResult, data.returns);
  const opaqueBounds = opaques.map(({ bounds }, index) => lowerBounds(inResult, bounds, opaqueTy(index), []));

  let returns = written;
  if (data.async) {
    returns = opaqueTy(opaques.length);
    opaqueBounds.push(futureBounds(db, def, returns, written));
  }
  // What a macro writes inside an extern block does not know that it is there.
  const isForeign = !data.hasBody && data.abi === undefined && genericParent(db, def) === undefined;
  const qualifiers = build.fnQualifiers(
    isForeign && !findAttr(data, "rustc_intrinsic") ? { ...data, unsafe: true, abi: "C" } : data,
  );
  return { params, returns, written, qualifiers, opaqueBounds };
}

function futureBounds(db: Db, def: DefId, future: TyId, output: TyId): Predicate[] {
  const trait = langItem(db, crateOf(def), "future_trait");
  const outputType = langItem(db, crateOf(def), "future_output");
  if (trait === undefined || outputType === undefined) return [UNKNOWN];
  return [
    build.traitRef(db, trait, [future]),
    build.equalsPredicate(build.projectionTy(db, outputType, [future]), output),
  ];
}
