/** The declaration of a definition as a hover shows it. For items nothing is parsed, so it is cheap in bulk. */
import type { Db } from "../../inputs/db";
import {
  type DefId,
  type Field,
  type FnData,
  type Generics,
  type ImplData,
  type ItemData,
  NO_GENERICS,
  type TraitData,
  type VariantData,
  indexOf,
  isPrimitive,
  itemData,
  kindOf,
  membersOf,
  parentOf,
  pathOf,
  scopeOf,
  simplePath,
} from "../../names";
import { Code, type Definition, type Semantics, syntaxOfDefinition } from "../../semantics";
import { declaredType, tyData } from "../../types";
import { fnSignature } from "./fn-signature";
import { variableTypeText } from "./variable-type";
import {
  boundsText,
  constText,
  genericParamText,
  genericParamsText,
  nameText,
  pathText,
  predicateLines,
  typeText,
  visibilityText,
  whereText,
} from "./written-types";

/** How many members to list; by default none. */
export interface DescribeOptions {
  readonly fields?: number | null;
  readonly variants?: number | null;
  readonly traitItems?: number | null;
}

const INDENT = "    ";

function withMembers<Member>(
  head: string,
  members: readonly Member[],
  limit: number | null | undefined,
  line: (member: Member) => string,
): string {
  if (limit === null || limit === undefined) return head;
  const lines = [...members.slice(0, limit).map(line), ...(members.length > limit ? ["/* … */"] : [])];
  const open = head.includes("\n") ? "\n{" : " {";
  return lines.length === 0
    ? `${head}${open}}`
    : `${head}${open}${lines.map((text) => `\n${INDENT}${text}`).join("")}\n}`;
}

function fieldText({ visibility, name, type }: Field): string {
  return `${visibilityText(visibility)}${nameText(name)}: ${typeText(type)}`;
}

function tupleFieldsText(fields: readonly Field[]): string {
  return `(${fields.map(({ visibility, type }) => visibilityText(visibility) + typeText(type)).join(", ")})`;
}

function variantText({ name, shape, fields, discriminant }: VariantData, limit = fields.length): string {
  const value = discriminant ? ` = ${constText(discriminant)}` : "";
  if (shape !== "record") return `${nameText(name)}${shape === "tuple" ? tupleFieldsText(fields) : ""}${value}`;
  const shown = [...fields.slice(0, limit).map(fieldText), ...(fields.length > limit ? ["/* … */"] : [])];
  return `${nameText(name)} {${shown.length > 0 ? ` ${shown.join(", ")} ` : ""}}${value}`;
}

function headOf(data: ImplData | TraitData): string {
  const unsafe = data.unsafe ? "unsafe " : "";
  const params = genericParamsText(data.generics);
  if (data.kind === "trait") {
    const auto = data.auto ? "auto " : "";
    return `${visibilityText(data.visibility)}${unsafe}${auto}trait ${nameText(data.name)}${params}`;
  }
  const trait = data.trait ? `${data.negative ? "!" : ""}${pathText(data.trait)} for ` : "";
  return `${unsafe}impl${params} ${trait}${typeText(data.selfType)}`;
}

/** A trait's supertraits count among its predicates. */
function allPredicates(data: ImplData | TraitData): Generics {
  if (data.kind === "impl" || data.alias) return data.generics;
  const supertraits = { target: { kind: "path", path: simplePath("Self") }, bounds: data.bounds } as const;
  return { ...data.generics, predicates: [supertraits, ...data.generics.predicates] };
}

function fnText(fn: FnData, visibility: string, container: ItemData | undefined): string {
  const generic =
    (container?.kind === "impl" || container?.kind === "trait") && container.generics.params.length > 0
      ? container
      : undefined;
  const inherited = predicateLines(generic ? allPredicates(generic) : NO_GENERICS);
  const lines = [
    ...predicateLines(fn.generics),
    ...(inherited.length > 0 ? [`// Bounds from ${generic?.kind}:`, ...inherited] : []),
  ];
  return `${generic ? `${headOf(generic)}\n` : ""}${visibility}${fnSignature(fn).text}${whereText(lines)}`;
}

