/**
 * Finds the private imports that nothing uses.
 *
 * It searches the text for each imported name, and stops at the first mention that could mean it. So it needs
 * no inference outside the file, and it counts code that `cfg` turns off and macros that are never called.
 */
import { getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import { encloses } from "../../base/text";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, Import, SourceId } from "../../names";
import { defineQuery } from "../../query";
import {
  type Located,
  Semantics,
  type SkipListener,
  beside,
  contextOf,
  exprAt,
  orSkip,
  resolveImportPath,
} from "../../semantics";
import type * as ast from "../../syntax";
import { nameSpelt } from "../../syntax";
import { traitOfItem } from "../../types";
import { isCheckable, isTraitKnown } from "../silence/certainty";
import type { PlacedUse } from "../rules/imports";
import { type Expanded, FileTexts } from "./file-texts";
import { checkAll, contentsOf } from "../items";
import { nodeOfSite } from "../locate";
import { WordSearch, wordFinder } from "./word-search";

/** The words by which an import can be used. */
interface Sought {
  /** The module or block that has the import. */
  readonly module: DefId;
  readonly words: ReadonlySet<string>;
  /** The traits that it brings into scope, by the names of their items. */
  readonly members: ReadonlyMap<string, readonly DefId[]>;
}

function soughtFor(sema: Semantics, module: DefId, { path, name, typeOnly }: Import): Sought | undefined {
  const { db } = sema;
  const targets = resolveImportPath(sema, module, path, typeOnly || name === undefined);
  if (targets.length === 0) return undefined;
  // `use panic_halt as _;` does its work by linking the crate.
  if (name === "_" && targets.some((def) => !names.isPrimitive(def) && names.indexOf(def) === 0)) return undefined;
  let words = name === undefined || name === "_" ? [] : [name];
  let defs = targets;
  if (name === undefined && names.kindOf(db, targets[0]) === "enum") words = [...names.membersOf(db, targets[0]).names];
  else if (name === undefined) {
    if (!names.hasScope(db, targets[0])) return undefined;
    const scope = names.moduleScope(db, targets[0]);
    if (scope.deferredGlobs.length > 0) return undefined;
    const own = names.moduleScope(db, module).names;
    words = [...scope.names.keys()].filter((word) =>
      Object.values(own.get(word) ?? {}).some((it) => it?.how === "glob"),
    );
    defs = [...[...scope.names.values()].flatMap(({ type }) => type ?? []), ...scope.unnamedTraits].map(
      ({ def }) => def,
    );
  }
  const members = new Map<string, DefId[]>();
  for (const trait of defs.filter((def) => names.kindOf(db, def) === "trait")) {
    if (!isTraitKnown(db, trait)) return undefined;
    for (const member of names.membersOf(db, trait).names) members.set(member, [...(members.get(member) ?? []), trait]);
  }
  return { module, words: new Set(words), members };
}

/** The segment before a name: "" if there is none, and "." after a dot. */
function qualifierOf(token: ast.SyntaxToken): string {
  const tree = token.parent.closest("UseTree");
  if (tree && token.parent.kind === "NameRef") {
    const own = tree.path?.segments ?? [];
    const after = own.length - own.findIndex((segment) => encloses(segment, token));
    return names.fullUsePath(tree).at(-after - 1) ?? "";
  }
  let before = token.previousNonTrivia;
  if (before?.text === ":" && before.previous?.text === ":") before = before.previous;
  else if (before?.text !== "::") return before?.text === "." && before.previous?.text !== "." ? "." : "";
  const qualifier = before.previousNonTrivia;
  const isWord = qualifier?.kind === "ident" || qualifier?.kind === "keyword";
  return isWord && qualifier.previous?.text !== "$" ? nameSpelt(qualifier.text) : "::";
}

function isDeclaration({ parent }: ast.SyntaxToken): boolean {
  return parent.kind === "Name" && parent.parent?.kind !== "IdentPat";
}

/** Whether `module` or a block around it can get names from the import's module. */
function seesThroughGlob(db: Db, module: DefId, owner: DefId, test: (scope: names.ModuleScope) => boolean): boolean {
  return names
    .lexicalModules(db, module)
    .some((at) => at === owner || names.kindOf(db, at) === "block" || test(names.moduleScope(db, at)));
}

class Search {
  private readonly allWords: ReadonlySet<string>;

  constructor(
    private readonly sema: Semantics,
    private readonly sought: Sought,
    /** The import itself, whose file is the only one where types are asked for. */
    private readonly own?: Located<ast.UseTree>,
  ) {
    this.allWords = new Set([...sought.words, ...sought.members.keys()]);
  }

