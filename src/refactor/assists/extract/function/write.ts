/** Writes the new function, and the call that takes the place of its code. */
import { bindingUses, changesPlace, effectsOf, unsafeOperations } from "../../../../flow";
import { itemData } from "../../../../names";
import { writtenSpan } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { UNIT } from "../../../../types";
import { hasLifetimes } from "../../../../types/regions";
import {
  type EditBuilder,
  type Fragment,
  type Piece,
  type Substitution,
  block,
  fragment,
  isBlockLike,
  lifted,
  rust,
  tabStop,
  insertion,
  tupled,
} from "../../../edit";
import { importConfig, insertImports } from "../../../../ide/imports";
import { corePath } from "../../common/core-items";
import type { AssistContext } from "../../context";
import { freshName, wordsIn } from "../../common/fresh-name";
import * as motion from "../../common/motion";
import { freshItemName, freshLocalName } from "../names";
import { type Home, implementedTraitImport, selfSubstitutions, withSelf } from "./home";
import type { Plan } from "./plan";
import { type Protocol, protocolFor } from "./results";
import { type Input, type Output, spelling } from "./variables";

function nameOfInput({ code, receiver }: Plan, input: Input): string {
  if (input.name !== "self" || input === receiver) return input.name;
  return freshName("this", (name) => code.tree.body.bindings.some((binding) => binding.name === name));
}

function inputSubstitutions(plan: Plan): Substitution[] {
  const { tree } = plan.code;
  return plan.inputs.flatMap((input) => {
    const name = nameOfInput(plan, input);
    if (input.passing === "value")
      return name === input.argument ? [] : input.spots.map((spot) => motion.replacing(spot, name));
    return input.spots.map((spot) => motion.replacingByPointee(tree, spot, name, input.passing !== "&"));
  });
}

/** A variable that only the caller changes need not be `mut` in the new function. */
function needlessMuts({ code: { tree, exprs }, outputs }: Plan, text: string): Substitution[] {
  return outputs.flatMap(({ binding, isAssigned }) => {
    const { mode, patterns } = tree.body.bindings[binding];
    const isChanged = bindingUses(tree.db, tree.code.owner, binding).some(
      (use) => exprs.has(use.expr) && changesPlace(use),
    );
    const span =
      mode === "mut" && !isAssigned && !isChanged && patterns.length === 1
        ? writtenSpan(tree.db, tree.code.map.pats[patterns[0]])
        : undefined;
    return span && text.startsWith("mut ", span.start)
      ? [{ range: { start: span.start, end: span.start + 4 }, with: "" }]
      : [];
  });
}

function bodyOf(ctx: AssistContext, plan: Plan, { wrapping: [open, close], substitutions }: Protocol): Fragment {
  const { code, outputs, home, exits } = plan;
  const { tree, tail, place } = code;
  const edits = [
    ...motion.distinct([...inputSubstitutions(plan), ...substitutions]),
    ...selfSubstitutions(ctx, code, home),
    ...needlessMuts(plan, ctx.text),
  ];
  const hasValue = exits.kind === "last" || code.diverges || code.type !== UNIT;
  const result =
    hasValue || (outputs.length === 0 && open === "") ? [] : [[open, tupled(outputs.map(({ name }) => name)), close]];
  const inner = place?.kind === "ParenExpr" && place === code.node ? place.expr : undefined;
  const range = inner ?? code.range;
  if (tail && hasValue && open !== "")
    edits.push(insertion(inner?.start ?? tail.range.start, open), insertion(range.end, close));
  else if (tail && result.length > 0 && ctx.text[range.end - 1] !== "}") edits.push(insertion(range.end, ";"));
  const declarations = plan.uninitialised.map(
    (binding) => `let ${tree.body.bindings[binding].mode === "mut" ? "mut " : ""}${spelling(tree, binding)};`,
  );
  const moved = lifted({ source: ctx.text, start: range.start, end: range.end }, edits);
  const prelude = [...home.imports.map((use) => lifted(use)), ...implementedTraitImport(code, home), ...declarations];
  const isBodyAlready =
    place?.kind === "BlockExpr" && !place.modifier && !place.label && open === "" && prelude.length === 0;
  return isBodyAlready ? moved : block([...prelude, moved, ...result], ctx.indentUnit);
}

