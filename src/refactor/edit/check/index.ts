/**
 * The safety net under every refactoring: analyses the code as if the change were made, without making it.
 *
 * The result must parse, have no fault that was not there before, and leave every kept name meaning what it meant.
 */
import { addTo } from "../../../base/collections";
import type { SourceChange } from "../../../base/source-change";
import { type FilePath, type FileRange, type TextRange, encloses } from "../../../base/text";
import type { CrateId } from "../../../inputs/crate-graph";
import type { Db } from "../../../inputs/db";
import { crateOf, filesOfCrate } from "../../../names";
import { Semantics, sourcesOfFile } from "../../../semantics";
import { EditBuilder } from "../builder";
import { type Faults, newFault, semanticFaults, syntaxFaults } from "./faults";
import { affectedWords, compareNames, sightNames } from "./names";
import { Refusal } from "../refusal";
import { Rewrite } from "../rewrite";

/** How much of the check a change has to pass. */
export type Strictness =
  /** All of it. */
  | "meaning"
  /** No new fault, for a change that means to give names another meaning. */
  | "compiles"
  /** Only that it parses, for a change that leaves work for the user. */
  | "syntax";

const WHOLE_FILE: readonly TextRange[] = [{ start: 0, end: Infinity }];

/**
 * The functions around the edits. An edit inside a body affects nothing outside it, so only these need checking.
 * Undefined if any edit is outside a body, and whole files are then checked.
 */
function enclosingFunctions(sema: Semantics, edits: readonly FileRange[]): FileRange[] | undefined {
  const functions = edits.map((edit) => {
    const ancestors = sema.file(edit.file)?.node.covering(edit).ancestors() ?? [];
    const outermost = ancestors.findLast((node) => node.kind === "Fn");
    const inside = outermost?.body && { start: outermost.body.start + 1, end: outermost.body.end - 1 };
    return outermost && inside && encloses(inside, edit)
      ? { file: edit.file, start: outermost.start, end: outermost.end }
      : undefined;
  });
  return functions.every((range) => range !== undefined) ? functions : undefined;
}

function rangesIn(functions: readonly FileRange[] | undefined, file: FilePath): readonly TextRange[] {
  return functions?.filter((range) => range.file === file) ?? WHOLE_FILE;
}

export type Outcome = { readonly change: SourceChange } | { readonly refusal: string };

/** Builds a change that starts in `file`, and gives it only if it passes. */
export function checkedChange(
  db: Db,
  file: FilePath,
  strictness: Strictness,
  edit: (builder: EditBuilder) => void,
): Outcome {
  try {
    const builder = new EditBuilder(db, file);
    edit(builder);
    const refusal = reasonAgainst(db, builder, strictness);
    return refusal === undefined ? { change: builder.finish() } : { refusal };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message };
    throw error;
  }
}

function reasonAgainst(db: Db, builder: EditBuilder, strictness: Strictness): string | undefined {
  const rewrite = new Rewrite(db, builder);
  const alsoIn = [...builder.affected];
  const files = [...new Set([...rewrite.replaced.map(({ file }) => file), ...alsoIn])];
  const words = affectedWords(db, rewrite);
  const sema = new Semantics(db);
  const oldFunctions = alsoIn.length > 0 ? undefined : enclosingFunctions(sema, rewrite.replaced);

  const after = db.speculateText(rewrite.texts, () => {
    const speculative = new Semantics(db);
    const newFiles = files.map((file) => rewrite.newPathOf(file));
    const syntax = newFiles.flatMap((file) => syntaxFaults(speculative, file));
    if (strictness === "syntax") return { syntax, readings: [] };
    const functions = oldFunctions && enclosingFunctions(speculative, rewrite.inserted);
    const readings = [...filesByCrate(db, newFiles)].map(([crate, own]) => {
      const reader = new Semantics(db, crate);
      const named = strictness === "meaning" ? own : [];
      return {
        crate,
        faults: own.flatMap((file) => semanticFaults(reader, file, rangesIn(functions, file))),
        sightings: named.flatMap((file) => sightNames(reader, file, rangesIn(functions, file), words)),
      };
    });
    return { syntax, readings };
  });

  const worded = (before: () => Faults, now: Faults): string | undefined => {
    const fault = now.length === 0 ? undefined : newFault(before(), now);
    return fault && `The result would ${fault}.`;
  };
  let reason = worded(() => files.flatMap((file) => syntaxFaults(sema, file)), after.syntax);
  for (const { crate, faults, sightings } of after.readings) {
    const reader = new Semantics(db, crate);
    const own = (): FilePath[] => files.filter((file) => filesOfCrate(db, crate).has(file));
    reason ??=
      compareNames(reader, rewrite, sightings) ??
      worded(() => own().flatMap((file) => semanticFaults(reader, file, rangesIn(oldFunctions, file))), faults);
  }
  return reason;
}

/** A file is judged in every crate that has it. */
function filesByCrate(db: Db, files: readonly FilePath[]): Map<CrateId, FilePath[]> {
  const byCrate = new Map<CrateId, FilePath[]>();
  for (const file of files) {
    for (const crate of new Set(sourcesOfFile(db, file).map(crateOf))) addTo(byCrate, crate, file);
  }
  return byCrate;
}
