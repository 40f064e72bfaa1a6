/** Puts the new function and its call together. */
import { bindingUses, changesPlace, effectsOf, unsafeOperations } from "../../../../flow";
import { itemData } from "../../../../names";
import { writtenSpan } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { type TyId, UNIT } from "../../../../types";
import { type EditBuilder, type Fragment, type Piece, type Substitution } from "../../../edit";
import { block, fragment, isBlockLike, lifted, rust, tabStop } from "../../../edit";
import { importConfig, insertImports } from "../../../imports";
import { hasLifetimes } from "../../common/lifetimes";
import type { AssistContext } from "../../context";
import { freshName, wordsIn } from "../../common/fresh-name";
import * as motion from "../../common/motion";
import { freshItemName, freshLocalName } from "../names";
import { type Exits, exitsOf } from "./exits";
import { type Home, homeFor, implementedTraitImport, selfSubstitutions, withSelf } from "./home";
import type { Extracted } from "./region";
import { type Protocol, protocolFor, resultsOf, tupled } from "./results";
import { type Signature, signatureFor } from "./signature";
import { type Input, type Output, type Strategy, type Variables, spelling, variablesOf } from "./variables";

export interface Plan extends Variables {
  readonly code: Extracted;
  readonly exits: Exits;
  readonly home: Home;
  readonly signature: Signature;
  /** The input that stays `self`. */
  readonly receiver: Input | undefined;
}

export function planFor(ctx: AssistContext, code: Extracted, strategy: Strategy): Plan | undefined {
  const variables = variablesOf(code, strategy);
  const exits = variables && exitsOf(code, ctx.text);
  if (!variables || !exits) return undefined;
  const { inputs, outputs } = variables;
  const hasValue = exits.kind === "last" || code.type !== UNIT;
  if (outputs.length > 0 && (hasValue || code.diverges)) return undefined;
  // A variable that is handed back would miss its new value wherever the code is left early.
  const staysInFunction = exits.kind === "reported" && exits.jumps.some(({ keyword }) => keyword !== "return");
  if (staysInFunction && outputs.some(({ isAssigned }) => isAssigned)) return undefined;
  const results = resultsOf(code, outputs, exits);
  const { module } = ctx.scopeAt(code.node);
  const mention = (type: TyId): string =>
    motion.writeType(ctx.db, type, module, { position: "parameter", inner: "'static" }) ?? "";
  const declared = inputs.map(
    ({ binding }) => code.tree.code.patSyntax(code.tree.body.bindings[binding].patterns[0])?.node.parent,
  );
  const annotations = declared.map((holder) =>
    holder?.kind === "Param" || holder?.kind === "LetStmt" ? holder.type?.text : "",
  );
  const mentions = [
    ...[...inputs, ...results].map(({ type }) => mention(type)),
    ...annotations,
    ...inputs.map(({ argument }) => (argument === "self" ? "Self" : "")),
  ];
  const home = homeFor(ctx, code, mentions.join(" "));
  if (!home) return undefined;
  const isMember = home.kind === "sibling" || home.kind === "newImpl";
  const selfParam = home.item.kind === "Fn" ? home.item.paramList?.selfParam : undefined;
  const receiver = inputs.find(
    ({ argument, passing }) =>
      argument === "self" && isMember && (passing === "value" || !(selfParam?.isRef || selfParam?.type)),
  );
  const selfName = home.container?.kind === "Trait" ? home.selfName : "Self";
  const signature = signatureFor(code, inputs, results, {
    module: home.module,
    selfName,
    hasReceiver: receiver !== undefined,
  });
  return signature && { ...variables, code, exits, home, signature, receiver };
}

function nameOfInput({ code, receiver }: Plan, input: Input): string {
  if (input.name !== "self" || input === receiver) return input.name;
  return freshName("this", (name) => code.tree.body.bindings.some((binding) => binding.name === name));
}

