/** Where each part of a body is written, and what is in scope there. */
import { getOrAdd } from "../../base/collections";
import type { TextRange } from "../../base/text";
import type { Expansions, Problem } from "../collect/def-map";
import type { SourceRange } from "../expansion/hygiene";
import type { BindingId, ExprId, PatId } from "../model/body";
import type { DefId, SourceId } from "../model/ids";

/** The locals in scope, innermost first. */
export interface LocalScope {
  readonly name: string;
  readonly binding: BindingId;
  /** The expansion whose macro wrote the name; undefined if the user did. */
  readonly hygiene: SourceId | undefined;
  readonly outer: LocalScope | undefined;
}

export interface ExprOrigin extends SourceRange {
  readonly locals: LocalScope | undefined;
  /** The module or block that paths resolve from. */
  readonly module: DefId;
}

/** Finds ids by range. Most bodies are never asked, so the maps are built on first use. */
class RangeIndex<Id extends number> {
  private readonly rows: number[] = [];
  private bySource: Map<number, Map<string, Id>> | undefined = undefined;

  add(source: SourceId, { start, end }: TextRange, id: Id): void {
    this.rows.push(source, start, end, id);
  }

  find(source: SourceId, { start, end }: TextRange): Id | undefined {
    if (!this.bySource) {
      const { rows } = this;
      this.bySource = new Map();
      for (let at = 0; at < rows.length; at += 4) {
        getOrAdd(this.bySource, rows[at], () => new Map()).set(`${rows[at + 1]}-${rows[at + 2]}`, rows[at + 3]);
      }
    }
    return this.bySource.get(source)?.get(`${start}-${end}`);
  }
}

export class BodySourceMap implements Expansions {
  readonly exprs: ExprOrigin[] = [];
  readonly pats: SourceRange[] = [];
  /** The name in each binding pattern. */
  readonly bindingNames = new Map<PatId, SourceRange>();
  /** Parentheses and macro calls lead to the expression or pattern that they stand for. */
  readonly exprIndex = new RangeIndex<ExprId>();
  readonly patIndex = new RangeIndex<PatId>();
  /** Every block that declares items. */
  readonly blocks: DefId[] = [];
  /** The statements, arms, fields and arguments that `cfg` turns off. */
  readonly inactive: ExprOrigin[] = [];
  readonly expansions: SourceId[] = [];
  readonly problems: Problem[] = [];
}
