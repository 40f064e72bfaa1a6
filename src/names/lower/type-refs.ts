/** From the syntax of types, paths, bounds and generics to their offset-free form. */
import { assertNever } from "../../base/assert";
import { detached } from "../../base/strings";
import type * as ast from "../../syntax";
import type { SimplePath } from "../model/item-tree";
import {
  type AssocBinding,
  type Bound,
  type ConstRef,
  type GenericArg,
  type GenericArgs,
  type GenericParam,
  type Generics,
  MISSING_TYPE,
  NO_GENERICS,
  type Path,
  type Segment,
  type TypeRef,
  UNIT_TYPE,
  type WherePredicate,
} from "../model/type-ref";
import { lowerLiteral } from "./literals";

const NONE: readonly never[] = [];
const NEVER: TypeRef = { kind: "never" };
const INFER: TypeRef = { kind: "infer" };

/** Sharing the commonest types saves most of the memory that signatures take. */
const SHARED_TYPES = new Map(
  "Self T U bool char str String usize isize u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64"
    .split(" ")
    .map((name): [string, TypeRef] => [name, { kind: "path", path: { segments: [{ name }] } }]),
);
export const SELF_TYPE = SHARED_TYPES.get("Self") ?? MISSING_TYPE;

export function identOf(node: ast.Name | ast.NameRef | undefined): string {
  return node ? detached(node.ident) : "";
}

export function lowerSimplePath(node: ast.Path | undefined): SimplePath {
  const names = node?.segments.map((segment) => identOf(segment.nameRef)) ?? [""];
  return node?.isAbsolute ? ["::", ...names] : names;
}

function binderOf(node: ast.ForBinder | undefined): { binder: string[] } | undefined {
  const params = node?.genericParamList?.params;
  return (
    params && { binder: params.map((param) => (param.kind === "LifetimeParam" ? (param.lifetime?.ident ?? "") : "")) }
  );
}

function capturesOf(node: ast.TypeBoundList | undefined): { captures: string[] } | undefined {
  const listed = node?.bounds.find((bound) => bound.useBoundGenericArgs)?.useBoundGenericArgs?.args;
  return listed && { captures: listed.flatMap((arg) => (arg.kind === "Lifetime" ? arg.ident : [])) };
}

/** `macroType` says what a macro call in type position becomes, which differs between signatures and bodies. */
export class TypeLowering {
  constructor(
    private readonly macroType: (call: ast.MacroCall) => TypeRef,
    private readonly isActive: (param: ast.Param) => boolean = () => true,
  ) {}

  type(node: ast.Type | undefined): TypeRef {
    if (!node) return MISSING_TYPE;
    switch (node.kind) {
      case "PathType":
        return (
          (node.end - node.start < 7 && SHARED_TYPES.get(node.text)) || { kind: "path", path: this.path(node.path) }
        );
      case "RefType": {
        const type = { kind: "reference", mutable: node.isMut, pointee: this.type(node.type) } as const;
        return node.lifetime ? { ...type, lifetime: node.lifetime.ident } : type;
      }
      case "PtrType":
        return { kind: "pointer", mutable: node.isMut, pointee: this.type(node.type) };
      case "TupleType":
        return node.fields.length === 0
          ? UNIT_TYPE
          : { kind: "tuple", elements: node.fields.map((field) => this.type(field)) };
      case "SliceType":
        return { kind: "slice", element: this.type(node.type) };
      case "ArrayType":
        return { kind: "array", element: this.type(node.type), length: this.constant(node.length) };
      case "ForType": {
        // `for<'a> Trait<'a>` without `dyn` stays a path to a trait.
        const type = this.type(node.type);
        if (type.kind !== "path" && type.kind !== "fnPointer") return type;
        return { ...type, binder: [...(binderOf(node.forBinder)?.binder ?? []), ...(type.binder ?? [])] };
      }
      case "ParenType":
      case "GroupType":
        return this.type(node.type);
      case "FnPtrType":
        return this.fnPointer(node);
      case "ImplTraitType":
        return { kind: "impl", bounds: this.bounds(node.typeBoundList), ...capturesOf(node.typeBoundList) };
      case "DynTraitType":
        return { kind: "dyn", bounds: this.bounds(node.typeBoundList) };
      case "MacroType":
        return node.macroCall ? this.macroType(node.macroCall) : MISSING_TYPE;
      case "NeverType":
        return NEVER;
      case "InferType":
        return INFER;
      default:
        return assertNever(node);
    }
  }

  returnType(node: ast.RetType | undefined): TypeRef {
    return node ? this.type(node.type) : UNIT_TYPE;
  }

  private fnPointer(node: ast.FnPtrType): TypeRef {
    const params = node.paramList?.params.filter(this.isActive) ?? NONE;
    return {
      kind: "fnPointer",
      params: params.filter((param) => !param.isVariadic).map((param) => this.type(param.type)),
      returns: this.returnType(node.retType),
      ...(node.isUnsafe && { unsafe: true }),
      ...(node.abi && { abi: node.abi.abiName ?? "C" }),
      ...(params.some((param) => param.isVariadic) && { variadic: true }),
    };
  }