export function describeItem(db: Db, def: DefId, options: DescribeOptions = {}): string {
  const data = itemData(db, def);
  if (data.kind === "primitive") return data.name;
  const parent = parentOf(db, def);
  const container = parent === undefined || kindOf(db, parent) === "module" ? undefined : itemData(db, parent);
  const visibility = visibilityText((container?.kind === "trait" ? container : data).visibility);
  const name = nameText(data.name) + ("generics" in data ? genericParamsText(data.generics) : "");
  const where = "generics" in data ? whereText(predicateLines(data.generics)) : "";
  const members = (): ItemData[] => membersOf(db, def).ids.map((id) => itemData(db, id));
  switch (data.kind) {
    case "fn":
      return fnText(data, visibility, container);
    case "struct":
    case "union": {
      const fields = data.shape === "tuple" ? tupleFieldsText(data.fields) : "";
      const head = `${visibility}${data.kind} ${name}${fields}${where}`;
      return data.shape === "record"
        ? withMembers(head, data.fields, options.fields, (field) => `${fieldText(field)},`)
        : head;
    }
    case "enum":
      return withMembers(
        `${visibility}enum ${name}${where}`,
        options.variants == null ? [] : members(),
        options.variants,
        (variant) => (variant.kind === "variant" ? `${variantText(variant, options.fields ?? 0)},` : ""),
      );
    case "variant":
      return variantText(data, options.fields ?? undefined);
    case "trait": {
      const head =
        headOf(data) +
        (data.alias ? ` = ${boundsText(data.bounds)}` : "") +
        whereText(predicateLines(allPredicates(data)));
      return withMembers(head, options.traitItems == null ? [] : membersOf(db, def).ids, options.traitItems, (id) => {
        const item = itemData(db, id);
        if (item.kind === "fn") return `${fnSignature(item, { withBounds: true }).text};`;
        return `${describeItem(db, id).slice(visibility.length).split("\n")[0]};`;
      });
    }
    case "impl":
      return headOf(data) + where;
    case "typeAlias": {
      const bounds = data.bounds.length > 0 ? `: ${boundsText(data.bounds)}` : "";
      return `${visibility}type ${name}${bounds}${data.type ? ` = ${typeText(data.type)}` : ""}${where}`;
    }
    case "const":
    case "static":
      return `${visibility}${data.kind} ${data.mutable ? "mut " : ""}${name}: ${typeText(data.type)}`;
    case "module":
    case "block":
      return indexOf(def) === 0 ? `extern crate ${name}` : `${visibility}mod ${name}`;
    case "macro":
      return `${{ rules: "macro_rules!", macro: "macro", proc: "proc_macro" }[data.style]} ${name}`;
  }
}

function describeLocal(sema: Semantics, { owner, binding }: Extract<Definition, { kind: "local" }>): string {
  const code = new Code(sema, owner);
  const { name, mode, patterns } = code.body.bindings[binding];
  const pattern = code.patSyntax(patterns[0])?.node;
  const isLet = pattern?.closest("LetStmt", "Param", "SelfParam", "MatchArm", "ForExpr", "LetExpr")?.kind === "LetStmt";
  const type = variableTypeText(sema.db, { owner, binding }, code.types.bindingTypes[binding], {
    scope: scopeOf(sema.db, owner),
  });
  return `${isLet ? "let " : ""}${mode === "mut" ? "mut " : ""}${nameText(name)}: ${type}`;
}

/** The struct, enum or union that an impl is for, else the impl. */
export function selfTypeItem(db: Db, owner: DefId): DefId {
  const type = kindOf(db, owner) === "impl" ? tyData(declaredType(db, owner)) : undefined;
  return type?.kind === "adt" || type?.kind === "primitive" ? type.def : owner;
}

export function describeDefinition(sema: Semantics, definition: Definition, options: DescribeOptions = {}): string {
  const { db } = sema;
  switch (definition.kind) {
    case "def":
      return describeItem(db, definition.def, options);
    case "selfType":
      return describeItem(db, selfTypeItem(db, definition.owner), options);
    case "local":
      return describeLocal(sema, definition);
    case "label":
      return syntaxOfDefinition(sema, definition)?.node.firstToken?.text ?? "";
    case "helperAttribute":
      return `derive_helper ${definition.name}`;
    case "field": {
      const data = itemData(db, definition.owner);
      return "fields" in data ? fieldText(data.fields[definition.index]) : "";
    }
    case "generic": {
      const data = itemData(db, definition.owner);
      return "generics" in data ? genericParamText(data.generics.params[definition.index], data.generics) : "";
    }
  }
}

/** An impl goes by the name of its type. */
function itemPath(db: Db, def: DefId): string[] {
  if (kindOf(db, def) !== "impl") return pathOf(db, def);
  const type = selfTypeItem(db, def);
  return [...pathOf(db, def), ...(type === def ? [] : [itemData(db, type).name])];
}

/**
 * The path of what holds the definition, such as `alloc::vec::Vec` for `push`.
 * Empty for locals, crates and primitives.
 */
export function containerPath(db: Db, definition: Definition): string {
  if (definition.kind === "local" || definition.kind === "label") return "";
  let container: DefId | undefined;
  if (definition.kind === "def" || definition.kind === "selfType") {
    const def = definition.kind === "def" ? definition.def : selfTypeItem(db, definition.owner);
    container = isPrimitive(def) ? undefined : parentOf(db, def);
  } else container = definition.owner;
  return container === undefined ? "" : itemPath(db, container).map(nameText).join("::");
}
