/** The types of the new function's parameters and results, with lifetimes that tie them together as the code did. */
import { type DefId, type ExprId, nameOf as nameOfDef } from "../../../../names";
import type * as ast from "../../../../syntax";
import { STR, type TyId, rawTy, refTy } from "../../../../types";
import { freshLifetime, wordsIn } from "../../common/fresh-name";
import { hasLifetimes, lifetimeCount, writeType } from "../../common/motion";
import { type Lender, Lenders, type Loans } from "./lenders";
import type { Extracted } from "./region";
import type { Input } from "./variables";

export interface Result {
  readonly type: TyId;
  loans(lenders: Lenders): Loans;
}

export interface Signature {
  readonly params: readonly string[];
  readonly results: readonly string[];
  readonly lifetimes: readonly string[];
  /** Each is `'long: 'short`. */
  readonly outlives: readonly string[];
}

const lifetimesIn = (text: string): string[] => [...wordsIn(text)].filter((word) => word[0] === "'");
const inputOf = (lender: Lender): number => parseInt(lender);

/** The lifetimes and types that the enclosing function spells out for an input. */
function writtenFor(
  { tree }: Extracted,
  input: Input,
  fn: ast.Fn | undefined,
): { type?: ast.Type; outer?: string; inner?: string[] } {
  const binding = tree.body.bindings[input.binding];
  if (input.argument.includes(".")) return {};
  const selfType = binding.name === "self" ? fn?.parent?.parent?.closest("Impl")?.selfType : undefined;
  const isSelfReference = selfType?.kind === "RefType" && fn?.paramList?.selfParam?.isRef === false;
  if (binding.name === "self" && !isSelfReference) {
    const inner = lifetimesIn(selfType?.text ?? "");
    return { outer: fn?.paramList?.selfParam?.lifetime?.text, inner };
  }
  const holder = tree.code.patSyntax(binding.patterns[0])?.node.parent;
  const type = selfType ?? (holder?.kind === "Param" || holder?.kind === "LetStmt" ? holder.type : undefined);
  if (!type || binding.mode.startsWith("ref") || type.descendantsOfKind("InferType").length > 0) {
    const value = holder?.kind === "LetStmt" && binding.mode === "value" ? holder.initializer : undefined;
    const isLiteral = value?.descendantsOfKind("PathExpr").length === 0 || /^(if|match)\b/.test(value?.text ?? "");
    const loans = input.type === refTy(STR) && isLiteral ? staticLoans(tree, input) : undefined;
    return { outer: loans?.outer.length === 0 ? "'static" : undefined };
  }
  const rest = type.kind === "RefType" ? (type.type?.text ?? "") : type.text;
  const isSpelt = lifetimesIn(rest).length > 0 && !/'_|&(?!')/.test(rest);
  const outer = type.kind === "RefType" ? type.lifetime?.text : undefined;
  return { type, outer: outer === "'_" ? undefined : outer, inner: isSpelt ? lifetimesIn(rest) : undefined };
}

/** What a variable borrows from, counting every other variable as an input. */
function staticLoans(tree: Extracted["tree"], { binding }: Input): Loans {
  const others = tree.exprsWithin([tree.body.root]).filter((id) => tree.expr(id)?.kind === "local");
  return new Lenders(tree, new Map(others.map((id) => [id, 0])), new Set()).ofBinding(binding);
}

function positionsIn(db: Extracted["tree"]["db"], type: TyId): number {
  const { kind, args } = rawTy(type);
  if (!hasLifetimes(db, type)) return 0;
  return args.reduce((sum, arg) => sum + positionsIn(db, arg), kind === "ref" ? 1 : lifetimeCount(db, type));
}

const pointeeOf = (type: TyId): TyId => (rawTy(type).kind === "ref" ? rawTy(type).args[0] : type);

class Naming {
  /** The lifetime of each lender that has one; several for a type that is written with several. */
  readonly names = new Map<Lender, readonly string[]>();
  readonly fresh: string[] = [];
  readonly outlives: string[] = [];
  isPossible = true;

  constructor(private readonly taken: ReadonlySet<string>) {}