function qualifiersOf({ code: { tree, parts, exprs } }: Plan): string {
  const owner = itemData(tree.db, tree.code.owner);
  const isConst = (owner.kind !== "fn" || owner.const) && tree.enclosingDeferred(parts[0]) === undefined;
  const isUnsafe = unsafeOperations(tree.db, tree.code.owner).some(
    ({ expr, block: guard }) => exprs.has(expr) && (guard === undefined || !exprs.has(guard)),
  );
  const isAsync = effectsOf(tree.db, tree.code.owner, parts).awaits.length > 0;
  return `${isConst ? "const " : ""}${isAsync ? "async " : ""}${isUnsafe ? "unsafe " : ""}`;
}

/** The written result type, where that says the same in the user's own words. */
function returnsOf({ home, code: { tree, parts }, exits }: Plan, { returns }: Protocol): string {
  const written =
    home.item.kind === "Fn" && tree.enclosingDeferred(parts[0]) === undefined
      ? home.item.retType?.type?.text
      : undefined;
  const isSame =
    motion.writeType(tree.db, tree.types.returns, home.module) === returns &&
    !hasLifetimes(tree.db, tree.types.returns);
  const hasExit = exits.kind === "last" || exits.failure !== undefined;
  const isFit = home.kind === "sibling" || !/\bSelf\b/.test(written ?? "");
  return written && hasExit && isSame && isFit && !/\bimpl\b/.test(written) ? written : returns;
}

function callOf(plan: Plan, name: string, turbofish: string, isAsync: boolean): Fragment {
  const { inputs, receiver, home } = plan;
  const args = inputs
    .filter((input) => input !== receiver)
    .map(({ passing, argument }) => `${passing === "value" ? "" : passing}${argument}`);
  const prefix = receiver ? "self." : home.kind === "sibling" || home.kind === "newImpl" ? "Self::" : "";
  return rust`${prefix}${name}${turbofish}(${args.join(", ")})${isAsync ? ".await" : ""}`;
}

function replacementOf({ code, outputs, exits }: Plan, call: Fragment): Fragment {
  const value = exits.kind === "last" && exits.needsReturn ? rust`return ${call}` : call;
  const inPlace = (content: Fragment, node: ast.Expr): Fragment =>
    fragment(motion.replacing({ node, range: code.range, template: undefined }, content).with);
  if (code.place && outputs.length === 0) return inPlace(value, code.place);
  if (new Set(outputs.map(({ isAssigned }) => isAssigned)).size > 1) {
    const fresh = ({ name }: Output): string => freshLocalName(code.tree, `new_${name.replace("r#", "")}`);
    const names = outputs.map((output) =>
      output.isAssigned ? fresh(output) : `${output.isMutable ? "mut " : ""}${output.name}`,
    );
    const assignments = outputs
      .filter(({ isAssigned }) => isAssigned)
      .map((output) => `\n${output.name} = ${fresh(output)};`);
    return rust`let ${tupled(names)} = ${value};${assignments}`;
  }
  if (outputs.length > 0) {
    const names = tupled(
      outputs.map(({ name, isMutable, isAssigned }) => (isMutable && !isAssigned ? `mut ${name}` : name)),
    );
    return code.place
      ? inPlace(rust`${names} = ${value}`, code.place)
      : rust`${outputs[0].isAssigned ? "" : "let "}${names} = ${value};`;
  }
  const isTail = code.tail !== undefined || (exits.kind === "last" && !exits.needsReturn && exits.type !== UNIT);
  const expr = ast.parse(value.text, "expression").expr;
  return isTail || (expr && isBlockLike(expr)) ? value : rust`${value};`;
}

/** Imports `ControlFlow`, which would otherwise be spelt out at every exit. */
function importedFromCore(ctx: AssistContext, builder: EditBuilder, home: Home, item: string): string {
  const path = corePath(ctx.db, home.module, item);
  const name = "ControlFlow";
  if (!path.endsWith(`::${name}`) || freshItemName(ctx, name, home.module) !== name) return path;
  for (const edit of insertImports(home.container ?? home.item, [path], importConfig(ctx.options.settings)))
    builder.replace(edit, edit.text);
  return name;
}

