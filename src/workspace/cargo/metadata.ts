/** The part of `cargo metadata`'s output that is used. The fallback reader of manifests produces the same. */
import type { BuildTarget } from "../../inputs/crate-graph";

export interface Target {
  readonly name: string;
  readonly kind: readonly string[];
  readonly src_path: string;
  readonly edition: string;
  /** False where `cargo test` leaves the target out. */
  readonly test?: boolean;
  readonly "required-features"?: readonly string[];
}

export interface Package {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  /** Null for a package that is given by path. */
  readonly source: string | null;
  readonly manifest_path: string;
  readonly targets: readonly Target[];
  readonly authors?: readonly string[];
  readonly description?: string | null;
  readonly homepage?: string | null;
  readonly repository?: string | null;
  readonly license?: string | null;
  readonly license_file?: string | null;
  readonly readme?: string | null;
  readonly rust_version?: string | null;
}

export type DependencyKind = null | "dev" | "build";

export interface DependencyUse {
  readonly kind: DependencyKind;
  /** The key of the `[target.…]` table that declares it. */
  readonly target?: string | null;
}

export interface ResolvedDependency {
  /** As code names it. */
  readonly name: string;
  readonly pkg: string;
  readonly dep_kinds: readonly DependencyUse[];
}

export interface ResolvedPackage {
  readonly id: string;
  readonly deps: readonly ResolvedDependency[];
  readonly features: readonly string[];
  /** From the fallback reader: the dependencies whose sources are not on this machine. */
  readonly missing?: readonly (DependencyUse & { readonly name: string })[];
  /** From the fallback reader: a manifest was only partly understood. */
  readonly isBroken?: boolean;
}

export interface Metadata {
  readonly packages: readonly Package[];
  readonly workspace_members: readonly string[];
  readonly resolve: { readonly nodes: readonly ResolvedPackage[] };
  readonly workspace_root: string;
  readonly target_directory: string;
  readonly build_directory?: string;
}

export function kindOf({ kind: [kind] }: Target): BuildTarget["kind"] {
  if (kind === "custom-build") return "build-script";
  return kind === "bin" || kind === "test" || kind === "bench" || kind === "example" ? kind : "lib";
}

export const isProcMacro = ({ kind: kinds }: Target): boolean => kinds.includes("proc-macro");
export const isBuildScript = (target: Target): boolean => kindOf(target) === "build-script";
