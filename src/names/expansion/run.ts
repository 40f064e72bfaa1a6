/** Runs the macro behind an expansion source. */
import { posix } from "node:path";
import { uniqueBy } from "../../base/collections";
import { sameData } from "../../base/equality";
import { detached } from "../../base/strings";
import type { TextRange } from "../../base/text";
import type { Crate, CrateId, Edition } from "../../inputs/crate-graph";
import { type Db, fileText } from "../../inputs/db";
import * as macros from "../../macros";
import { defineQuery } from "../../query";
import { resolveRelative } from "../collect/module-files";
import { standardCratesOf } from "../items/lang-items";
import { definitionRangeIn, hygieneOf } from "./hygiene";
import { itemData, pathOf } from "../items";
import { splitPath } from "../lower/attrs";
import { type DefId, type SourceId, crateOf } from "../model/ids";
import { type MacroData, findAttr } from "../model/items";
import type { Fragment } from "../model/sources";
import { moduleAt, sourceOf } from "../registry";
import { resolveMacroByPath, textualMacros } from "../resolve/macro-path";
import { namedModuleAt } from "../resolve/visibility";
import { finishedWorld } from "../scopes";
import { cfgOf, entryOf, fileOf, layoutOf } from "../sources";

export interface MacroInput {
  /** A call's token tree with its delimiters, or the whole item under an attribute. */
  readonly text: string;
  readonly attribute: string | undefined;
  readonly omit: readonly TextRange[];
  /** Of the code that wrote the call, which may be another crate's macro. */
  readonly edition: Edition;
}

export const macroInput = defineQuery("macroInput", {
  compute(db: Db, id: SourceId): MacroInput {
    const source = sourceOf(db, id);
    const { edition } = db.crate(crateOf(id));
    const missing = { text: "()", attribute: undefined, omit: [], edition };
    if (source.kind !== "expansion" || source.parent === undefined) return missing;
    const layout = layoutOf(db, source.parent);
    const span = layout.spans.get(source.key);
    if (!span) return missing;
    const slice = (range: TextRange): string => detached(layout.text.slice(range.start, range.end));
    if (source.attribute < 0) {
      const writer = hygieneOf(db, source.parent, span.focusStart);
      const text = slice({ start: span.focusStart, end: span.focusEnd });
      if (!writer) return { ...missing, text };
      // Std's `debug_assert!` leaves it to its caller's edition how a message is read.
      const isTransparent = findAttr(itemData(db, writer.macro), "edition_panic") !== undefined;
      const own = isTransparent ? macroInput(db, writer.expansion) : db.crate(crateOf(writer.macro));
      return { ...missing, text, edition: own.edition };
    }
    const spans = layout.macroAttrSpans.get(source.key) ?? [];
    const attrs = entryOf(db, source.parent, source.key)?.macroAttrs ?? [];
    const done = spans.filter(
      (_, index) => index === source.attribute || (index < source.attribute && attrs[index].derive),
    );
    const itemStart = layout.documentedStarts.get(source.key) ?? span.start;
    const omit = uniqueBy(
      done.map((attr) => attr.omit),
      ({ start }) => start,
    ).map(({ start, end }) => ({
      start: start - itemStart,
      end: end - itemStart,
    }));
    const args = spans[source.attribute]?.args;
    return { text: slice({ start: itemStart, end: span.end }), attribute: args && slice(args), omit, edition };
  },
  equals: sameData,
});

export const compiledMacro = defineQuery("compiledMacro", {
  compute(db: Db, def: DefId): macros.DeclarativeMacro {
    const data = itemData(db, def) as MacroData;
    const crate = db.crate(crateOf(def));
    const options: macros.MacroOptions = {
      style: data.style === "macro" ? "macro" : "rules",
      edition: crate.edition,
      crateTag: crate.tag,
      localInnerMacros: findAttr(data, "macro_export")?.text?.includes("local_inner_macros") ?? false,
    };
    return macros.compileMacro(data.definition, options, (start) => {
      const written = definitionRangeIn(db, def, { start, end: start + 1 });
      return written && hygieneOf(db, written.source, written.start)?.expansion;
    });
  },
});

/** Where a macro is called. */
export interface CallPlace {
  readonly source: SourceId;
  readonly container: DefId;
  readonly fragment: Fragment;
  readonly edition: Edition;
}

function standardTag(db: Db, from: CrateId, name: string): string | undefined {
  return standardCratesOf(db, from)
    .map((id) => db.crate(id))
    .find((crate) => crate.name === name)?.tag;
}

/** Eager arguments seldom nest more than twice; this only stops endless ones. */
const MAX_EAGER_DEPTH = 16;

