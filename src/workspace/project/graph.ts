/** Joins projects into one crate graph: acyclic, dependencies first, and with shared crates once. */
import { sameData } from "../../base/equality";
import type { FilePath } from "../../base/text";
import type { Crate, CrateGraph, CrateId, Dependency } from "../../inputs/crate-graph";
import { isInside } from "../../inputs/db";
import type { Settings } from "../settings";
import { toolEnvironment } from "../toolchain/programs";
import { crateName, type CrateSpec, type Project } from "./model";

/** `edited` lists library files that no longer match what a cached block was made from. */
export function buildGraph(
  projects: readonly Pick<Project, "crates" | "toolchain">[],
  settings: Settings,
  edited: readonly FilePath[] = [],
): CrateGraph {
  const builder = new GraphBuilder(settings, edited);
  for (const project of projects) builder.addProject(withCompiler(project, settings));
  return { crates: builder.crates, expandAttributeMacros: settings["procMacro.attributes.enable"] };
}

/** Libraries go without, so that projects can share them. */
function withCompiler(
  { crates, toolchain }: Pick<Project, "crates" | "toolchain">,
  settings: Settings,
): readonly CrateSpec[] {
  const { minor, version = "" } = toolchain ?? {};
  if (minor === undefined) return crates;
  const isRelease = !/-(nightly|dev)\b/.test(version) && !toolEnvironment(settings).RUSTC_BOOTSTRAP;
  return crates.map((spec) =>
    spec.readOnly ? spec : { ...spec, compiler: { minor, isStable: isRelease && !spec.env.RUSTC_BOOTSTRAP } },
  );
}

export function holdsFile(crate: Pick<Crate, "sourceRoots">, file: FilePath): boolean {
  return crate.sourceRoots.some((root) => isInside(file, root));
}

class GraphBuilder {
  readonly crates: Crate[] = [];
  private readonly byRoot = new Map<FilePath, Crate[]>();
  private readonly tags = new Set<string>();

  constructor(
    private readonly settings: Settings,
    private readonly edited: readonly FilePath[],
  ) {}

  addProject(specs: readonly CrateSpec[]): void {
    const ids = new Map<number, CrateId>();
    const entered = new Set<number>();
    const place = (index: number): CrateId | undefined => {
      if (entered.has(index)) return ids.get(index); // Undefined on the edge that closes a cycle, as a faulty description may.
      entered.add(index);
      const { dependencies, partOf, ...spec } = specs[index];
      const placed = dependencies.flatMap(({ name, spec, inPrelude }) => {
        const crate = place(spec);
        return crate === undefined ? [] : [{ name, crate, inPrelude }];
      });
      ids.set(index, this.add(spec, placed, partOf && { crate: place(partOf.spec)!, module: partOf.module }));
      return ids.get(index);
    };
    // Standard crates go first, so that they get their plain names as tags.
    specs.forEach((spec, index) => spec.origin === "std" && place(index));
    specs.forEach((_spec, index) => place(index));
  }

  private add(
    spec: Omit<CrateSpec, "dependencies" | "partOf">,
    dependencies: readonly Dependency[],
    partOf: Crate["partOf"],
  ): CrateId {
    const readOnly = spec.readOnly && !this.edited.some((file) => holdsFile(spec, file));
    const frozen = readOnly && dependencies.every(({ crate }) => this.crates[crate].frozen);
    const ignoredProcMacros = spec.isProcMacro ? this.ignoredMacrosOf(spec.name) : undefined;
    const fields = {
      ...spec,
      readOnly,
      frozen,
      dependencies,
      ...(partOf && { partOf }),
      ...(ignoredProcMacros && { ignoredProcMacros }),
    };

    const sameRoot = this.byRoot.get(spec.rootFile) ?? [];
    const twin = sameRoot.find(({ id: _id, tag: _tag, ...other }) => sameData(other, fields));
    if (twin) return twin.id;
    const crate = { id: this.crates.length as CrateId, tag: this.freeTag(spec), ...fields };
    this.crates.push(crate);
    this.byRoot.set(spec.rootFile, [...sameRoot, crate]);
    return crate.id;
  }

  private ignoredMacrosOf(name: string): readonly string[] | undefined {
    return Object.entries(this.settings["procMacro.ignored"]).find(([key]) => crateName(key) === name)?.[1];
  }

  private freeTag({ name, origin, version, target, cfg }: Omit<CrateSpec, "dependencies" | "partOf">): string {
    const kind = target && target.kind !== "lib" ? target.kind : cfg.includes("test") ? "test" : undefined;
    const qualifier = origin === "library" ? version : kind;
    const wanted = (qualifier ? `${name}_${qualifier}` : name).replace(/\W/g, "_");
    let tag = wanted;
    for (let copy = 2; this.tags.has(tag); copy++) tag = `${wanted}_${copy}`;
    this.tags.add(tag);
    return tag;
  }
}
