/** Gathers the documentation of a definition from its doc comments and `doc` attributes. */
import { evaluateString, parseAttribute } from "../../macros";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  builtinContext,
  cfgOf,
  crateOf,
  isPrimitive,
  kindOf,
  moduleScope,
  primitiveName,
  rootModule,
} from "../../names";
import {
  type Definition,
  type Located,
  type Semantics,
  declarationOf,
  moduleFileOf,
  syntaxOfDefinition,
  traitItemOf,
} from "../../semantics";
import { docComments } from "../../syntax";
import { selfTypeItem } from "./declaration";

export interface Docs {
  /** Markdown as rustdoc reads it: hidden lines and links are still as written. */
  readonly text: string;
  /** The item that it is written on, from which its links resolve. */
  readonly owner: DefId;
}

/** The column of stars down the side of a block comment is decoration. */
function withoutStars(content: string): string {
  const [first, ...rest] = content.split("\n");
  const isDecorated = rest.length > 0 && rest.every((line) => /^\s*(\*|$)/.test(line));
  return isDecorated ? [first, ...rest.map((line) => line.replace(/^\s*\*?/, ""))].join("\n") : content;
}

function unindented(text: string): string {
  const lines = text.split("\n");
  const indent = lines.reduce(
    (least, line) => (line.trim() === "" ? least : Math.min(least, line.search(/\S/))),
    Infinity,
  );
  return lines.map((line) => line.slice(Math.min(indent, line.length))).join("\n");
}

function docsOn(db: Db, { source, node }: Located, container: DefId): string {
  const { edition, id } = db.crate(crateOf(source));
  const pieces = docComments(node).map(({ start, content }) => ({ start, text: withoutStars(content) }));
  for (const attr of new Set([...node.attrs, ...node.innerAttrs])) {
    if (!/\bdoc\s*=/.test(attr.text)) continue;
    for (const { path, value, rawValue } of parseAttribute(attr.text, cfgOf(db, id))) {
      if (path !== "doc" || rawValue === undefined) continue;
      const place = { source, container, fragment: "expression", edition } as const;
      const text = value ?? evaluateString(`(${rawValue})`, builtinContext(db, place));
      // A comment's text starts with a space and an attribute's need not, yet the two must line up.
      if (text !== undefined) pieces.push({ start: attr.start, text: unindented(text).replace(/^/gm, " ") });
    }
  }
  return unindented(
    pieces
      .sort((a, b) => a.start - b.start)
      .map(({ text }) => text)
      .join("\n"),
  );
}

function itemDocs(sema: Semantics, def: DefId): Docs | undefined {
  const { db } = sema;
  const file = moduleFileOf(db, def);
  const item = declarationOf(sema, def);
  const places = [item, file === undefined ? undefined : { source: file, node: sema.root(file) }];
  const text = places
    .map((place) => (place ? docsOn(db, place, def) : ""))
    .join("\n")
    .replace(/^\s*\n|\s+$/g, "");
  if (text !== "") return { text, owner: def };
  const declaration = traitItemOf(db, def);
  return declaration === undefined ? undefined : itemDocs(sema, declaration);
}

/** The standard library documents the language on empty private modules, such as `prim_u8` and `match_keyword`. */
function languageDocs(sema: Semantics, module: string): Docs | undefined {
  const { db } = sema;
  for (const crate of db.graph.crates.filter(({ origin, name }) => origin === "std" && /^(core|std)$/.test(name))) {
    const { names } = moduleScope(db, rootModule(crate.id));
    const def = names.get(module)?.type?.def;
    if (def !== undefined) return itemDocs(sema, def);
  }
  return undefined;
}

export function keywordDocs(sema: Semantics, keyword: string): Docs | undefined {
  return languageDocs(sema, `${keyword === "Self" ? "self_upper" : keyword}_keyword`);
}

/** Parses the outline of the file that holds the definition, so ask only for what the user is about to see. */
export function docsOf(sema: Semantics, definition: Definition): Docs | undefined {
  const { db } = sema;
  if (definition.kind === "field") {
    const field = syntaxOfDefinition(sema, definition);
    const text = field ? docsOn(db, field, definition.owner).trim() : "";
    return text === "" ? undefined : { text, owner: definition.owner };
  }
  if (definition.kind !== "def" && definition.kind !== "selfType") return undefined;
  const def = definition.kind === "def" ? definition.def : selfTypeItem(db, definition.owner);
  if (isPrimitive(def)) return languageDocs(sema, `prim_${primitiveName(def)}`);
  return kindOf(db, def) === "block" ? undefined : itemDocs(sema, def);
}
