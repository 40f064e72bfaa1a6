/** What a hint is, and the collector that every kind of hint reports to. */
import type { FilePath, TextEdit, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import type { SourceId } from "../../names";
import { type Located, type Semantics, type Target, rangeOf, writtenSpan } from "../../semantics";
import type * as ast from "../../syntax";

export interface InlayHintOptions {
  readonly maxLength: number | null;
  readonly renderColons: boolean;
  readonly types: boolean;
  readonly typesAtLineEnd: boolean;
  readonly hideClosureInitialization: boolean;
  readonly hideClosureParameter: boolean;
  readonly hideInferredTypes: boolean;
  readonly hideNamedConstructor: boolean;
  readonly chains: boolean;
  readonly closureReturns: "always" | "never" | "with_block";
  readonly closureCaptures: boolean;
  readonly moves: boolean;
  readonly implicitDrops: boolean;
  readonly parameters: boolean;
  readonly missingArguments: boolean;
  readonly genericParameters: Readonly<Record<"type" | "const" | "lifetime", boolean>>;
  /** The fewest lines that get a hint; null for none. */
  readonly closingBraceLines: number | null;
  readonly lifetimes: "always" | "never" | "skip_trivial";
  readonly lifetimesUseParameterNames: boolean;
  readonly bindingModes: boolean;
  readonly adjustments: "always" | "never" | "reborrow";
  readonly adjustmentSide: "prefix" | "postfix" | "prefer_prefix" | "prefer_postfix";
  readonly hideAdjustmentsOutsideUnsafe: boolean;
  readonly hideReborrows: boolean;
  readonly discriminants: "always" | "never" | "fieldless";
  readonly exclusiveRanges: boolean;
  /** Also work out the links and edits, which editors want only for the hint under the mouse. */
  readonly detailed: boolean;
}

export interface LabelPart {
  readonly text: string;
  readonly target?: Target;
}

export interface InlayHint {
  readonly offset: number;
  readonly kind: "type" | "parameter" | "other";
  readonly label: readonly LabelPart[];
  readonly padding?: "left" | "right";
  /** Writes the hint into the code. */
  readonly edits?: readonly TextEdit[];
}

/** The hints of one file, or of one expansion of a macro in it. */
export class Hints {
  readonly db: Db;
  readonly all: InlayHint[] = [];

  constructor(
    readonly sema: Semantics,
    readonly options: InlayHintOptions,
    readonly file: Located<ast.Root> & { readonly path: FilePath },
    readonly source: SourceId,
  ) {
    this.db = sema.db;
  }

  at<Node extends ast.SyntaxElement>(node: Node): Located<Node> {
    return { source: this.source, node };
  }

  /** Where the user wrote the node; undefined if a macro did, and then it gets no hint. */
  written(node: TextRange): TextRange | undefined {
    if (this.source === this.file.source) return node;
    const span = writtenSpan(this.db, rangeOf({ source: this.source, node }));
    return span?.file === this.file.path ? span : undefined;
  }

  add(hint: InlayHint): void {
    this.all.push(hint);
  }

  text(offset: number, text: string, padding?: InlayHint["padding"]): void {
    this.add({ offset, kind: "other", label: [{ text }], padding });
  }
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}
