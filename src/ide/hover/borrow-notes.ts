/** What a hover on a variable that holds references says of where they come from, and for how long. */
import { LineIndex } from "../../base/line-index";
import type { FilePath, FilePosition } from "../../base/text";
import { type Source, sourcesOf } from "../../flow";
import { Code, type Meaning, type Semantics } from "../../semantics";
import { isQuickToCheck, rangeOfNode, rangesOfExtent } from "../describe/extent-ranges";

const MAX_SOURCES_LISTED = 3;

export function borrowNote(sema: Semantics, { definition }: Meaning, { file }: FilePosition): string | undefined {
  if (definition.kind !== "local") return undefined;
  const code = new Code(sema, definition.owner);
  const sources = isQuickToCheck(sema.db, code) ? sourcesOf(sema.db, definition.owner, definition.binding) : [];
  if (sources.length === 0) return undefined;
  const lines = new LineIndex(sema.file(file)?.node.source ?? "");
  const sentences = sources.slice(0, MAX_SOURCES_LISTED).map((source) => {
    if (source.kind !== "place") return `Borrows ${outerText(source)}`;
    const place = source.place === undefined ? "a temporary value" : `\`${source.place}\``;
    return `Borrows ${place}${source.isMutable ? " mutably" : ""}${periodText(sema, code, file, lines, source)}`;
  });
  if (sources.length > MAX_SOURCES_LISTED) sentences.push("Borrows more besides");
  return sentences.join("\n\n");
}

function outerText({ kind, name }: Exclude<Source, { kind: "place" }>): string {
  if (kind === "static") return name === undefined ? "static data" : `the static \`${name}\``;
  if (name === undefined) return "from the caller";
  return kind === "parameter" ? `from the parameter \`${name}\`` : `from the caller, for \`${name}\``;
}

function periodText(
  sema: Semantics,
  code: Code,
  file: FilePath,
  lines: LineIndex,
  source: Source & { kind: "place" },
): string {
  const start = rangeOfNode(sema, code, file, source.at)?.start;
  if (start === undefined) return "";
  const first = lines.lineOf(start) + 1;
  const extent = source.extent();
  if (!extent) {
    const around = source.closure === undefined ? undefined : code.body.exprs[source.closure].kind;
    const ending = around === "block" ? "async block ends" : `${around ?? "function"} returns`;
    return `, from line ${first} until after the ${ending}`;
  }
  const last = lines.lineOf(rangesOfExtent(sema, code, file, [extent]).at(-1)?.end ?? start) + 1;
  return last > first ? `, from line ${first} until line ${last}` : `, on line ${first}`;
}
