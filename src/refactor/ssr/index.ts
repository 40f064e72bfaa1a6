/** Structural search and replace over the workspace. */
import { uniqueBy } from "../../base/collections";
import { type FilePath, type FilePosition, type FileRange, encloses } from "../../base/text";
import { workspaceCratesAmong } from "../../ide/references/search";
import { type Db, isInside } from "../../inputs/db";
import { type Scope, crateOf, filesOfCrate, rootModule } from "../../names";
import { type Located, Semantics, beside, scopeAt } from "../../semantics";
import { type Outcome, checkedChange } from "../edit";
import { QueryPaths } from "./paths";
import { type Query, parseQuery, queryFault } from "./query";
import { Replacer } from "./replace";
import { FileSearch, type Match } from "./search";

export interface SsrRequest {
  readonly query: string;
  /** Where the query's paths are resolved. Without it they start from the root of each crate. */
  readonly position?: FilePosition;
  /** If any is not empty, only what lies in one is matched. */
  readonly selections?: readonly FileRange[];
  /** Only these files and folders. */
  readonly within?: readonly FilePath[];
}

function scopesOf(sema: Semantics, position: FilePosition | undefined): Scope[] {
  const root = position && sema.file(position.file);
  if (root) return [scopeAt(sema, beside(root, root.node.covering({ start: position.offset, end: position.offset })))];
  return workspaceCratesAmong(sema.db.graph.crates).map((crate) => ({ module: rootModule(crate) }));
}

function* matchesOf(
  sema: Semantics,
  query: Query,
  paths: QueryPaths,
  request: SsrRequest,
): Generator<[FilePath, Located, Match[]]> {
  const selections = request.selections?.filter(({ start, end }) => start < end) ?? [];
  const within = selections.length > 0 ? selections.map(({ file }) => file) : request.within;
  const files = workspaceCratesAmong(sema.db.graph.crates).flatMap((crate) => [...filesOfCrate(sema.db, crate)]);
  for (const [file, [source]] of uniqueBy(files, ([path]) => path)) {
    if (within && !within.some((path) => file === path || isInside(file, path))) continue;
    // What a build script generates is overwritten by its next run.
    const generated = sema.db.crate(crateOf(source)).env.OUT_DIR as string | undefined;
    if (generated !== undefined && isInside(file, generated)) continue;
    const root = { source, node: sema.root(source) };
    const matches = new FileSearch(sema, query, paths, root).run();
    yield [
      file,
      root,
      matches.filter(
        (match) => selections.length === 0 || selections.some((range) => range.file === file && encloses(range, match)),
      ),
    ];
  }
}

export function structuralSearch(db: Db, request: SsrRequest): { matches: FileRange[] } | { refusal: string } {
  const refusal = queryFault(request.query, false);
  if (refusal !== undefined) return { refusal };
  const sema = new Semantics(db);
  const found = [
    ...matchesOf(
      sema,
      parseQuery(request.query, false),
      new QueryPaths(sema, scopesOf(sema, request.position)),
      request,
    ),
  ];
  return { matches: found.flatMap(([file, , matches]) => matches.map(({ start, end }) => ({ file, start, end }))) };
}

/** The result is only checked to parse: a replacement often names what does not exist yet. */
export function structuralReplace(db: Db, request: SsrRequest): Outcome {
  return checkedChange(db, "", "syntax", (builder) => {
    const sema = new Semantics(db);
    const query = parseQuery(request.query, true);
    const paths = new QueryPaths(sema, scopesOf(sema, request.position));
    for (const [file, root, matches] of matchesOf(sema, query, paths, request)) {
      const replacer = new Replacer(sema, paths, root.node.source, matches);
      builder.in(file).substitute(replacer.substitutionsIn({ start: -1, end: Infinity }));
    }
  });
}
