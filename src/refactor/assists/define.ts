import type { FilePath, TextRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import type { EditBuilder, Strictness } from "../edit";
import type { AssistContext } from "./context";

export type AssistKind =
  "" | "quickfix" | "refactor" | "refactor.extract" | "refactor.inline" | "refactor.rewrite" | "source.organizeImports";

export interface AssistOptions {
  /** The user's settings under `assist.` and `imports.`, by their full names. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Whether the editor can create and move files. */
  readonly fileOperations: boolean;
}

export interface Offer {
  readonly label: string;
  /** What it is about. Offers with smaller targets are listed first. */
  readonly target: TextRange;
  /** Alternatives that editors can fold under this title. */
  readonly group?: string;
  /** The one obvious way to mend a diagnostic, which editors may apply without asking. */
  readonly isPreferred?: boolean;
  /** Offers are listed on every cursor move, so the edit waits until one is picked. */
  edit(builder: EditBuilder): void;
}

export interface Assist {
  readonly id: string;
  /** The empty kind is for generators, as in rust-analyzer. */
  readonly kind: AssistKind;
  /** One or two sentences for the manual. */
  readonly doc: string;
  /** Its first test, and its entry in the manual. `label` picks among several offers. */
  readonly example: {
    readonly before: string;
    readonly after: string;
    readonly label?: string;
    readonly settings?: AssistOptions["settings"];
  };
  /** "meaning" unless said otherwise. */
  readonly check?: Strictness;
  offer(ctx: AssistContext): Offer | readonly Offer[] | undefined;
  /** For a file that no crate holds, where there is no context. */
  offerOutsideTree?(db: Db, file: FilePath): readonly Offer[];
}

export function defineAssist(assist: Assist): Assist {
  return assist;
}