function inputSubstitutions(plan: Plan): Substitution[] {
  const { tree } = plan.code;
  return plan.inputs.flatMap((input) => {
    const name = nameOfInput(plan, input);
    if (input.passing === "value")
      return name === input.argument ? [] : input.sites.map((site) => motion.replacing(site, name));
    return input.sites.map((site) => motion.replacingByPointee(tree, site, name, input.passing !== "&"));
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
  const at = (offset: number, content: string): Substitution => ({
    range: { start: offset, end: offset },
    with: content,
  });
  const hasValue = exits.kind === "last" || code.diverges || code.type !== UNIT;
  const result =
    hasValue || (outputs.length === 0 && open === "")
      ? []
      : [`${open}${tupled(outputs.map(({ name }) => name))}${close}`];
  const inner = place?.kind === "ParenExpr" && place === code.node ? place.expr : undefined;
  const range = inner ?? code.range;
  if (tail && hasValue && open !== "") edits.push(at(inner?.start ?? tail.range.start, open), at(range.end, close));
  else if (tail && result.length > 0 && ctx.text[range.end - 1] !== "}") edits.push(at(range.end, ";"));
  const declarations = plan.uninitialised.map(
    (binding) => `let ${tree.body.bindings[binding].mode === "mut" ? "mut " : ""}${spelling(tree, binding)};`,
  );
  const moved = lifted({ source: ctx.text, start: range.start, end: range.end }, edits);
  const prelude = [...home.imports.map((use) => lifted(use)), ...implementedTraitImport(code, home), ...declarations];
  const isPlainBlock =
    place?.kind === "BlockExpr" && !place.modifier && !place.label && open === "" && prelude.length === 0;
  return isPlainBlock ? moved : block([...prelude, moved, ...result], ctx.indentUnit);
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
  const path = motion.corePath(ctx.db, home.module, item);
  const name = "ControlFlow";
  if (!path.endsWith(`::${name}`) || freshItemName(ctx, name, home.module) !== name) return path;
  for (const edit of insertImports(home.container ?? home.item, [path], importConfig(ctx.options.settings)))
    builder.replace(edit, edit.text);
  return name;
}

export function carryOut(ctx: AssistContext, plan: Plan, builder: EditBuilder): void {
  const { code, home, signature, inputs, receiver } = plan;
  if (signature.doubt !== undefined) builder.refuse(signature.doubt);
  const unit = ctx.indentUnit;
  const name = freshName(
    "fun_name",
    (taken) => wordsIn(ctx.text).has(taken) || freshItemName(ctx, taken, home.module) !== taken,
  );
  const protocol = protocolFor(code, plan.exits, signature.results, {
    core: (path) => importedFromCore(ctx, builder, home, path),
    exitEnum: freshItemName(ctx, "Exit", home.module),
    unit,
  });
  const params = inputs.map((input, at) => {
    const type = withSelf(home, signature.params[at]);
    const mutability = input.passing === "value" && input.isChanged ? "mut " : "";
    const isShort = input === receiver && /^(&('\w+ )?(mut )?)?Self$/.test(type);
    return `${mutability}${isShort ? type.replace("Self", "self") : `${nameOfInput(plan, input)}: ${type}`}`;
  });
  const returns = withSelf(home, returnsOf(plan, protocol));
  const body = bodyOf(ctx, plan, protocol);
  const rewritten = {
    params: home.generics.params.map((param) => ({ ...param, declaration: withSelf(home, param.declaration) })),
    clauses: home.generics.clauses.map(({ subject, text }) => ({
      subject: withSelf(home, subject),
      text: withSelf(home, text),
    })),
  };
  const mentioned = [...params, returns, ...signature.outlives, body.text.replace(/\/\/.*/g, "")].join(" ");
  const needed = motion.genericsNeeded(rewritten, mentioned, true, home.inherited);
  const generics = {
    params: [...signature.lifetimes.map(motion.lifetimeParameter), ...needed.params],
    clauses: [...needed.clauses, ...signature.outlives.map((text) => ({ subject: "", text }))],
  };
  const typeParams = needed.params.filter(({ kind }) => kind !== "LifetimeParam").map((param) => param.name);
  const inferable = wordsIn(params.join(" ").replace(/<\w+ as |\w+::/g, ""));
  const isInferred = typeParams.every((param) => inferable.has(param));
  const explicit = typeParams.map((param) =>
    home.container?.kind === "Trait" && param === home.selfName ? "Self" : param,
  );

  const qualifiers = qualifiersOf(plan);
  const call = callOf(plan, name, isInferred ? "" : `::${motion.angled(explicit)}`, qualifiers.includes("async"));
  const header = `${motion.angled(generics.params.map(({ declaration }) => declaration))}(${params.join(", ")})${returns === "()" ? "" : ` -> ${returns}`}`;
  const isOutside = home.kind === "free" || home.kind === "newImpl";
  const cfg = home.kind === "nested" ? "" : motion.cfgLines(isOutside ? home.container : undefined, home.item);
  let item: Piece = rust`${qualifiers}fn ${tabStop()}${name}${header}${motion.whereLines(generics, unit) || " "}${body}`;
  if (home.kind === "newImpl" && home.container?.kind === "Impl") {
    const own = motion.declaredGenerics([home.container]);
    const bounds = withSelf(home, motion.whereLines(own, unit)) || " ";
    item = rust`impl${home.container.genericParamList?.text} ${home.container.selfType?.text}${bounds}${block([item], unit)}`;
  }
  const { exitEnum } = protocol;
  if (home.kind === "nested") builder.insertBefore(home.neighbour, [exitEnum, exitEnum && "\n", item]);
  else builder.insertAfter(home.neighbour, [cfg, item], "\n\n");
  if (exitEnum && home.kind !== "nested") builder.insertAfter(home.container ?? home.item, exitEnum, "\n\n");
  builder.replaceIndented(code.range, replacementOf(plan, protocol.unwrap(call)));
}
