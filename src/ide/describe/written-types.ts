/** Prints types, bounds and generics as they were written, from their lowered form. Nothing is parsed or resolved. */
import { quoteString, withoutMarks } from "../../macros";
import type {
  Bound,
  ConstRef,
  GenericArg,
  GenericArgs,
  GenericParam,
  Generics,
  Path,
  TypeRef,
  WherePredicate,
} from "../../names";
import { isKeyword } from "../../syntax";

export function nameText(name: string): string {
  if (name.startsWith("$crate")) return "$crate";
  return isKeyword(name, 2021) && !/^(self|Self|super|crate)$/.test(name) ? `r#${name}` : name;
}

/** A piece of source or of an expansion, on one line. */
export function oneLine(text: string): string {
  return withoutMarks(text)
    .replace(/\$crate#\w+/g, () => "$crate")
    .replace(/\s+/g, " ")
    .trim();
}

export function constText(value: ConstRef): string {
  if (value.kind === "infer") return "_";
  if (value.kind === "path") return pathText(value.path);
  if (value.kind === "expression") return oneLine(value.text);
  const { literal, negated } = value;
  if (literal.kind === "char" || literal.kind === "byte") {
    return `${literal.kind === "byte" ? "b" : ""}'${quoteString(literal.value).slice(1, -1)}'`;
  }
  return literal.kind === "string" ? quoteString(literal.value) : `${negated ? "-" : ""}${literal.value}`;
}

function argumentText(arg: GenericArg): string {
  return arg.kind === "lifetime" ? arg.name : arg.kind === "const" ? constText(arg.value) : typeText(arg);
}

export function returnText(type: TypeRef | undefined): string {
  return !type || (type.kind === "tuple" && type.elements.length === 0) ? "" : ` -> ${typeText(type)}`;
}

function argumentsText(written: GenericArgs | undefined): string {
  if (!written) return "";
  const { args, bindings, parenthesized } = written;
  if (parenthesized && args[0].kind === "tuple")
    return `(${args[0].elements.map(typeText).join(", ")})${returnText(bindings[0].type)}`;
  const constraints = bindings.map(
    ({ name, args, type, bounds }) =>
      `${name}${argumentsText(args)}${type ? ` = ${typeText(type)}` : `: ${boundsText(bounds ?? [])}`}`,
  );
  const all = [...args.map(argumentText), ...constraints];
  return all.length === 0 ? "" : `<${all.join(", ")}>`;
}

export function pathText({ global, selfType, trait, segments }: Path): string {
  const names = segments.map(({ name, args }) => nameText(name) + argumentsText(args));
  if (selfType) names.unshift(`<${typeText(selfType)}${trait ? ` as ${pathText(trait)}` : ""}>`);
  return (global ? "::" : "") + names.join("::");
}

function binderText(binder: readonly string[] | undefined): string {
  return binder?.length ? `for<${binder.join(", ")}> ` : "";
}

export function boundsText(bounds: readonly Bound[]): string {
  return bounds
    .map((bound) =>
      bound.kind === "lifetime"
        ? bound.name
        : `${binderText(bound.binder)}${bound.maybe ? "?" : ""}${pathText(bound.path)}`,
    )
    .join(" + ");
}

function pointeeText(type: TypeRef): string {
  return "bounds" in type && type.bounds.length > 1 ? `(${typeText(type)})` : typeText(type);
}

export function typeText(type: TypeRef): string {
  switch (type.kind) {
    case "path":
      return pathText(type.path);
    case "tuple":
      return `(${type.elements.map(typeText).join(", ")}${type.elements.length === 1 ? "," : ""})`;
    case "reference":
      return `&${type.lifetime ? `${type.lifetime} ` : ""}${type.mutable ? "mut " : ""}${pointeeText(type.pointee)}`;
    case "pointer":
      return `*${type.mutable ? "mut" : "const"} ${pointeeText(type.pointee)}`;
    case "slice":
      return `[${typeText(type.element)}]`;
    case "array":
      return `[${typeText(type.element)}; ${constText(type.length)}]`;
    case "fnPointer": {
      const params = [...type.params.map(typeText), ...(type.variadic ? ["..."] : [])];
      const abi = type.abi === undefined ? "" : `extern "${type.abi}" `;
      return `${binderText(type.binder)}${type.unsafe ? "unsafe " : ""}${abi}fn(${params.join(", ")})${returnText(type.returns)}`;
    }
    case "impl":
    case "dyn":
      return `${type.kind} ${boundsText(type.bounds)}`;
    case "macro":
      return `${pathText(type.path)}!(…)`;
    case "never":
      return "!";
    case "infer":
      return "_";
    case "missing":
      return "{unknown}";
  }
}

function targetText({ target, binder }: WherePredicate): string {
  return binderText(binder) + argumentText(target);
}

/** With `generics`, the parameter's own bounds follow its name. */
export function genericParamText(param: GenericParam, generics?: Generics): string {
  if (param.kind === "const") {
    return `const ${param.name}: ${typeText(param.type)}${param.default ? ` = ${constText(param.default)}` : ""}`;
  }
  const bounds = generics?.predicates.flatMap((each) => (targetText(each) === param.name ? each.bounds : [])) ?? [];
  const initial = param.kind === "type" && param.default ? ` = ${typeText(param.default)}` : "";
  return `${param.name}${bounds.length > 0 ? `: ${boundsText(bounds)}` : ""}${initial}`;
}

export function genericParamsText(generics: Generics, withBounds = false): string {
  const params = generics.params.map((param) => genericParamText(param, withBounds ? generics : undefined));
  return params.length === 0 ? "" : `<${params.join(", ")}>`;
}

/** The lines of a where clause. */
export function predicateLines({ predicates }: Generics): string[] {
  return predicates
    .filter(({ bounds }) => bounds.length > 0)
    .map((each) => `${targetText(each)}: ${boundsText(each.bounds)},`);
}

export function visibilityText(written: string): string {
  if (written === "" || written === "self") return "";
  if (written === "pub") return "pub ";
  return written === "crate" || written === "super" ? `pub(${written}) ` : `pub(in ${written}) `;
}

/** From `predicateLines`. */
export function whereText(lines: readonly string[]): string {
  return lines.length === 0 ? "" : `\nwhere${lines.map((line) => `\n    ${line}`).join("")}`;
}
