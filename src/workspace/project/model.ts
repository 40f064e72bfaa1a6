/** A loaded project, whatever describes it. Plain JSON, so that it can be cached whole. */
import type { FilePath } from "../../base/text";
import type { CommandTemplate, Crate, Edition } from "../../inputs/crate-graph";
import type { Stamps } from "../cache/stamps";
import type { ManifestFault } from "../events";
import { parentOf } from "../paths";
import type { Settings } from "../settings";
import type { Toolchain } from "../toolchain/toolchain";

export interface SpecDependency {
  readonly name: string;
  /** An index into the same list of specs. */
  readonly spec: number;
  readonly inPrelude: boolean;
}

/** A crate before it has a place in the graph. */
export interface CrateSpec extends Omit<Crate, "id" | "tag" | "frozen" | "dependencies" | "partOf"> {
  readonly dependencies: readonly SpecDependency[];
  readonly partOf?: { readonly spec: number; readonly module: string };
}

export interface Problem {
  readonly severity: "warning" | "error";
  readonly message: string;
  readonly fault?: ManifestFault;
}

export interface LocalPackage {
  readonly id: string;
  readonly name: string;
  readonly folder: FilePath;
  readonly isMember: boolean;
}

export interface CargoWorkspace {
  readonly packages: readonly LocalPackage[];
  /** Cargo's own folders for final and intermediate output. */
  readonly targetFolder: FilePath;
  readonly buildFolder: FilePath;
}

export interface Project {
  readonly kind: "cargo" | "json" | "file";
  /** The manifest, project file, build file or lone source file. */
  readonly file: FilePath;
  readonly root: FilePath;
  /** Whether programs that it controls may run. */
  readonly trusted: boolean;
  readonly toolchain?: Toolchain;
  readonly crates: readonly CrateSpec[];
  readonly problems: readonly Problem[];
  /** What describes the project. */
  readonly inputs: Stamps;
  /** The sources and products of build scripts and proc macros. */
  readonly buildInputs?: Stamps;
  /** Files that local build scripts wrote. */
  readonly generated?: Stamps;
  readonly cargo?: CargoWorkspace;
  readonly commands?: readonly CommandTemplate[];
  readonly excluded?: readonly FilePath[];
  /** Read from the cache, so worth a second look when there is time. */
  readonly fromCache?: boolean;
}

/** Where a project comes from. */
export type ProjectSource = { readonly file: FilePath; readonly trusted: boolean } & (
  | { readonly kind: "cargo" | "file" }
  /** With `inline`, `file` only names the project and sets the folder that its paths start from. */
  | { readonly kind: "json"; readonly inline?: unknown }
);

export interface LoadContext {
  readonly settings: Settings;
  readonly signal?: AbortSignal;
  /** Ask the tools again, even if the cache looks current. */
  readonly fresh?: boolean;
  /** The last model of this project, to fall back on. */
  readonly previous?: Project;
  /** The first open folder, for commands that run once for all projects. */
  readonly home?: FilePath;
  step<T>(title: string, work: (report: (message: string) => void) => Promise<T>): Promise<T>;
  /** Called when the toolchain is known and slow work is still ahead. */
  onToolchain?(toolchain: Toolchain): void;
  /** Offers the best model so far, for use if the rest takes long. */
  onProvisional?(project: () => Promise<Project>): void;
}

export const warning = (message: string): Problem => ({ severity: "warning", message });

export function editionOf(text: string | undefined): Edition {
  const year = Number(text ?? 2015);
  return year === 2015 || year === 2018 || year === 2021 ? year : 2024;
}

export function crateName(name: string): string {
  return name.replace(/[^\p{ID_Continue}]/gu, "_");
}

/** A project that could not be loaded keeps its last good model, if it has one. */
export function failedProject(source: ProjectSource, problem: Problem, inputs: Stamps, previous?: Project): Project {
  const { kind, file, trusted } = source;
  return {
    kind,
    file,
    trusted,
    root: parentOf(file),
    crates: [],
    ...previous,
    problems: [problem],
    inputs,
    fromCache: false,
  };
}