  isMentionedIn(texts: WordSearch): boolean {
    const { sema, own } = this;
    return texts.some(this.allWords, ({ source, offset, word }) => {
      const token = sema.root(source).tokenAt(offset);
      if (!token || token.isTrivia || isDeclaration(token)) return false;
      if (source === own?.source && this.isOwnPath(token, own.node)) return false;
      // A string in an attribute can hold a path, and one in a macro a capture.
      return token.kind === "string" ? this.isInMacroString(token, word) : this.means({ source, node: token }, word);
    });
  }

  isUsedByMacros(texts: FileTexts): boolean {
    const mayMention = (expanded: Expanded): boolean => expanded === "unreadable" || this.isMentionedIn(expanded);
    const module = names.namedModuleAt(this.sema.db, this.sought.module);
    return mayMention(texts.expandedAmongItems()) || mayMention(texts.expandedInItems(module));
  }

  /** A macro that is defined outside the module can name the import by its path, and be called inside. */
  isMentionedInMacroDefinitions(file: SourceId): boolean {
    const { db } = this.sema;
    const owner = names.nameOf(db, this.sought.module);
    return contentsOf(db, file).defs.some((def) => {
      const data = names.itemData(db, def);
      if (data.kind !== "macro" || !(data.definition.includes(owner) || data.definition.includes("super")))
        return false;
      return !wordFinder(this.allWords)(data.definition).next().done;
    });
  }

  private isOwnPath(token: ast.SyntaxToken, leaf: ast.UseTree): boolean {
    const tree = token.parent.closest("UseTree");
    if (!tree || !encloses(tree, leaf)) return false;
    // In `use log::{self, Level}`, the path to `Level` starts at the `log` that `self` imports.
    const isRelative =
      qualifierOf(token) === "" && this.sema.db.crate(names.crateOf(this.sought.module)).edition > 2015;
    return !isRelative || names.useLeaves(tree).length === 1;
  }

  private isInMacroString(token: ast.SyntaxToken, word: string): boolean {
    if (token.parent.kind !== "TokenTree" || !this.sought.words.has(word)) return false;
    return (
      token.parent.closest("Attr") !== undefined || new RegExp(`\\{${word}(?!\\w)|(?<!\\w)${word}\\$`).test(token.text)
    );
  }

  /** The module that a token stands in; undefined where it could be any. */
  private moduleAt({ source, node }: Located<ast.SyntaxToken>): DefId | undefined {
    const { sema, own, sought } = this;
    const inline = node.parent.closest("Module");
    if (source === own?.source && inline === own.node.closest("Module")) return sought.module;
    if (node.parent.closest("MacroRules", "MacroDef")) return undefined;
    const { inactive, scope } = contextOf(sema, { source, node: node.parent });
    return inactive ? undefined : scope.module;
  }

  private means(token: Located<ast.SyntaxToken>, word: string): boolean {
    const { db } = this.sema;
    const { module: owner, words, members } = this.sought;
    const qualifier = qualifierOf(token.node);
    const isInTokens = token.node.parent.kind === "TokenTree";
    const traits = members.get(word);
    if (traits && (qualifier !== "" || isInTokens) && this.mayCall(token, traits)) return true;
    if (!words.has(word) || qualifier === ".") return false;
    const module = this.moduleAt(token);
    if (module === undefined) return true;
    if (qualifier !== "") return this.mayLeadToOwner(module, qualifier);
    // A 2015 import starts at the crate's root, and a macro can make anything of its arguments.
    if (token.node.parent.closest("Use") && db.crate(names.crateOf(owner)).edition === 2015) return true;
    if (isInTokens && !names.lookupLexical(names.finishedWorld(db), module, word, "type")) return true;
    return seesThroughGlob(db, module, owner, ({ names: entries }) =>
      Object.values(entries.get(word) ?? {}).some((binding) => binding?.how === "glob"),
    );
  }

  private mayLeadToOwner(module: DefId, qualifier: string): boolean {
    const { db } = this.sema;
    if (/^(self|super|crate|::|\$crate.*)$/.test(qualifier)) return true;
    const owner = this.sought.module;
    const target = names.lookupLexical(names.finishedWorld(db), module, qualifier, "type");
    if (target !== undefined && names.kindOf(db, target) === "module" && isWithin(db, target, owner)) return true;
    // Further into a path, only the module's name is at hand.
    const { scopes } = names.defMapOf(db, names.rootModule(names.crateOf(owner)));
    return [...scopes.keys()].some((each) => names.nameOf(db, each) === qualifier && isWithin(db, each, owner));
  }

