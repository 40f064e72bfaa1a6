/** The parts of a hover, and how they are laid out. */
import type { DocFormat, DescribeOptions } from "../describe";
import type { Definition } from "../../semantics";
import type { TyId } from "../../types";

export type Radix = "both" | "decimal" | "hexadecimal";

export interface HoverOptions extends DescribeOptions {
  readonly format: DocFormat;
  readonly docs: boolean;
  readonly keywordDocs: boolean;
  /** The longest generic argument to show; null for any length. */
  readonly substitutionLength: number | null | "hide";
  /** A null leaves that figure out. */
  readonly memoryLayout?: Readonly<Record<"size" | "alignment" | "offset" | "padding", Radix | null>> & {
    readonly niches: boolean;
  };
  readonly dropGlue?: boolean;
  readonly actions: Readonly<Record<"implementations" | "references" | "types", boolean>>;
}

/** What is said about one meaning of the hovered text. */
export interface Card {
  readonly path?: string;
  readonly code: string;
  /** Paragraphs of Markdown between the code and the documentation. */
  readonly notes?: readonly string[];
  readonly docs?: string;
  /** What the hover's actions are about. */
  readonly definition?: Definition;
  readonly types?: readonly TyId[];
}

export function cardsText(cards: readonly Card[], format: DocFormat): string {
  const isPlain = format === "plaintext";
  const sections = cards.flatMap(({ path, code, notes = [], docs }) => [
    [path, code].flatMap((text) => (!text ? [] : isPlain ? text : `\`\`\`rust\n${text}\n\`\`\``)).join("\n\n"),
    ...notes.map((note) => (isPlain ? note.replace(/`(.+?)`/g, "$1") : note)),
    docs,
  ]);
  return sections.filter(Boolean).join(isPlain ? "\n\n" : "\n\n---\n\n");
}