  private create(): string {
    this.fresh.push(freshLifetime((name) => this.taken.has(name) || this.fresh.includes(name)));
    return this.fresh[this.fresh.length - 1];
  }

  /** A lifetime that all these outlive. `wanted` is one that it has to be. */
  common(lenders: readonly Lender[], wanted?: string): string {
    const open = lenders.filter((lender) => !this.names.has(lender));
    const known = [...new Set(lenders.flatMap((lender) => this.names.get(lender) ?? []))].filter(
      (name) => name !== "'static",
    );
    if (known.includes("'_")) this.isPossible = false;
    if (wanted === undefined && open.length === 0 && known.length <= 1) return known[0] ?? "'static";
    const name = wanted ?? (known.length === 1 && this.fresh.includes(known[0]) ? known[0] : this.create());
    for (const lender of open) this.names.set(lender, [name]);
    const isNew = (long: string): boolean => long !== name && (this.fresh.includes(name) || this.fresh.includes(long));
    this.outlives.push(...known.filter(isNew).map((long) => `${long}: ${name}`));
    return name;
  }
}

/** What a reference points to outlives it anyway. */
function shortest(lenders: readonly Lender[]): Lender[] {
  const has = (lender: Lender, level: string): boolean =>
    lenders.some((other) => other === `${inputOf(lender)} ${level}`);
  return [...new Set(lenders)].filter(
    (lender) =>
      lender !== "local" &&
      (lender.endsWith("own") || (!has(lender, "own") && (lender.endsWith("outer") || !has(lender, "outer")))),
  );
}