export function builtinContext(db: Db, place: CallPlace, depth = 0): macros.BuiltinContext {
  const crate = db.crate(crateOf(place.source));
  const module = moduleAt(db, place.container);
  return {
    edition: place.edition,
    cfg: cfgOf(db, crate.id),
    env: crate.env,
    coreTag: standardTag(db, crate.id, "core") ?? crate.tag,
    stdTag: standardTag(db, crate.id, "std"),
    modulePath: () => pathOf(db, namedModuleAt(db, module)).join("::"),
    filePath: () => posix.relative(crate.sourceRoots[0] ?? "/", fileOf(db, place.source)),
    readFile: (path) => fileText(db, resolveRelative(posix.dirname(fileOf(db, place.source)), path)),
    expandNested(written, text) {
      // Among items the scopes are still being built from this very expansion.
      if (place.fragment === "items" || depth > MAX_EAGER_DEPTH) return undefined;
      const world = finishedWorld(db);
      const from = place.fragment === "statements" ? namedModuleAt(db, module) : module;
      const path = splitPath(written);
      const textual = path.length === 1 ? textualMacros(world, from, path[0])[0] : undefined;
      const macro = textual ?? resolveMacroByPath(world, from, path, "call");
      const input = { text, attribute: undefined, omit: [], edition: place.edition };
      return macro === undefined ? undefined : runMacro(db, place, macro, input, depth + 1);
    },
  };
}

function runMacro(db: Db, place: CallPlace, macro: DefId, input: MacroInput, depth: number): macros.Expansion {
  const data = itemData(db, macro);
  if (data.kind !== "macro") return macros.synthesised("", "the macro no longer exists");
  if (data.style === "proc") return runProcMacro(db, db.crate(crateOf(place.source)), macro, data, input);
  if (data.builtin === undefined) return macros.expandDeclarative(compiledMacro(db, macro), input.text);
  const expansion =
    data.form === "derive"
      ? macros.expandBuiltinDerive(data.builtin, input.text, {
          coreTag: db.crate(crateOf(macro)).tag,
          cfg: cfgOf(db, crateOf(place.source)),
        })
      : macros.expandBuiltin(data.builtin, input.text, builtinContext(db, place, depth));
  return expansion ?? macros.synthesised("", `the built-in macro \`${data.name}\` is not supported`);
}

/** Why a proc macro cannot be run, if that is so. Such a macro is passed over without a complaint at its calls. */
export function procMacroUnavailable(db: Db, macro: DefId): string | undefined {
  const data = itemData(db, macro);
  if (data.kind !== "macro" || data.style !== "proc") return undefined;
  const owner = db.crate(crateOf(macro));
  if (owner.ignoredProcMacros?.includes(data.name)) return `the settings say to ignore \`${data.name}\``;
  if (data.form === "attribute" && !db.graph.expandAttributeMacros) return "attribute macros are turned off";
  return owner.procMacros ? undefined : `the proc-macro crate \`${owner.name}\` has not been built`;
}

function runProcMacro(db: Db, caller: Crate, macro: DefId, data: MacroData, input: MacroInput): macros.Expansion {
  const library = db.crate(crateOf(macro)).procMacros;
  const unavailable = procMacroUnavailable(db, macro);
  if (!library || unavailable) return macros.synthesised("", unavailable);
  const directory = caller.env.CARGO_MANIFEST_DIR ?? posix.dirname(caller.rootFile);
  return macros.expandProcMacro(
    (body, attributes, spans) =>
      db.host.expandProcMacro({ library, name: data.name, body, attributes, spans, env: caller.env, directory }),
    {
      kind: data.form === "call" ? "function" : data.form,
      input: input.text,
      attribute: input.attribute,
      omit: input.omit,
      cfg: cfgOf(db, caller.id),
    },
  );
}

export const expansionOf = defineQuery("expansion", {
  compute(db: Db, id: SourceId): macros.Expansion {
    const source = sourceOf(db, id);
    if (source.kind !== "expansion") return macros.synthesised("");
    const input = macroInput(db, id);
    const place = { source: id, container: source.container, fragment: source.fragment, edition: input.edition };
    return runMacro(db, place, source.macro, input, 0);
  },
  onCycle: () => macros.synthesised("", "the macro's arguments depend on its own result"),
});

/** All that name resolution needs of an expansion's text, blurred so that typing in it rarely changes anything. */
export const expansionOutcome = defineQuery("expansionOutcome", {
  compute(db: Db, id: SourceId): { readonly failed: boolean; readonly isGuess: boolean; readonly roughLength: number } {
    const { text, error, isGuess = false } = expansionOf(db, id);
    return { failed: error !== undefined, isGuess, roughLength: 2 ** (31 - Math.clz32(text.length + 1024)) - 1024 };
  },
  equals: sameData,
});
