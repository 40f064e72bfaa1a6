/** One completion request: where it stands, what may be shown there, and the items found so far. */
import type { FilePath, TextRange } from "../../base/text";
import { snippetToText } from "../../base/source-change";
import type { Db } from "../../inputs/db";
import { type DefId, type Scope, crateOf, escapeName, findAttr, itemData, splitPath } from "../../names";
import { type Definition, type Located, type Semantics, beside, resolveImportPath, scopeAt } from "../../semantics";
import * as ast from "../../syntax";
import { isWithheld } from "../imports";
import type { Completion, CompletionConfig } from "./model";
import { type Expectation, NO_EXPECTATION } from "./display/relevance";

/** The user's real text, as opposed to the patched text that is analysed. */
export interface Typing {
  readonly file: FilePath;
  readonly text: string;
  readonly word: TextRange;
  /** What importable names are matched against. */
  readonly prefix: string;
  readonly config: CompletionConfig;
}

export interface Offer extends Omit<Completion, "isSnippet" | "text"> {
  /** Without it, the snippet is inserted with its tab stops taken out. */
  readonly text?: string;
  readonly snippet?: string;
}

export class Request {
  readonly db: Db;
  readonly config: CompletionConfig;
  readonly scope: Scope;
  readonly items: Completion[] = [];
  readonly definitions = new Map<Completion, Definition>();
  expected: Expectation = NO_EXPECTATION;
  /** What to put after a call that returns nothing. */
  statementEnd = "";
  incomplete = false;

  constructor(
    readonly sema: Semantics,
    readonly typing: Typing,
    /** The name at the cursor, perhaps as a macro copied it. */
    readonly token: Located<ast.SyntaxToken>,
  ) {
    this.db = sema.db;
    this.config = typing.config;
    this.scope = scopeAt(sema, this.at(token.node.parent));
  }

  at<Node extends ast.SyntaxNode>(node: Node): Located<Node> {
    return beside(this.token, node);
  }

  add({ snippet, text, ...offer }: Offer, definition?: Definition): void {
    const isSnippet = snippet !== undefined && this.config.snippets;
    const inserted = isSnippet ? snippet : (text ?? (snippet === undefined ? offer.label : snippetToText(snippet)));
    const item = { ...offer, text: inserted, isSnippet, opensCall: isSnippet && offer.opensCall };
    this.items.push(item);
    if (definition) this.definitions.set(item, definition);
  }

  escaped(name: string): string {
    return escapeName(this.db, name, crateOf(this.scope.module));
  }

  /** Whether the user's code goes on with this after the word, on the same line. */
  isFollowedBy(pattern: RegExp): boolean {
    const { text, word } = this.typing;
    return pattern.test(text.slice(word.end, ast.lineEnd(text, word.end)).trimStart());
  }

  /** `owner` is the item, or the struct of a field. */
  canReach(visible: boolean, owner: DefId | undefined): boolean {
    if (visible || owner === undefined) return true;
    return this.config.privateEditable && this.db.crate(crateOf(owner)).origin === "workspace";
  }

  isOffered(def: DefId): boolean {
    if (this.config.hideDeprecated && findAttr(itemData(this.db, def), "deprecated")) return false;
    return !isWithheld(this.db, def, this.scope.module);
  }

  /** What a path in the settings names. */
  itemsAt(path: string): DefId[] {
    return resolveImportPath(this.sema, this.scope.module, splitPath(path), false);
  }
}
