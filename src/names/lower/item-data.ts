/** From an item's syntax to its record. */
import { detached } from "../../base/strings";
import type { CfgSet } from "../../inputs/cfg";
import { parseNestedMetas, splitArguments } from "../../macros";
import type * as ast from "../../syntax";
import {
  type Attr,
  type Field,
  type FnData,
  type ItemData,
  type MacroData,
  type Param,
  type Shape,
  type WrittenVisibility,
  findAttr,
} from "../model/items";
import type { Generics, TypeRef } from "../model/type-ref";
import { isActive, lowerAttrs } from "./attrs";
import { SELF_TYPE, type TypeLowering, identOf, lowerSimplePath } from "./type-refs";

export type DefNode = Exclude<ast.Item, ast.Use | ast.ExternCrate | ast.ExternBlock | ast.MacroCall> | ast.Variant;

export function lowerVisibility(node: ast.Visibility | undefined): WrittenVisibility {
  if (!node) return "";
  return node.path
    ? lowerSimplePath(node.path)
        .filter((name) => name !== "::")
        .join("::")
    : "pub";
}

function externBlockOf(node: ast.SyntaxNode): ast.ExternBlock | undefined {
  const owner = node.parent?.parent;
  return owner?.kind === "ExternBlock" ? owner : undefined;
}

export class ItemDataLowering {
  constructor(
    private readonly types: TypeLowering,
    private readonly cfg: CfgSet,
  ) {}

  lower(node: DefNode, name: string, attrs: readonly Attr[]): ItemData {
    const { types } = this;
    const visibility = lowerVisibility(node.visibility);
    switch (node.kind) {
      case "Fn":
        return this.fn(node, name, visibility, attrs);
      case "Struct":
      case "Union": {
        const kind = node.kind === "Struct" ? "struct" : "union";
        return { kind, name, visibility, attrs, generics: this.generics(node), ...this.fields(node.fieldList) };
      }
      case "Enum":
        return { kind: "enum", name, visibility, attrs, generics: this.generics(node) };
      case "Variant": {
        const discriminant = node.discriminant && { discriminant: types.constant(node.discriminant) };
        return { kind: "variant", name, visibility, attrs, ...this.fields(node.fieldList), ...discriminant };
      }
      case "Trait":
      case "TraitAlias": {
        const flags = node.kind === "Trait" ? { auto: node.isAuto, unsafe: node.isUnsafe } : { alias: true };
        const bounds = types.bounds(node.typeBoundList);
        return { kind: "trait", name, visibility, attrs, generics: this.generics(node), bounds, ...flags };
      }
      case "Impl":
        return {
          kind: "impl",
          name,
          visibility,
          attrs,
          generics: this.generics(node),
          selfType: types.type(node.selfType),
          trait: node.trait && types.traitPath(node.trait),
          negative: node.isNegative,
          unsafe: node.isUnsafe,
        };
      case "TypeAlias":
        return {
          kind: "typeAlias",
          name,
          visibility,
          attrs,
          generics: this.generics(node),
          bounds: types.bounds(node.typeBoundList),
          type: node.type && types.type(node.type),
          default: node.isDefault,
        };
      case "Const":
        return {
          kind: "const",
          name,
          visibility,
          attrs,
          type: types.type(node.type),
          hasBody: node.body !== undefined,
        };
      case "Static": {
        const hasBody = node.body !== undefined;
        const unsafe = !hasBody && !node.isSafe;
        return {
          kind: "static",
          name,
          visibility,
          attrs,
          type: types.type(node.type),
          hasBody,
          mutable: node.isMut,
          unsafe,
        };
      }
      case "Module":
        return { kind: "module", name, visibility, attrs, inline: node.itemList !== undefined };
      case "MacroRules":
      case "MacroDef":
        return declarativeMacro(node, name, visibility, attrs);
    }
  }

  private generics(node: { genericParamList?: ast.GenericParamList; whereClause?: ast.WhereClause }): Generics {
    const params = node.genericParamList?.params.filter((param) => isActive(param, this.cfg));
    return this.types.generics(params ?? [], node.whereClause);
  }

  private fields(list: ast.FieldList | undefined): { shape: Shape; fields: Field[] } {
    const fields: Field[] = [];
    for (const field of list?.fields ?? []) {
      const { active, attrs } = lowerAttrs(field.attrs, this.cfg);
      if (!active) continue;
      const name = field.kind === "RecordField" ? identOf(field.name) : String(fields.length);
      fields.push({ name, visibility: lowerVisibility(field.visibility), attrs, type: this.types.type(field.type) });
    }
    return { shape: !list ? "unit" : list.kind === "RecordFieldList" ? "record" : "tuple", fields };
  }

