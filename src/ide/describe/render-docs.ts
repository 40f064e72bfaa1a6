/**
 * Turns rustdoc's Markdown into what an editor can show: examples without their hidden lines, and
 * links that lead somewhere.
 */
import type { Code, Nodes } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { type TextEdit, applyEdits } from "../../base/text";
import type { Definition, Semantics } from "../../semantics";
import { parseDocPath, resolveDocPath } from "./doc-links";
import { docPageOf, languagePage } from "./doc-pages";
import { type Docs, docsOf } from "./docs";

export type DocFormat = "markdown" | "markdownWithoutLinks" | "plaintext";

const RUSTDOC_FLAG =
  /^(|rust|rs|ignore(-.*)?|should_panic|no_run|compile_fail|test_harness|standalone_crate|edition\d+|E\d{4})$/;
const UNNAMED_PRIMITIVES = /^(slice|array|tuple|unit|fn|pointer|reference|never)$/;

/** Whether a code block with this text after its fence is Rust. */
export function isRustFence(info: string): boolean {
  const words = info
    .replace(/\(.*/, "")
    .trim()
    .split(/[\s,]+/);
  return words.includes("rust") || words.every((word) => RUSTDOC_FLAG.test(word));
}

function visibleCode({ lang, value }: Code): string {
  if (!isRustFence(lang ?? "")) return value;
  const lines = value.split("\n").filter((line) => !/^\s*#(\s|$)/.test(line));
  return lines.map((line) => line.replace(/^(\s*)##/, "$1#")).join("\n");
}

function urlOf(sema: Semantics, { owner }: Docs, link: string): string | undefined {
  if (/^([a-z][a-z\d+.-]*:\/\/|mailto:)/i.test(link)) return link;
  const path = parseDocPath(link);
  if (!path) {
    const base = /^#|\/|\.html\b/.test(link) ? docPageOf(sema.db, { kind: "def", def: owner }) : undefined;
    return base && URL.canParse(link, base.site + base.path) ? new URL(link, base.site + base.path).href : undefined;
  }
  const definition = resolveDocPath(sema, owner, path);
  const [first, member] = path.segments;
  if (!definition && UNNAMED_PRIMITIVES.test(first)) {
    const { site, path: file } = languagePage("primitive", first);
    return site + file + (member === undefined ? path.fragment : `#method.${member}`);
  }
  const page = definition && docPageOf(sema.db, definition);
  return page && page.site + (path.fragment === "" ? page.path : page.path.replace(/#.*/, "") + path.fragment);
}

/** Rustdoc reads `[Path]` as a link without a definition, so each is given one. An earlier, written one wins. */
function impliedDefinitions(sema: Semantics, docs: Docs): string {
  const labels = new Set(docs.text.match(/(?<=\[)[^[\]\n\\]+(?=\])/g));
  // Brackets around a word that names nothing, as in `a[i]`, are only brackets.
  const isLink = (label: string): boolean =>
    parseDocPath(label) !== undefined && (/`|::/.test(label) || urlOf(sema, docs, label) !== undefined);
  return [...labels]
    .filter(isLink)
    .map((label) => `\n\n[${label}]: implied`)
    .join("");
}

function childrenOf(node: Nodes): readonly Nodes[] {
  return "children" in node ? node.children : [];
}

const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

function plainText(node: Nodes): string {
  const inner = (separator: string): string =>
    childrenOf(node)
      .map(plainText)
      .filter((text) => text !== "")
      .join(separator);
  switch (node.type) {
    case "code":
      return visibleCode(node);
    case "text":
    case "inlineCode":
      return node.value;
    case "break":
      return "\n";
    case "root":
    case "blockquote":
      return inner("\n\n");
    case "list":
      return inner("\n");
    case "listItem":
      return `- ${inner("\n").replaceAll("\n", "\n  ")}`;
    default:
      return inner("");
  }
}

function codeBlock(source: string, node: Code): string {
  const margin = source.slice(source.lastIndexOf("\n", startOf(node) - 1) + 1, startOf(node)).replace(/[^>\s]/g, " ");
  const fence = "`".repeat(Math.max(2, ...(node.value.match(/`{3,}/g) ?? []).map(({ length }) => length)) + 1);
  const language = isRustFence(node.lang ?? "") ? "rust" : node.lang;
  return `${fence}${language}\n${visibleCode(node)}\n${fence}`.replaceAll("\n", `\n${margin}`);
}

export function renderDocs(sema: Semantics, docs: Docs, format: DocFormat): string {
  // A fence that is never closed would swallow the definitions.
  const hasOpenFence = (docs.text.match(/^\s*```/gm)?.length ?? 0) % 2 === 1;
  const source = docs.text + (hasOpenFence ? "" : impliedDefinitions(sema, docs));
  const root = fromMarkdown(source);
  if (format === "plaintext") return plainText(root);

  const nodes: Nodes[] = [];
  const visit = (node: Nodes): void => {
    nodes.push(node);
    childrenOf(node).forEach(visit);
  };
  visit(root);
  // Markdown ignores case in labels and Rust does not, so an implied definition yields to the label itself.
  const written = nodes.filter((node) => node.type === "definition").filter((node) => startOf(node) < docs.text.length);
  const images = new Set(nodes.map((node) => node.type === "imageReference" && node.identifier));
  const edits: TextEdit[] = [];
  for (const node of nodes) {
    const range = { start: startOf(node), end: endOf(node) };
    if (node.type === "code") edits.push({ ...range, text: codeBlock(source, node) });
    if (node.type === "definition" && !(range.start < docs.text.length && images.has(node.identifier)))
      edits.push({ ...range, text: "" });
    if ((node.type !== "link" && node.type !== "linkReference") || source[range.start] !== "[") continue;
    const defined = node.type === "link" ? node : written.find(({ identifier }) => identifier === node.identifier);
    const link = defined?.url ?? (node.type === "linkReference" ? (node.label ?? "") : "");
    const url = urlOf(sema, docs, link);
    const label =
      node.children.length === 0 ? "" : source.slice(range.start + 1, endOf(node.children[node.children.length - 1]));
    const text = label.replace(/^(`?)[a-z]+@(?=\w)/, (whole, tick: string) => (label === link ? tick : whole));
    edits.push({
      ...range,
      text: url === undefined || format !== "markdown" ? text : `[${text}](${/[ ()]/.test(url) ? `<${url}>` : url})`,
    });
  }
  return applyEdits(source, edits).trim();
}

/** The documentation of a definition, ready to show. */
export function renderedDocsOf(sema: Semantics, definition: Definition, format: DocFormat): string | undefined {
  const docs = docsOf(sema, definition);
  return docs && renderDocs(sema, docs, format);
}