function parametersOf(plan: Plan): string[] {
  const { inputs, home, signature, receiver } = plan;
  return inputs.map((input, at) => {
    const type = withSelf(home, signature.params[at]);
    const mutability = input.passing === "value" && input.isChanged ? "mut " : "";
    const isShort = input === receiver && /^(&('\w+ )?(mut )?)?Self$/.test(type);
    return `${mutability}${isShort ? type.replace("Self", "self") : `${nameOfInput(plan, input)}: ${type}`}`;
  });
}

/** The new lifetimes, and the enclosing item's parameters that `text` names. */
function genericsFor({ home, signature }: Plan, text: string): motion.GenericList {
  const { params, clauses } = home.generics;
  const available = {
    params: params.map((param) => ({ ...param, declaration: withSelf(home, param.declaration) })),
    clauses: clauses.map((clause) => ({ subject: withSelf(home, clause.subject), text: withSelf(home, clause.text) })),
  };
  const needed = motion.genericsNeeded(available, [text, ...signature.outlives].join(" "), true, home.inherited);
  return {
    params: [...signature.lifetimes.map(motion.lifetimeParameter), ...needed.params],
    clauses: [...needed.clauses, ...signature.outlives.map((clause) => ({ subject: "", text: clause }))],
  };
}

/** Empty if the arguments tell every type. */
function turbofishFor({ home }: Plan, generics: motion.GenericList, params: readonly string[]): string {
  const names = generics.params.filter(({ kind }) => kind !== "LifetimeParam").map(({ name }) => name);
  const inferable = wordsIn(params.join(" ").replace(/<\w+ as |\w+::/g, ""));
  if (names.every((name) => inferable.has(name))) return "";
  const isInTrait = home.container?.kind === "Trait";
  return `::${motion.angled(names.map((name) => (isInTrait && name === home.selfName ? "Self" : name)))}`;
}

function insertFunction(builder: EditBuilder, home: Home, fn: Piece, exitEnum: Piece, unit: string): void {
  const { kind, container, neighbour, item } = home;
  if (kind === "nested") return builder.insertBefore(neighbour, [exitEnum, exitEnum && "\n", fn]);
  let inserted = fn;
  if (kind === "newImpl" && container?.kind === "Impl") {
    const bounds = withSelf(home, motion.whereLines(motion.declaredGenerics([container]), unit)) || " ";
    inserted = rust`impl${container.genericParamList?.text} ${container.selfType?.text}${bounds}${block([fn], unit)}`;
  }
  builder.insertAfter(neighbour, [motion.cfgLines(kind === "sibling" ? undefined : container, item), inserted], "\n\n");
  if (exitEnum) builder.insertAfter(container ?? item, exitEnum, "\n\n");
}

export function carryOut(ctx: AssistContext, plan: Plan, builder: EditBuilder): void {
  const { code, home, signature } = plan;
  const unit = ctx.indentUnit;
  const words = wordsIn(ctx.text);
  const name = freshName("fun_name", (each) => words.has(each) || freshItemName(ctx, each, home.module) !== each);
  const protocol = protocolFor(code, plan.exits, signature.results, {
    core: (path) => importedFromCore(ctx, builder, home, path),
    exitEnum: freshItemName(ctx, "Exit", home.module),
    unit,
  });
  const params = parametersOf(plan);
  const returns = withSelf(home, returnsOf(plan, protocol));
  const body = bodyOf(ctx, plan, protocol);
  const generics = genericsFor(plan, [...params, returns, body.text.replace(/\/\/.*/g, "")].join(" "));
  const qualifiers = qualifiersOf(plan);

  const declared = motion.angled(generics.params.map(({ declaration }) => declaration));
  const header = `${declared}(${params.join(", ")})${returns === "()" ? "" : ` -> ${returns}`}`;
  const fn = rust`${qualifiers}fn ${tabStop()}${name}${header}${motion.whereLines(generics, unit) || " "}${body}`;
  insertFunction(builder, home, fn, protocol.exitEnum, unit);
  const call = callOf(plan, name, turbofishFor(plan, generics, params), qualifiers.includes("async"));
  builder.replaceIndented(code.range, replacementOf(plan, protocol.unwrap(call)));
}