/** May change an input from a copy to a reference, where the result points into it. */
export function signatureFor(
  code: Extracted,
  inputs: readonly Input[],
  results: readonly Result[],
  { module, selfName, hasReceiver }: { module: DefId; selfName: string; hasReceiver: boolean },
): Signature | undefined {
  const { tree } = code;
  const { db } = tree;
  const fn = code.node.closest("Fn");
  const sites = new Map(inputs.flatMap(({ sites: own }, at) => own.map(({ expr }): [ExprId, number] => [expr, at])));
  const lenders = new Lenders(tree, sites, code.exprs);
  const naming = new Naming(
    wordsIn(
      fn?.parent?.kind === "AssocItemList" ? `${fn.text} ${fn.parent.parent?.text.split("{")[0]}` : (fn?.text ?? ""),
    ),
  );
  const written = inputs.map((input) => writtenFor(code, input, fn));
  written.forEach(({ outer, inner }, at) => {
    if (outer) naming.names.set(`${at} outer`, [outer]);
    if (inner)
      naming.names.set(
        `${at} inner`,
        inner.length === 0 && hasLifetimes(db, pointeeOf(inputs[at].type)) && !written[at].type ? ["'_"] : inner,
      );
  });
  const borrowed = new Set<Lender>();
  const header = [fn?.parent?.parent?.closest("Impl")?.genericParamList, fn?.genericParamList, fn?.retType]
    .map((node) => node?.text)
    .join();
  const mayBoundObjects = /'(?!static)/.test(header);
  const ownsObject = (type: TyId): boolean => {
    const { kind, args } = rawTy(type);
    if (kind === "dyn") return nameOfDef(db, rawTy(args[0]).def) !== "Error";
    return kind !== "ref" && args.some(ownsObject);
  };
  const tie = (all: readonly Lender[], wanted?: string): string => {
    for (const lender of all) borrowed.add(lender);
    return naming.common(shortest(all), wanted);
  };

  for (const [at, input] of inputs.entries()) {
    const isWhole = input.isChanged && rawTy(input.type).kind === "ref";
    if (!input.isSink || !hasLifetimes(db, isWhole ? input.type : pointeeOf(input.type))) continue;
    const isTarget = (place: ExprId): boolean => tree.rootOf(place) === input.binding;
    const stored = lenders.storedIn(isTarget).filter((lender) => inputOf(lender) !== at);
    if (shortest(stored).length === 0) continue;
    const sink: Lender = `${at} ${isWhole ? "outer" : "inner"}`;
    if ((naming.names.get(sink)?.length ?? positionsIn(db, isWhole ? input.type : pointeeOf(input.type))) > 1)
      return undefined;
    tie(stored, naming.common([sink]));
  }

  const styles = results.map(({ type, loans }) => {
    // Inference does not know how long a boxed object lives, and one that is written bare lives for ever.
    if (mayBoundObjects && ownsObject(type)) naming.isPossible = false;
    if (!hasLifetimes(db, type) && rawTy(type).kind !== "opaque") return {};
    const { outer, inner } = loans(lenders);
    const { kind, mutable } = rawTy(type);
    const positions = positionsIn(db, pointeeOf(type));
    // One name would have to stand for lifetimes that differ, in a place where they cannot be shortened.
    const differ = new Set(inner).size > 1 || inner.some((lender) => (naming.names.get(lender)?.length ?? 0) > 1);
    if (differ && (positions > 1 || (positions > 0 && mutable))) naming.isPossible = false;
    if ([...outer, ...inner].includes("local") || (kind === "opaque" && inner.length > 0)) naming.isPossible = false;
    return { outer: kind === "ref" ? tie(outer) : undefined, inner: positions > 0 ? tie(inner) : undefined };
  });

  for (const [at, input] of inputs.entries()) {
    if (!borrowed.has(`${at} own`) || input.passing !== "value") continue;
    if (input.isMoved || input.isCaptured) return undefined;
    input.passing = input.isChanged ? "&mut " : "&";
  }
  const positions = inputs.reduce(
    (sum, { type, passing }) => sum + positionsIn(db, type) + Number(passing !== "value"),
    0,
  );
  const named = [...naming.names]
    .filter(([, names]) => names.some((name) => naming.fresh.includes(name)))
    .map(([lender]) => lender);
  const isReceiver = hasReceiver && /^0 (own|outer)$/.test(named[0]);
  const elides =
    naming.fresh.length === 1 &&
    named.length === 1 &&
    naming.outlives.length === 0 &&
    (isReceiver || (positions === 1 && !hasReceiver));
  const shown = (name: string | undefined): string | undefined =>
    elides && name === naming.fresh[0] ? undefined : name;
  const nameOf = (lender: Lender): string | undefined => shown(naming.names.get(lender)?.[0]);
  const reference = (name: string | undefined, mutable: boolean): string =>
    `&${name ? `${name} ` : ""}${mutable ? "mut " : ""}`;

  const params = inputs.map((input, at) => {
    const { type, inner } = written[at];
    const { kind, mutable } = rawTy(input.type);
    const [outer, own] = [nameOf(`${at} outer`), nameOf(`${at} own`)];
    const prefix = input.passing === "value" ? "" : reference(own, input.passing !== "&");
    const pointer = kind === "ref" ? reference(outer, mutable) : "";
    const selfType = fn?.paramList?.selfParam;
    if (input.argument === "self" && !selfType?.type && !type) return `${prefix}${pointer}${selfName}`;
    const pointee = kind !== "ref" ? type : type?.kind === "RefType" ? type.type : undefined;
    const isAsWritten = pointee && (inner !== undefined || !hasLifetimes(db, pointeeOf(input.type)));
    const needsParentheses = isAsWritten && prefix !== "" && pointer === "" && /^(impl|dyn)\b.*\+/s.test(pointee.text);
    if (isAsWritten) return `${prefix}${pointer}${needsParentheses ? `(${pointee.text})` : pointee.text}`;
    const text = writeType(db, input.type, module, {
      outer,
      inner: nameOf(`${at} inner`),
      selfName,
      position: "parameter",
    });
    return text && `${prefix}${prefix !== "" && /^impl\b.*\+/.test(text) ? `(${text})` : text}`;
  });
  const texts = results.map(({ type }, at) =>
    writeType(db, type, module, {
      outer: shown(styles[at].outer),
      inner: shown(styles[at].inner),
      selfName,
      position: "result",
    }),
  );
  const isKnown = (text: string | undefined): text is string => text !== undefined;
  if (!naming.isPossible || !params.every(isKnown) || !texts.every(isKnown)) return undefined;
  return { params, results: texts, lifetimes: elides ? [] : naming.fresh, outlives: [...new Set(naming.outlives)] };
}
