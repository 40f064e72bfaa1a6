/** Joins projects into one crate graph: acyclic, dependencies first, and with shared crates once. */
import { sameData } from "../../base/equality";
import type { FilePath } from "../../base/text";
import type { Crate, CrateGraph, CrateId, Dependency } from "../../inputs/crate-graph";
import { isInside } from "../../inputs/db";
import type { Settings } from "../settings";
import { crateName, type CrateDraft, type DraftDependency } from "./model";

/** `edited` lists library files that no longer match what a cached block was made from. */
export function buildGraph(
  projects: readonly (readonly CrateDraft[])[],
  settings: Settings,
  edited: readonly FilePath[] = [],
): CrateGraph {
  const builder = new GraphBuilder(settings, edited);
  for (const drafts of projects) builder.addProject(withoutCycles(drafts));
  return { crates: builder.crates, expandAttributeMacros: settings["procMacro.attributes.enable"] };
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

  addProject(drafts: readonly CrateDraft[]): void {
    const ids = new Map<number, CrateId>();
    const entered = new Set<number>();
    const place = (index: number): CrateId | undefined => {
      if (entered.has(index)) return ids.get(index); // Undefined on the edge that closes a cycle.
      entered.add(index);
      const { dependencies, partOf, ...draft } = drafts[index];
      const placed = dependencies.flatMap(({ name, draft, inPrelude }) => {
        const crate = place(draft);
        return crate === undefined ? [] : [{ name, crate, inPrelude }];
      });
      ids.set(index, this.add(draft, placed, partOf && { crate: place(partOf.draft)!, module: partOf.module }));
      return ids.get(index);
    };
    // Standard crates go first, so that they get their plain names as tags.
    drafts.forEach((draft, index) => draft.origin === "std" && place(index));
    drafts.forEach((_draft, index) => place(index));
  }

  private add(
    draft: Omit<CrateDraft, "dependencies" | "partOf">,
    dependencies: readonly Dependency[],
    partOf: Crate["partOf"],
  ): CrateId {
    const frozen =
      draft.frozen &&
      dependencies.every(({ crate }) => this.crates[crate].frozen) &&
      !this.edited.some((file) => holdsFile(draft, file));
    const ignoredProcMacros = draft.isProcMacro ? this.ignoredMacrosOf(draft.name) : undefined;
    const fields = {
      ...draft,
      frozen,
      dependencies,
      ...(partOf && { partOf }),
      ...(ignoredProcMacros && { ignoredProcMacros }),
    };

    const sameRoot = this.byRoot.get(draft.rootFile) ?? [];
    const twin = sameRoot.find(({ id: _id, tag: _tag, ...other }) => sameData(other, fields));
    if (twin) return twin.id;
    const crate = { id: this.crates.length as CrateId, tag: this.freeTag(draft), ...fields };
    this.crates.push(crate);
    this.byRoot.set(draft.rootFile, [...sameRoot, crate]);
    return crate.id;
  }

  private ignoredMacrosOf(name: string): readonly string[] | undefined {
    return Object.entries(this.settings["procMacro.ignored"]).find(([key]) => crateName(key) === name)?.[1];
  }

  private freeTag({ name, origin, version, target }: Omit<CrateDraft, "dependencies" | "partOf">): string {
    const kind = target && target.kind !== "lib" ? target.kind : undefined;
    const qualifier = origin === "library" ? version : kind;
    const wanted = (qualifier ? `${name}_${qualifier}` : name).replace(/\W/g, "_");
    let tag = wanted;
    for (let copy = 2; this.tags.has(tag); copy++) tag = `${wanted}_${copy}`;
    this.tags.add(tag);
    return tag;
  }
}

/** Keeps each weak dependency that closes no cycle. */
function withoutCycles(drafts: readonly CrateDraft[]): CrateDraft[] {
  const edges = drafts.map((draft) => draft.dependencies.filter(({ weak }) => !weak));
  const dependedOn = new Set(drafts.flatMap((draft) => draft.dependencies.map((edge) => edge.draft)));
  return drafts.map((draft, index) => {
    let lostTestDependency = false;
    for (const edge of draft.dependencies.filter(({ weak }) => weak)) {
      if (!dependedOn.has(index) || !reaches(edges, edge.draft, index)) edges[index].push(edge);
      else lostTestDependency ||= edge.draft !== index && draft.cfg.includes("test");
    }
    return { ...draft, dependencies: edges[index], ...(lostTestDependency && { incomplete: true }) };
  });
}

function reaches(edges: readonly (readonly DraftDependency[])[], from: number, to: number): boolean {
  const seen = new Set([from]);
  for (const index of seen) {
    if (index === to) return true;
    for (const edge of edges[index]) seen.add(edge.draft);
  }
  return false;
}