  /** `count` cuts the path short. */
  path(node: ast.Path | undefined, count?: number): Path {
    if (!node) return { segments: [{ name: "" }] };
    const written = count === undefined ? node.segments : node.segments.slice(0, count);
    const anchor = written[0]?.typeAnchor;
    if (!anchor) {
      const segments = written.map((segment) => this.segment(segment));
      return node.isAbsolute ? { global: true, segments } : { segments };
    }
    const segments = written.slice(1).map((segment) => this.segment(segment));
    const selfType = this.type(anchor.type);
    return anchor.trait ? { selfType, trait: this.traitPath(anchor.trait), segments } : { selfType, segments };
  }

  traitPath(node: ast.Type): Path {
    const type = this.type(node);
    return type.kind === "path" ? type.path : this.path(undefined);
  }

  private segment(node: ast.PathSegment): Segment {
    const name = identOf(node.nameRef);
    if (node.children.length === 1) return { name };
    const inputs = node.parenthesizedArgList;
    if (!inputs) return node.genericArgList ? { name, args: this.genericArgs(node.genericArgList) } : { name };
    const tuple: TypeRef = { kind: "tuple", elements: inputs.types.map((type) => this.type(type)) };
    const output = { name: "Output", type: this.returnType(node.retType) };
    return { name, args: { args: [tuple], bindings: [output], parenthesized: true } };
  }

  genericArgs(node: ast.GenericArgList): GenericArgs {
    const args: GenericArg[] = [];
    const bindings: AssocBinding[] = [];
    for (const arg of node.args) {
      if (arg.kind === "TypeArg") args.push(this.type(arg.type));
      else if (arg.kind === "LifetimeArg") args.push({ kind: "lifetime", name: arg.lifetime?.ident ?? "'_" });
      else if (arg.kind === "ConstArg") args.push({ kind: "const", value: this.constant(arg.expr) });
      else bindings.push(this.assocBinding(arg));
    }
    return { args, bindings: bindings.length > 0 ? bindings : NONE };
  }

  private assocBinding(node: ast.AssocTypeArg): AssocBinding {
    return {
      name: identOf(node.nameRef),
      ...(node.genericArgList && { args: this.genericArgs(node.genericArgList) }),
      ...(node.type && { type: this.type(node.type) }),
      ...(node.typeBoundList && { bounds: this.bounds(node.typeBoundList) }),
    };
  }

  constant(node: ast.Expr | undefined): ConstRef {
    if (!node || node.kind === "UnderscoreExpr") return { kind: "infer" };
    if (node.kind === "Literal") return { kind: "literal", literal: lowerLiteral(node) };
    if (node.kind === "PathExpr") return { kind: "path", path: this.path(node.path) };
    if (node.kind === "ParenExpr" || node.kind === "GroupExpr") return this.constant(node.expr);
    if (node.kind === "BlockExpr" && node.statements.length === 0 && node.tailExpr) return this.constant(node.tailExpr);
    if (node.kind === "PrefixExpr" && node.op === "-" && node.expr?.kind === "Literal") {
      return { kind: "literal", literal: lowerLiteral(node.expr), negated: true };
    }
    return { kind: "expression", text: detached(node.text) };
  }

  bounds(node: ast.TypeBoundList | undefined): readonly Bound[] {
    if (!node) return NONE;
    const bounds: Bound[] = [];
    for (const bound of node.bounds) {
      if (bound.lifetime) bounds.push({ kind: "lifetime", name: bound.lifetime.ident });
      if (!bound.path || bound.isNegative) continue;
      const plain = { kind: "trait", path: this.path(bound.path) } as const;
      bounds.push(
        bound.isMaybe
          ? { ...plain, maybe: true }
          : bound.forBinder
            ? { ...plain, ...binderOf(bound.forBinder) }
            : plain,
      );
    }
    return bounds;
  }

  generics(written: readonly ast.GenericParam[], whereClause: ast.WhereClause | undefined): Generics {
    if (written.length === 0 && !whereClause) return NO_GENERICS;
    const params = written.map((param) => this.genericParam(param));
    const predicates: WherePredicate[] = [];
    written.forEach((param, index) => {
      if (param.kind === "ConstParam" || !param.typeBoundList) return;
      const { name } = params[index];
      const target = param.kind === "TypeParam" ? namedType(name) : ({ kind: "lifetime", name } as const);
      predicates.push({ target, bounds: this.bounds(param.typeBoundList) });
    });
    for (const { lifetime, type, typeBoundList } of whereClause?.predicates ?? NONE) {
      const target = lifetime ? ({ kind: "lifetime", name: lifetime.ident } as const) : this.type(type);
      predicates.push({
        target,
        bounds: this.bounds(typeBoundList),
        ...(type?.kind === "ForType" && binderOf(type.forBinder)),
      });
    }
    return { params, predicates };
  }

  private genericParam(node: ast.GenericParam): GenericParam {
    const marks = node.attrs.some((attr) => attr.pathText === "may_dangle") ? { mayDangle: true } : undefined;
    if (node.kind === "LifetimeParam") return { kind: "lifetime", name: node.lifetime?.ident ?? "", ...marks };
    const name = identOf(node.name);
    if (node.kind === "TypeParam") {
      return { kind: "type", name, ...(node.defaultType && { default: this.type(node.defaultType) }), ...marks };
    }
    const param = { kind: "const", name, type: this.type(node.type) } as const;
    return node.defaultValue ? { ...param, default: this.constant(node.defaultValue.expr) } : param;
  }
}

function namedType(name: string): TypeRef {
  return SHARED_TYPES.get(name) ?? { kind: "path", path: { segments: [{ name }] } };
}