  private selfType(node: ast.SelfParam): TypeRef {
    if (node.type) return this.types.type(node.type);
    if (!node.isRef) return SELF_TYPE;
    const type = { kind: "reference", mutable: node.isMut, pointee: SELF_TYPE } as const;
    return node.lifetime ? { ...type, lifetime: node.lifetime.ident } : type;
  }

  private fn(node: ast.Fn, name: string, visibility: WrittenVisibility, attrs: readonly Attr[]): FnData {
    const receiver = node.paramList?.selfParam;
    const self = receiver && isActive(receiver, this.cfg) ? receiver : undefined;
    const params: Param[] = self ? [{ name: "self", type: this.selfType(self) }] : [];
    let variadic = false;
    for (const param of node.paramList?.params ?? []) {
      if (!isActive(param, this.cfg)) continue;
      if (param.isVariadic) variadic = true;
      else if (param.pat?.kind === "IdentPat")
        params.push({ name: identOf(param.pat.name), type: this.types.type(param.type) });
      else params.push({ pattern: detached(param.pat?.text ?? "_"), type: this.types.type(param.type) });
    }
    const hasBody = node.body !== undefined;
    const externBlock = hasBody ? undefined : externBlockOf(node);
    const abi = externBlock?.abi ?? node.abi;
    const data: { -readonly [K in keyof FnData]: FnData[K] } = {
      kind: "fn",
      name,
      visibility,
      attrs,
      generics: this.generics(node),
      params,
      returns: this.types.returnType(node.retType),
      hasSelf: self !== undefined,
      hasBody,
    };
    if (node.isAsync) data.async = true;
    if (node.isConst) data.const = true;
    if (node.isUnsafe || (externBlock && !node.isSafe)) data.unsafe = true;
    if (node.isDefault) data.default = true;
    if (variadic) data.variadic = true;
    if (abi) data.abi = abi.abiName ?? "C";
    return data;
  }
}

/** The rules of a macro: everything after its name. */
export function definitionRange(node: ast.MacroRules | ast.MacroDef): { start: number; end: number } {
  const last = node.kind === "MacroRules" ? node.tokenTree : node.body;
  const first = (node.kind === "MacroDef" && node.args) || last;
  return { start: first?.start ?? node.end, end: last?.end ?? node.end };
}

const BUILTIN_ATTRIBUTES =
  /^(alloc_error_handler|autodiff_|bench|cfg_accessible|cfg_eval|contracts_|define_opaque|derive|eii|global_allocator|test|unsafe_eii)/;

/** Reads `(Name, attributes(a, b))`, the arguments of `proc_macro_derive` and of `rustc_builtin_macro`. */
function deriveDeclaration(args: string | undefined): { name: string | undefined; helpers: string[] } {
  const [first, second] = parseNestedMetas(args ?? "()");
  return { name: first?.path, helpers: splitArguments(second?.args ?? "()").map(({ text }) => text) };
}

function declarativeMacro(
  node: ast.MacroRules | ast.MacroDef,
  name: string,
  visibility: WrittenVisibility,
  attrs: readonly Attr[],
): MacroData {
  const common = {
    kind: "macro",
    name,
    visibility,
    attrs,
    style: node.kind === "MacroRules" ? "rules" : "macro",
  } as const;
  const marker = findAttr({ attrs }, "rustc_builtin_macro");
  if (!marker) {
    const { start, end } = definitionRange(node);
    return { ...common, form: "call", definition: detached(node.source.slice(start, end)) };
  }
  const declared = deriveDeclaration(marker.text?.startsWith("(") ? marker.text : undefined);
  const builtin = declared.name ?? marker.text ?? name;
  const form = /^[A-Z]/.test(builtin) ? "derive" : BUILTIN_ATTRIBUTES.test(builtin) ? "attribute" : "call";
  return { ...common, form, definition: "", builtin, helpers: declared.helpers };
}

/** The macro that a function of a proc-macro crate defines, if any. */
export function procMacroOf({ name, attrs }: FnData): MacroData | undefined {
  const common = { kind: "macro", name, visibility: "pub", attrs, style: "proc", definition: "" } as const;
  for (const attr of attrs) {
    if (attr.name === "proc_macro") return { ...common, form: "call" };
    if (attr.name === "proc_macro_attribute") return { ...common, form: "attribute" };
    if (attr.name !== "proc_macro_derive") continue;
    const declared = deriveDeclaration(attr.text);
    return { ...common, name: declared.name ?? name, form: "derive", helpers: declared.helpers };
  }
  return undefined;
}
