/** Which of the generic parameters in scope a new item needs, and with what bounds. */
import type * as ast from "../../../../syntax";
import { wordsIn } from "../fresh-name";

export type GenericOwner = ast.Fn | ast.Impl | ast.Trait | ast.Struct | ast.Enum | ast.Union | ast.TypeAlias;

export interface Parameter {
  readonly name: string;
  readonly kind: ast.GenericParam["kind"];
  /** With its bounds, and without its default. */
  readonly declaration: string;
  /** As `declaration`, without bounds. */
  readonly bare: string;
}

export interface Clause {
  readonly subject: string;
  readonly text: string;
}

export interface GenericList {
  readonly params: readonly Parameter[];
  readonly clauses: readonly Clause[];
}

export function lifetimeParameter(name: string): Parameter {
  return { name, kind: "LifetimeParam", declaration: name, bare: name };
}

function parameterOf(node: ast.GenericParam): Parameter {
  const name = (node.kind === "LifetimeParam" ? node.lifetime : node.name)?.text ?? "";
  const bare = node.kind === "ConstParam" ? `const ${name}: ${node.type?.text}` : name;
  const bounds = node.kind === "ConstParam" ? undefined : node.typeBoundList?.text.replace(/^:\s*/, "");
  return { name, kind: node.kind, declaration: bounds ? `${name}: ${bounds}` : bare, bare };
}

export function declaredGenerics(owners: readonly GenericOwner[]): GenericList {
  return {
    params: owners.flatMap((owner) => owner.genericParamList?.params ?? []).map(parameterOf),
    clauses: owners
      .flatMap((owner) => owner.whereClause?.predicates ?? [])
      .map((clause) => ({ subject: (clause.type ?? clause.lifetime)?.text ?? "", text: clause.text })),
  };
}

/** The item around a node whose generics are in scope there, after its impl or trait if it has one. */
export function genericOwnersAround(node: ast.SyntaxNode): GenericOwner[] {
  const item = node.closest("Fn", "Impl", "Trait", "Struct", "Enum", "Union", "TypeAlias");
  const outer = item?.parent?.kind === "AssocItemList" ? item.parent.parent?.closest("Impl", "Trait") : undefined;
  return [outer, item].filter((owner) => owner !== undefined);
}

/** The names of the generic parameters in scope at a node. */
export function genericNamesAround(node: ast.SyntaxNode): string[] {
  return declaredGenerics(genericOwnersAround(node)).params.map(({ name }) => name);
}

/** Each `'_`, and each `&` without a lifetime. Those of `Fn(&T)` and `fn(&T)` belong to that type, and are left out. */
export function anonymousLifetimes(area: ast.SyntaxNode | undefined): ast.SyntaxElement[] {
  const found: ast.SyntaxElement[] = [];
  area?.walk((node) => {
    if (
      node.kind === "FnPtrType" ||
      node.kind === "BlockExpr" ||
      (node.kind === "PathSegment" && node.parenthesizedArgList)
    )
      return false;
    const ampersand = (node.kind === "RefType" || node.kind === "SelfParam") && !node.lifetime && node.token("&");
    if (ampersand) found.push(ampersand);
    if (node.kind === "Lifetime" && node.text === "'_") found.push(node);
    return true;
  });
  return found;
}

/**
 * The parameters that `text` names.
 * With `follow`, also those that their bounds name. `given` are declared elsewhere.
 */
export function genericsNeeded(
  all: GenericList,
  text: string,
  follow: boolean,
  given: readonly string[] = [],
): GenericList {
  const names = [...all.params.map(({ name }) => name), ...given];
  const namedIn = (code: string): string[] => [...wordsIn(code)].filter((word) => names.includes(word));
  const needed = new Set([...namedIn(text), ...given]);
  const applies = ({ subject, text: whole }: Clause): boolean =>
    namedIn(follow ? subject : whole).every((name) => needed.has(name)) &&
    (namedIn(subject).length > 0 || namedIn(whole).some((name) => needed.has(name)));
  for (let size = -1; follow && size < needed.size;) {
    size = needed.size;
    const bounds = [
      ...all.params.filter(({ name }) => needed.has(name)).map(({ declaration }) => declaration),
      ...all.clauses.filter(applies).map((clause) => clause.text),
    ];
    for (const name of namedIn(bounds.join(" "))) needed.add(name);
  }
  const params = all.params
    .filter(({ name }) => needed.has(name))
    .map((param) =>
      namedIn(param.declaration).every((name) => needed.has(name)) ? param : { ...param, declaration: param.bare },
    )
    .sort((a, b) => Number(b.kind === "LifetimeParam") - Number(a.kind === "LifetimeParam"));
  return { params, clauses: all.clauses.filter(applies) };
}

export function angled(parts: readonly string[]): string {
  return parts.length === 0 ? "" : `<${parts.join(", ")}>`;
}

/** On lines of its own, ending in a line break; empty if there are no clauses. */
export function whereLines({ clauses }: GenericList, unit: string): string {
  return clauses.length === 0 ? "" : `\nwhere\n${clauses.map(({ text }) => `${unit}${text},\n`).join("")}`;
}

/** The `#[cfg]` attributes of these nodes, a line each. */
export function cfgLines(...nodes: readonly (ast.SyntaxNode | undefined)[]): string {
  const attrs = nodes.flatMap((node) => node?.attrs ?? []).filter(({ pathText }) => pathText === "cfg");
  return [...new Set(attrs.map(({ text }) => `${text}\n`))].join("");
}