  private mayCall(token: Located<ast.SyntaxToken>, traits: readonly DefId[]): boolean {
    const { sema } = this;
    const { db } = sema;
    const module = this.moduleAt(token);
    if (module === undefined) return true;
    if (module !== this.sought.module && !traits.some((trait) => names.traitsInScope(db, module).includes(trait)))
      return false;
    const call = token.node.parent.parent;
    if (token.source !== this.own?.source || call?.kind !== "MethodCallExpr") return call?.kind !== "FieldExpr";
    const found = exprAt(sema, beside(token, call));
    const callee = found?.code.types.callees.get(found.expr);
    const trait = callee && traitOfItem(db, callee.def);
    return !callee || (trait !== undefined && traits.includes(trait));
  }
}

function isWithin(db: Db, inner: DefId, module: DefId): boolean {
  return names.isVisibleFrom(db, module, inner);
}

/** The key holds the other file and the import, so an edit beside the import searches no other file again. */
const isUsedElsewhere = defineQuery("isImportUsedElsewhere", {
  compute(db: Db, key: string): boolean {
    const [file, module, written] = JSON.parse(key) as [SourceId, DefId, Import];
    const sema = new Semantics(db);
    const sought = soughtFor(sema, module, written);
    if (!sought) return true;
    const search = new Search(sema, sought);
    const { container, parent } = names.sourceOf(db, file);
    if (!isWithin(db, container, module)) return search.isMentionedInMacroDefinitions(file);
    const texts = new FileTexts(db, file);
    if (search.isMentionedIn(texts.writtenIn())) return true;
    const hasGlobs = /::\s*\*|[{,]\s*\*\s*[,}]/.test(names.sourceText(db, file));
    const isIncluded = parent !== undefined && names.moduleScope(db, container).file !== file;
    if (hasGlobs || isIncluded) return search.isUsedByMacros(texts);
    return search.isMentionedIn(WordSearch.inWhole(db, contentsOf(db, file).expansions));
  },
});

export interface UnusedImport {
  readonly use: PlacedUse;
  /** A leaf of the `use`, in the file's own tree. */
  readonly leaf: ast.UseTree;
}

const textsByFile = oncePer<Semantics, Map<SourceId, FileTexts>>(() => new Map());

/** `leaf` is where the import stands, or would stand. */
export function isImportUsed(
  sema: Semantics,
  file: SourceId,
  module: DefId,
  written: Import,
  leaf: ast.UseTree,
): boolean {
  const { db } = sema;
  const sought = soughtFor(sema, module, written);
  if (!sought) return true;
  // A binary may import the function that it starts with.
  const isBinaryRoot =
    module === names.rootModule(names.crateOf(file)) && db.crate(names.crateOf(file)).target?.kind !== "lib";
  if (isBinaryRoot && sought.words.has("main")) return true;
  const search = new Search(sema, sought, { source: file, node: leaf });
  const holder = leaf.closest("Use")?.parent;
  const texts = getOrAdd(textsByFile(sema), file, () => new FileTexts(db, file));
  if (search.isMentionedIn(texts.writtenIn(holder)) || search.isUsedByMacros(texts)) return true;
  if (names.kindOf(db, module) === "block") return false;
  if (texts.hasUnreadChild()) return true;
  const { files } = names.defMapOf(db, names.rootModule(names.crateOf(file)));
  return [...files.values()]
    .flat()
    .some((other) => other !== file && isUsedElsewhere(db, JSON.stringify([other, module, written])));
}

/** Only imports that are written directly in the file, are not `pub`, and are certainly unused. */
export function unusedImports(
  sema: Semantics,
  file: SourceId,
  uses = checkAll(sema.db, file).flatMap((checked) => checked.uses),
  onSkip?: SkipListener,
): UnusedImport[] {
  const { db } = sema;
  if (!isCheckable(db, names.crateOf(file))) return [];
  return uses.flatMap((use) => {
    const { source, module, entry } = use;
    if (entry.visibility !== "" || entry.isPrelude || !names.isScopeComplete(db, module)) return [];
    const written = nodeOfSite(sema, { source, key: entry.key });
    if (written?.source !== file || written.node.kind !== "Use") return [];
    return names.useLeaves(written.node.useTree).flatMap((leaf, index) => {
      const subject = () => ({
        file: names.fileOf(db, file),
        what: `the search for uses of the import \`${leaf.text}\``,
      });
      const isUsed = orSkip(onSkip, subject, () => isImportUsed(sema, file, module, entry.imports[index], leaf));
      return isUsed === false ? { use, leaf } : [];
    });
  });
}
