/** The derives that the compiler implements. */
import type { CfgSet } from "../../inputs/cfg";
import { type Expansion, synthesised } from "../expansion";
import { Output } from "../output";
import { Kind } from "../tokens/kinds";
import { Skipper } from "../tokens/skipper";
import type { TokenRange } from "../tokens/tokens";
import { Adt } from "./adt";
import { deriveBody } from "./derive-bodies";

export interface DeriveOptions {
  readonly coreTag: string;
  readonly cfg: CfgSet;
  /** Write the methods too. Analysis does without: it only asks whether the trait is implemented. */
  readonly full?: boolean;
}

/** Each derive's trait, as a path in core. */
const TRAITS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Clone: "clone::Clone",
    CoercePointee: "ops::CoerceUnsized",
    ConstParamTy: "marker::ConstParamTy_",
    Copy: "marker::Copy",
    Debug: "fmt::Debug",
    Default: "default::Default",
    Eq: "cmp::Eq",
    From: "convert::From",
    Hash: "hash::Hash",
    Ord: "cmp::Ord",
    PartialEq: "cmp::PartialEq",
    PartialOrd: "cmp::PartialOrd",
  }),
);

export function isBuiltinDerive(name: string): boolean {
  return TRAITS.has(name);
}

/** The name of the one trait that a built-in derive implements. */
export function derivedTrait(name: string): string | undefined {
  return TRAITS.get(name)?.split("::")[1];
}

// The derives of one item are expanded one after another.
let lastRead: Adt | undefined;

/** Undefined if `name` is no built-in derive. Origins point into `itemText`. */
export function expandBuiltinDerive(name: string, itemText: string, options: DeriveOptions): Expansion | undefined {
  const path = TRAITS.get(name);
  if (!path) return undefined;
  const adt =
    lastRead?.cfg === options.cfg && lastRead.tokens.source === itemText ? lastRead : Adt.read(itemText, options.cfg);
  if (!adt) return synthesised("", "`derive` may only be applied to structs, enums and unions");
  lastRead = adt;
  const core = `$crate#${options.coreTag}`;
  const trait = `${core}::${path}`;
  if (name === "CoercePointee") return coercePointee(adt, trait, core);

  const { tokens } = adt;
  const output = new Output().write("impl");
  writeParameters(output, adt);
  output.space().write(trait);
  if (name === "From") {
    const fields = adt.keyword === "struct" ? adt.variants[0].fields : [];
    if (fields.length !== 1) return synthesised("", "`derive(From)` needs a struct with exactly one field");
    output.write("<").copy(tokens, fields[0].type).write(">");
  }
  writeType(output.write(" for "), adt);

  // The default variant of an enum has no fields, so it asks nothing of the parameters.
  const isUnbounded = name === "From" || (name === "Default" && adt.keyword === "enum");
  const bounded = isUnbounded ? [] : boundedTypes(adt);
  const bound = name === "Clone" && adt.keyword === "union" ? `${trait} + ${core}::marker::Copy` : trait;
  const hasPredicates = adt.predicates.start < adt.predicates.end;
  if (bounded.length > 0 || hasPredicates) output.write(" where ");
  for (const type of bounded) output.copy(tokens, type).write(`: ${bound}, `);
  output.copy(tokens, adt.predicates).space();
  return output.write(options.full ? `{ ${deriveBody(name, adt, core)} }` : "{}").finish();
}

function writeParameters(output: Output, { tokens, parameters }: Adt, extra = ""): void {
  if (parameters.length === 0) return;
  parameters.forEach(({ declaration }, index) => output.write(index === 0 ? "<" : ", ").copy(tokens, declaration));
  output.write(`${extra}>`);
}

/** Writes the type with its parameters as arguments, one of which may be replaced. */
function writeType(output: Output, { tokens, name, parameters }: Adt, replaced?: TokenRange, replacement = ""): void {
  output.copy(tokens, name);
  parameters.forEach((parameter, index) => {
    output.write(index === 0 ? "<" : ", ");
    if (parameter.name === replaced) output.write(replacement);
    else output.copy(tokens, parameter.name);
  });
  if (parameters.length > 0) output.write(">");
}

/** Every type parameter, and every type such as `T::Item` that a field mentions. */
function boundedTypes(adt: Adt): TokenRange[] {
  const { tokens } = adt;
  const parameters = adt.parameters.filter(({ kind }) => kind === "type").map(({ name }) => name);
  if (parameters.length === 0) return parameters;
  const names = new Set(parameters.map((name) => tokens.slice(name)));
  const projections = new Map<string, TokenRange>();
  for (const { type } of adt.variants.flatMap((variant) => variant.fields)) {
    for (let start = type.start; start < type.end; start++) {
      // A projection under `for<'a>` may name that lifetime, which a plain predicate could not.
      if (tokens.is(start, "for")) break;
      if (!tokens.isPathSeparator(start + 1) || tokens.isPathSeparator(start - 2)) continue;
      if (tokens.kind(start) !== Kind.Ident || !names.has(tokens.text(start))) continue;
      const skipper = new Skipper(tokens, start);
      skipper.path("type");
      const range = { start, end: skipper.at };
      projections.set(tokens.slice(range), range);
    }
  }
  return [...parameters, ...projections.values()];
}

function coercePointee(adt: Adt, trait: string, core: string): Expansion {
  const { tokens } = adt;
  const types = adt.parameters.filter(({ kind }) => kind === "type");
  const pointee =
    types.find(({ attributes }) => attributes.some((meta) => tokens.is(meta.start, "pointee"))) ?? types[0];
  if (!pointee) return synthesised("", "`derive(CoercePointee)` needs a type parameter");
  const output = new Output().write("impl");
  writeParameters(output, adt, `, __Unsized: ?${core}::marker::Sized`);
  writeType(output.write(` ${trait}<`), adt, pointee.name, "__Unsized");
  writeType(output.write("> for "), adt);
  output.write(" where ").copy(tokens, pointee.name).write(`: ${core}::marker::Unsize<__Unsized>, `);
  return output.copy(tokens, adt.predicates).write(" {}").finish();
}
