/**
 * Puts off the macros that write only trait impls. Three quarters of core's impls come from such macros, and a program
 * needs few of them. For `show!(u8 u16)`, whose rule writes `impl Show for $t {}`, only the words `Show`, `u8` and
 * `u16` are noted. It is expanded when an impl that matches them is looked for.
 *
 * Invariant: the words name the trait and the type of every impl that the call leads to, so skipping a call that lacks
 * them changes no answer.
 */
import { addTo, getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import { surveyImpls, wordsOfArguments } from "../../macros";
import { defineQuery } from "../../query";
import { internExpansion } from "../expansion/expand";
import { compiledMacro, macroInput } from "../expansion/run";
import { itemData, scopeOf } from "../items";
import { type DefId, Head, type SourceId, type TypeHead, isPrimitive } from "../model/ids";
import type { DeferredImpls, ModuleScope, UnsortedImpls } from "../model/scopes";
import { internDef, kindOf, nameOf, sourceOf } from "../registry";
import { itemTreeOf } from "../sources";
import { headOf, sortByHead } from "./headers";

export const NO_MACROS: DeferredImpls["macros"] = new Map();

/**
 * A type that has no name is recognised by a token that it must contain: `impl Show for &str` needs a `&`. `Head.any`
 * has `as`, for `impl Show for <u8 as Wide>::Out`.
 */
const MARKS: ReadonlyMap<TypeHead, string> = new Map([
  [Head.reference, "&"],
  [Head.pointer, "*"],
  [Head.slice, "["],
  [Head.array, "["],
  [Head.tuple, "("],
  [Head.fnPointer, "fn"],
  [Head.never, "!"],
  [Head.any, "as"],
]);

export function wordOfHead(db: Db, head: TypeHead): string {
  return MARKS.get(head) ?? nameOf(db, head as DefId);
}

const surveyOf = defineQuery("implSurvey", {
  compute(db: Db, macro: DefId) {
    const data = itemData(db, macro);
    const isPlain = data.kind === "macro" && data.style === "rules" && data.builtin === undefined;
    return isPlain ? surveyImpls(compiledMacro(db, macro)) : undefined;
  },
});

/** `macro` and every macro that it calls, by name. Undefined if any of them may write more than trait impls. */
export function implMacrosFrom(
  db: Db,
  macro: DefId,
  resolve: (name: string) => DefId | undefined,
): DeferredImpls["macros"] | undefined {
  const macros = new Map([[nameOf(db, macro), macro]]);
  for (const each of macros.values()) {
    const survey = surveyOf(db, each);
    if (!survey) return undefined;
    for (const name of survey.calls) {
      const called = resolve(name);
      if (called === undefined) return undefined;
      macros.set(name, called);
    }
  }
  return macros;
}

/** Notes the words of a call instead of expanding it. `macros` come from `implMacrosFrom`. */
export function deferCall(
  db: Db,
  expansion: SourceId,
  macros: DeferredImpls["macros"],
  implied: readonly string[] = [],
): DeferredImpls {
  const words = new Set([...wordsOfArguments(macroInput(db, expansion).text), ...implied]);
  for (const macro of macros.values()) for (const word of surveyOf(db, macro)?.words ?? []) words.add(word);
  // `impl Show for dyn Send` is filed under `Head.any`, whose word is `as`.
  if (words.has("dyn")) words.add("as");
  return { expansion, words: [...words], implied, macros };
}

/**
 * Given `type Byte = u8`, the call `show!(Byte)` writes an impl for `u8` without saying so. This adds the real name
 * behind each alias or renamed import. The crate has no dependencies, so `scopes` hold every alias that it can use.
 */
export function withAliases(db: Db, calls: readonly DeferredImpls[], scopes: Iterable<ModuleScope>): DeferredImpls[] {
  const meanings = new Map<string, DefId[]>();
  for (const { names } of scopes) for (const [name, { type }] of names) if (type) addTo(meanings, name, type.def);
  const realName = (def: DefId): string => {
    const data = !isPrimitive(def) && kindOf(db, def) === "typeAlias" ? itemData(db, def) : undefined;
    return wordOfHead(db, data?.kind === "typeAlias" && data.type ? headOf(db, scopeOf(db, def), data.type) : def);
  };
  const known = new Map<string, readonly string[]>();
  const aliased = (word: string): readonly string[] =>
    getOrAdd(known, word, () => [...new Set(meanings.get(word))].map(realName).filter((name) => name !== word));
  return calls.map((call) => {
    const implied = call.macros.size === 0 ? [] : [...new Set(call.words.flatMap(aliased))];
    return implied.length === 0 ? call : { ...call, words: [...call.words, ...implied], implied };
  });
}

/** Expands one level. Macro calls in the output are put off again. */
export function expandDeferred(db: Db, { expansion: source, macros, implied }: DeferredImpls): UnsortedImpls {
  const { container } = sourceOf(db, source);
  const impls: DefId[] = [];
  const deferred: DeferredImpls[] = [];
  for (const entry of itemTreeOf(db, source).roots) {
    if (entry.kind === "def") impls.push(internDef(db, source, entry.key, container, entry.data));
    const macro = entry.kind === "call" ? macros.get(entry.path[0]) : undefined;
    const called = macro === undefined ? undefined : implMacrosFrom(db, macro, (name) => macros.get(name));
    if (macro === undefined || !called) continue;
    const inner = internExpansion(db, { source, key: entry.key, container }, macro, -1);
    if (inner !== undefined) deferred.push(deferCall(db, inner, called, implied));
  }
  return sortByHead(db, impls, deferred);
}
