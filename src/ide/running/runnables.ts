/** The binaries, tests, benches and doctests of a file. */
import { uniqueBy } from "../../base/collections";
import type { FilePath, FilePosition } from "../../base/text";
import type { Crate } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  type SourceId,
  crateOf,
  defMapOf,
  escapeName,
  fileOf,
  findAttr,
  hasMembers,
  itemData,
  kindOf,
  membersOf,
  parentOf,
  pathOf,
  addressOf,
  rootModule,
  sourceOf,
} from "../../names";
import {
  type Target,
  Semantics,
  beside,
  classifyAt,
  contextOf,
  semanticsAt,
  sourcesOfFile,
  targetOfItem,
  targetsOf,
} from "../../semantics";
import { docsOf, typeText } from "../describe";
import { isRustFence } from "../describe/render-docs";
import { findUsages } from "../references/search";

export interface Runnable {
  readonly kind: "bin" | "test" | "testModule" | "bench" | "doctest";
  /** As the test harness names it; empty for a crate's root. */
  readonly path: string;
  readonly target: Target;
  readonly crate: Pick<Crate, "name" | "target" | "labelled">;
}

function harnessPath(db: Db, def: DefId): string {
  const parent = parentOf(db, def);
  const impl = parent === undefined ? undefined : itemData(db, parent);
  const names = pathOf(db, def)
    .slice(1)
    .map((name) => escapeName(db, name, crateOf(def)));
  // Rustdoc names a method by its impl's type as it is written, without spaces.
  if (impl?.kind === "impl") names.splice(-1, 0, typeText(impl.selfType).replaceAll(" ", ""));
  return names.join("::");
}

function runnableOf(db: Db, def: DefId, kind: Runnable["kind"], target: Target | undefined): Runnable[] {
  const { name, target: built, labelled } = db.crate(crateOf(def));
  return target ? [{ kind, path: harnessPath(db, def), target, crate: { name, target: built, labelled } }] : [];
}

function functionKind(db: Db, def: DefId): Runnable["kind"] | undefined {
  const data = kindOf(db, def) === "fn" ? itemData(db, def) : undefined;
  if (!data) return undefined;
  if (findAttr(data, "test")) return "test";
  if (findAttr(data, "bench")) return "bench";
  const { id, target, labelled } = db.crate(crateOf(def));
  const kind = target?.kind ?? labelled?.kind;
  return data.name === "main" && parentOf(db, def) === rootModule(id) && kind !== "lib" && kind !== "build-script"
    ? "bin"
    : undefined;
}

function hasDoctest(sema: Semantics, def: DefId): boolean {
  const docs = docsOf(sema, { kind: "def", def });
  const fences = docs?.owner === def ? [...docs.text.matchAll(/^\s*(?:```+|~~~+)(.*)$/gm)] : [];
  return fences.some(({ 1: info }, index) => index % 2 === 0 && isRustFence(info) && !/\bignore\b/.test(info));
}

function runnablesOfSource(sema: Semantics, file: FilePath, source: SourceId): Runnable[] {
  const { db } = sema;
  const crate = db.crate(crateOf(source));
  if (crate.origin !== "workspace" || crate.readOnly) return [];
  const { defs } = defMapOf(db, rootModule(crate.id));
  const testModules = new Set<DefId>();
  for (const def of defs.filter((each) => functionKind(db, each) === "test")) {
    for (let at = parentOf(db, def); at !== undefined; at = parentOf(db, at)) testModules.add(at);
  }
  const isLibrary = (crate.target?.kind ?? crate.labelled?.kind) === "lib";
  const mayHaveDoctests = isLibrary && /```|~~~|include_str/.test(sema.root(source).source);
  const { container, fragment } = sourceOf(db, source);
  const own = defs.filter((def) => fileOf(db, addressOf(db, def).source) === file);
  const items = own.flatMap((def) =>
    mayHaveDoctests && hasMembers(db, def) ? [def, ...membersOf(db, def).ids] : [def],
  );
  return [...(fragment === "file" ? [container] : []), ...items].flatMap((def) => {
    const target = (): Target | undefined =>
      def === container ? targetsOf(sema, { kind: "def", def })[0] : targetOfItem(db, def);
    const kinds = [functionKind(db, def), testModules.has(def) ? "testModule" : undefined] as const;
    const doctest =
      mayHaveDoctests && kindOf(db, def) !== "impl" && hasDoctest(sema, def) ? (["doctest"] as const) : [];
    return [...kinds, ...doctest].flatMap((kind) => (kind ? runnableOf(db, def, kind, target()) : []));
  });
}

export function runnables(db: Db, file: FilePath): Runnable[] {
  const sema = new Semantics(db);
  // One set for each target, even where only its plain unit has the file.
  const sources = sourcesOfFile(db, file);
  const crates = uniqueBy(sources.map(crateOf), (crate) => db.crate(crate).rootFile);
  return sources
    .filter((source) => crates.includes(crateOf(source)) || !db.crate(crateOf(source)).isSecondary)
    .flatMap((source) => runnablesOfSource(sema, file, source))
    .filter(({ target }) => target.file === file)
    .sort((a, b) => a.target.focus.start - b.target.focus.start);
}

/** The crate of a file, for the commands that check or test a whole package. Undefined outside the workspace. */
export function runnableCrate(db: Db, file: FilePath): Runnable["crate"] | undefined {
  const [source] = sourcesOfFile(db, file, 1);
  const crate = source === undefined ? undefined : db.crate(crateOf(source));
  return crate?.origin === "workspace"
    ? { name: crate.name, target: crate.target, labelled: crate.labelled }
    : undefined;
}

/** The tests that use the name at the cursor, or else the function around it. */
export function relatedTests(db: Db, position: FilePosition): Runnable[] {
  const sema = semanticsAt(db, position);
  const cursor = classifyAt(sema, position);
  if (!cursor) return [];
  const named = cursor.occurrences
    .map(({ definition }) => definition)
    .filter(({ kind }) => kind === "def" || kind === "field");
  const around = contextOf(sema, beside(cursor.token, cursor.token.node.parent)).scope.owner;
  const subjects = named.length > 0 || around === undefined ? named : [{ kind: "def", def: around } as const];
  const users = subjects
    .flatMap((definition) => findUsages(sema, definition))
    .flatMap(({ occurrence: { at } }) => contextOf(sema, beside(at, at.node.parent)).body ?? []);
  return uniqueBy(users, (def) => def).flatMap((def) =>
    functionKind(db, def) === "test" ? runnableOf(db, def, "test", targetOfItem(db, def)) : [],
  );
}
