/** Text views of what analysis holds, for those who work on the server or wonder what it sees. */
import type { FilePath, FilePosition } from "../../base/text";
import { type Crate, isMainUnit } from "../../inputs/crate-graph";
import { type Db, fileText } from "../../inputs/db";
import type { DefId, Entry, ItemData, Path, SourceId, TypeRef } from "../../names";
import { bodySourceOf, crateOf, internDef, itemTreeOf, kindOf, pathOf, sourceOf } from "../../names";
import { Semantics, beside, bestTokenAt, codeAt, descend, sourcesOfFile } from "../../semantics";
import { displayType } from "../../types";
import { fnSignature, pathText, typeText } from "../describe";
import { genericParamsText, visibilityText } from "../describe/written-types";

export function viewFileText(db: Db, file: FilePath): string | undefined {
  return fileText(db, file);
}

const KEYWORDS: Partial<Record<ItemData["kind"], string>> = { module: "mod ", typeAlias: "type ", variant: "" };

function headerOf(data: ItemData): string {
  const visibility = visibilityText(data.visibility);
  const generics = "generics" in data ? genericParamsText(data.generics, true) : "";
  if (data.kind === "fn") return visibility + fnSignature(data).text;
  if (data.kind === "impl")
    return `impl${generics} ${data.trait ? `${pathText(data.trait)} for ` : ""}${typeText(data.selfType)}`;
  const keyword = KEYWORDS[data.kind] ?? `${data.kind} `;
  const fields =
    "fields" in data && data.shape !== "unit"
      ? ` { ${data.fields.map(({ name, type }) => `${name}: ${typeText(type)}`).join(", ")} }`
      : "";
  const type = "type" in data && data.type ? `${data.kind === "typeAlias" ? " =" : ":"} ${typeText(data.type)}` : "";
  return visibility + keyword + data.name + generics + fields + type;
}

function entryLines(db: Db, source: SourceId, parent: DefId, entry: Entry): string[] {
  const attrs = entry.macroAttrs.map(({ path, derive }) =>
    derive ? `#[derive(${path.join("::")})]` : `#[${path.join("::")}]`,
  );
  switch (entry.kind) {
    case "use":
      return entry.imports.map(
        ({ path, name }) =>
          `use ${path.join("::")}${name === undefined ? "::*" : name === path.at(-1) ? "" : ` as ${name}`};`,
      );
    case "externCrate":
      return [`extern crate ${entry.crate} as ${entry.name};`];
    case "call":
      return [...attrs, `${entry.path.join("::")}!(…);`];
    default: {
      const header = entry.kind === "def" ? headerOf(entry.data) : "extern";
      const owner = entry.kind === "def" ? internDef(db, source, entry.key, parent, entry.data) : parent;
      const lines =
        kindOf(db, owner) === "impl"
          ? sourceLines(db, bodySourceOf(db, owner))
          : entry.children.flatMap((child) => entryLines(db, source, owner, child));
      const inside = lines.map((line) => `    ${line}`);
      return [...attrs, ...(inside.length === 0 ? [`${header};`] : [`${header} {`, ...inside, "}"])];
    }
  }
}

function sourceLines(db: Db, source: SourceId): string[] {
  const { container } = sourceOf(db, source);
  return itemTreeOf(db, source).roots.flatMap((entry) => entryLines(db, source, container, entry));
}

const NO_CRATE = "The file belongs to no crate.";

/** A file's items after `cfg` and before macros. */
export function viewItemTree(db: Db, file: FilePath): string {
  const [source] = sourcesOfFile(db, file, 1);
  return source === undefined ? NO_CRATE : sourceLines(db, source).join("\n");
}

/** Paths and types read better as Rust. Everything else in a body is shown as the data that it is. */
function fieldText(key: string, value: unknown): string {
  // Its id would differ from one thread to the next.
  if (key === "module") return "yes";
  if (key === "path") return pathText(value as Path);
  return key === "type" || key === "returns" ? typeText(value as TypeRef) : JSON.stringify(value);
}

function nodeText({ kind, ...fields }: { readonly kind: string }): string {
  const shown = Object.entries(fields).filter(([, value]) => value !== undefined && value !== false);
  return [kind, ...shown.map(([key, value]) => `${key}=${fieldText(key, value)}`)].join(" ");
}

/** The lowered body at the cursor: its bindings, patterns and expressions by number, each with its type. */
export function viewHir(db: Db, { file, offset }: FilePosition): string {
  const sema = new Semantics(db);
  const root = sema.file(file);
  const token = root && bestTokenAt(root.node, offset);
  const [copy] = root && token ? descend(sema, beside(root, token)) : [];
  const inside = copy?.node.parent.closest("Fn", "Const", "Static")?.body ?? copy?.node.parent;
  const code = copy && inside && codeAt(sema, beside(copy, inside));
  if (!code) return "The cursor is not in a function or constant.";
  const { body, types } = code;
  const path = pathOf(db, code.owner).join("::");
  return [
    `// ${path}: parameters are patterns ${JSON.stringify(body.params)}, the value is expression ${body.root}`,
    ...body.bindings.map(
      ({ name, mode }, id) => `binding ${id}: ${name} (${mode}): ${displayType(db, types.bindingTypes[id])}`,
    ),
    ...body.pats.map((pat, id) => `pattern ${id}: ${nodeText(pat)}: ${displayType(db, types.patTypes[id])}`),
    ...body.exprs.map((expr, id) => `expression ${id}: ${nodeText(expr)}: ${displayType(db, types.exprTypes[id])}`),
  ].join("\n");
}

/** Graphviz text. Without `full`, only the workspace's crates. */
export function viewCrateGraph(db: Db, full: boolean): string {
  const shown = db.graph.crates.filter((crate) => !crate.partOf && !crate.isSecondary && (full || isMainUnit(crate)));
  const nodes = shown.map(({ id, name }) => `    _${id} [label=${JSON.stringify(name)} shape=box];`);
  const nodeOf = (unit: Crate): Crate | undefined =>
    shown.find((each) => (unit.isSecondary ? each.rootFile === unit.rootFile : each === unit));
  const edges = shown.flatMap(({ id, dependencies }) =>
    dependencies.flatMap(({ crate }) => nodeOf(db.crate(crate)) ?? []).map((target) => `    _${id} -> _${target.id};`),
  );
  return ["digraph crates {", ...nodes, ...edges, "}", ""].join("\n");
}

function crateLines(crate: Crate, module: string): string[] {
  return [
    `Crate ${crate.name} ${crate.version ?? ""} (${crate.origin}, edition ${crate.edition}), module ${module}`,
    `  root: ${crate.rootFile}`,
    `  dependencies: ${crate.dependencies.map(({ name }) => name).join(", ")}`,
    `  cfg: ${crate.cfg.join(", ")}`,
  ];
}

/** The size of the project, and what a file is part of. */
export function analysisStatus(db: Db, file: FilePath | undefined): string {
  const count = (origin: Crate["origin"]): number =>
    db.graph.crates.filter((crate) => crate.origin === origin && !crate.isSecondary).length;
  const crates = (file === undefined ? [] : sourcesOfFile(db, file)).flatMap((source) =>
    crateLines(db.crate(crateOf(source)), pathOf(db, sourceOf(db, source).container).join("::")),
  );
  return [
    `Crates: ${count("workspace")} in the workspace, ${count("library")} dependencies, ${count("std")} standard.`,
    ...(file === undefined || crates.length > 0 ? crates : [NO_CRATE]),
  ].join("\n");
}
