import type { CfgSet } from "../../inputs/cfg";
import type { Edition } from "../../inputs/crate-graph";
import type { Expansion } from "../expansion";

/** What built-in macros need to know about the place of their call. */
export interface BuiltinContext {
  /** Of the call site. */
  readonly edition: Edition;
  readonly cfg: CfgSet;
  readonly env: Readonly<Record<string, string>>;
  readonly coreTag: string;
  /** Absent where the crate does not use std. */
  readonly stdTag?: string;
  modulePath(): string;
  filePath(): string;
  /** Reads a path that is absolute, or relative to the file of the call. */
  readFile(relativePath: string): string | undefined;
  /**
   * Expands a call in an argument that must be known at once, such as the `env!` in `concat!(env!("A"))`.
   * On undefined, the built-in named by the path's last segment is used.
   */
  expandNested(path: string, input: string): Expansion | undefined;
}
