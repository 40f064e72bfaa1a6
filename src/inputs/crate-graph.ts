/** The crates under analysis, as plain data that any build system can produce and that can cross threads. */
import type { Id } from "../base/ids";
import type { FilePath } from "../base/text";

/** A crate's place in `CrateGraph.crates`. */
export type CrateId = Id<"Crate">;
export type Edition = 2015 | 2018 | 2021 | 2024;

export interface Dependency {
  /** The name that code uses. */
  readonly name: string;
  readonly crate: CrateId;
  /** False for a crate such as `alloc`, which code must first name with `extern crate`. */
  readonly inPrelude: boolean;
}

/** A compiled proc-macro crate, and the server that can load it. */
export interface ProcMacroLibrary {
  readonly dylib: FilePath;
  readonly server: FilePath;
  /** Changes whenever the dylib is built from other sources. */
  readonly stamp: string;
  /** Where its macros run, if not in the calling crate's folder. */
  readonly directory?: FilePath;
}

/** What running a crate's tests or binary needs to know. */
export interface BuildTarget {
  readonly package: string;
  readonly name: string;
  readonly kind: "lib" | "bin" | "test" | "bench" | "example" | "build-script";
  readonly manifest: FilePath;
  readonly workspaceRoot: FilePath;
  readonly requiredFeatures: readonly string[];
  /** Those of them that are off, so that cargo leaves the target out. */
  readonly missingFeatures: readonly string[];
}

/** A command line from `rust-project.json`, with placeholders such as `{label}` and `{test_id}`. */
export interface CommandTemplate {
  readonly kind: string;
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: FilePath;
}

/** A crate as a build system other than Cargo knows it. */
export interface LabelledTarget {
  readonly label: string;
  readonly kind: "lib" | "bin" | "test";
  readonly buildFile: FilePath;
  readonly commands: readonly CommandTemplate[];
}

/** What decides which parts of std are deprecated, and whether the unstable ones may be used. */
export interface Compiler {
  /** 96 for Rust 1.96. */
  readonly minor: number;
  /** False for a nightly or home-built one, and under `RUSTC_BOOTSTRAP`. */
  readonly isStable: boolean;
}

/** One unit of compilation: a target, with or without `cfg(test)`, for one platform. */
export interface Crate {
  readonly id: CrateId;
  /** With `_` for `-`. */
  readonly name: string;
  readonly version?: string;
  /** Unique in the graph, made of `[A-Za-z0-9_]`, and the same in other projects where possible. Spells `$crate`. */
  readonly tag: string;
  readonly origin: "workspace" | "library" | "std";
  /** Its sources are not the user's to change: it is std or a downloaded library, and none of its files is edited. */
  readonly readOnly: boolean;
  /**
   * Whether `names/` reads it from a cached block, which takes it and all its dependencies to be read-only.
   * Analysis gives the same answers either way, so no floor from `types/` to `refactor/` may ask.
   */
  readonly frozen: boolean;
  readonly rootFile: FilePath;
  /** The folders that hold its sources: the package's first, then `OUT_DIR` and the like. */
  readonly sourceRoots: readonly FilePath[];
  readonly edition: Edition;
  /** Sorted atoms, each `name` or `key=value`, without quotes. */
  readonly cfg: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly dependencies: readonly Dependency[];
  readonly isProcMacro: boolean;
  /** Absent while unbuilt, when the build failed, and when proc macros are off. */
  readonly procMacros?: ProcMacroLibrary;
  /** Macros of this crate that the settings say not to expand. */
  readonly ignoredProcMacros?: readonly string[];
  /** Why names may be missing, so that their absence proves nothing. Reads like "its build script has not run". */
  readonly incomplete?: string;
  /**
   * Set on all but one of the units of a target. That one, which has `cfg(test)` if any has, stands for the target
   * wherever a single reading of its files is enough.
   */
  readonly isSecondary?: boolean;
  /**
   * Makes this a module of another crate, kept apart so that it is summarised only once a path enters it.
   * `core::arch` and `core::simd` are such. The part depends on its owner, never the reverse.
   */
  readonly partOf?: { readonly crate: CrateId; readonly module: string };
  readonly target?: BuildTarget;
  readonly labelled?: LabelledTarget;
  /** Crate-level attributes that the build system adds, without their `#![ ]`. */
  readonly attributes?: readonly string[];
  /** For a crate of the user's, if a compiler was found. */
  readonly compiler?: Compiler;
}

export interface CrateGraph {
  /** Every crate comes after its dependencies. */
  readonly crates: readonly Crate[];
  readonly expandAttributeMacros: boolean;
  /** Diagnostics are wanted for the standard library. Otherwise it gets none, even while it is being edited. */
  readonly checksStd?: boolean;
}

/** `core`, `alloc` or `std`. Every crate may also name `test` and `proc_macro`, and hardly any does. */
export function isBasicCrate({ origin, name }: Crate): boolean {
  return origin === "std" && (name === "core" || name === "alloc" || name === "std");
}

/** One unit for each of the workspace's targets. */
export function isMainUnit({ origin, isSecondary }: Pick<Crate, "origin" | "isSecondary">): boolean {
  return origin === "workspace" && !isSecondary;
}

/** Why a crate of the user's is not seen as the compiler would see it, so that only its syntax can be checked. */
export function whyUnchecked({ incomplete, target }: Pick<Crate, "incomplete" | "target">): string | undefined {
  return target?.missingFeatures.length ? "required features are off" : incomplete;
}
