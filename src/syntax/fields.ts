/**
 * Gives nodes the typed fields that grammar/ast.txt describes. A field that a kind lacks reads as undefined.
 *
 * All fields are on one prototype, so `"path" in node` is always true: it narrows the type, and tells nothing.
 */
import { COMPUTED_FIELDS } from "./computed-fields";
import type { SyntaxKind } from "./generated/ast";
import { SCHEMA, UNIONS } from "./generated/schema";
import { KIND_IDS, TreeNode } from "./node";
import { Lexer, skipTrivia } from "./scan";

type Field =
  | readonly [name: string, how: "computed"]
  | readonly [name: string, how: "has", token: string]
  | readonly [name: string, how: "which", tokens: readonly string[]]
  | readonly [name: string, how: "first" | "all", type: string]
  | readonly [name: string, how: "nth", type: string, index: number]
  | readonly [name: string, how: "before" | "after", type: string, token: string];

export type Schema = readonly (readonly [SyntaxKind, readonly Field[]])[];

type Reader = (node: TreeNode) => unknown;

const lexer = new Lexer();

/** Where the first of the node's own tokens with one of these texts starts, or -1. Leaves its end in `lexer.end`. */
function findOwnToken(node: TreeNode, wanted: readonly string[]): number {
  const { text } = node.context;
  const children = node.nodes;
  let pos = node.start;
  let index = 0;
  // Between a node's leading attributes there are only comments, and in std those are most of its text.
  if (children[0]?.start === pos)
    for (; children[index]?.kind === "Attr" && text[children[index].start + 1] !== "!"; index++)
      pos = children[index].end;
  for (; index <= children.length; index++) {
    const gapEnd = index < children.length ? children[index].start : node.end;
    while (pos < gapEnd && (pos = skipTrivia(text, pos)) < gapEnd) {
      const end = (lexer.end = Math.min(lexer.read(text, pos), gapEnd));
      for (const token of wanted) if (token.length === end - pos && text.startsWith(token, pos)) return pos;
      pos = end;
    }
    if (index < children.length) pos = children[index].end;
  }
  return -1;
}

function kindSet(type: string): Uint8Array {
  const set = new Uint8Array(SCHEMA.length);
  for (const kind of UNIONS[type] ?? [type]) set[KIND_IDS[kind as SyntaxKind]] = 1;
  return set;
}

function hasPosition(node: TreeNode): boolean {
  return node.kind !== "Attr" && node.kind !== "Label" && node.kind !== "Error";
}

function nthChild(node: TreeNode, index: number): TreeNode | undefined {
  if (index < 0) return node.nodes.findLast(hasPosition);
  for (const child of node.nodes) if (hasPosition(child) && index-- === 0) return child;
  return undefined;
}

function createReader(kind: SyntaxKind, field: Field): Reader {
  if (field[1] === "computed") {
    const compute = (COMPUTED_FIELDS as Record<string, Record<string, unknown>>)[kind][field[0]];
    return compute as Reader;
  }
  if (field[1] === "has") {
    const wanted = [field[2]];
    return (node) => findOwnToken(node, wanted) >= 0;
  }
  if (field[1] === "which") {
    const wanted = field[2];
    return (node) => {
      const start = findOwnToken(node, wanted);
      return start < 0 ? undefined : node.source.slice(start, lexer.end);
    };
  }
  const kinds = kindSet(field[2]);
  const matches = (child: TreeNode): boolean => kinds[child.kindId] === 1;
  switch (field[1]) {
    case "first":
      return (node) => {
        for (const child of node.nodes) if (kinds[child.kindId] === 1) return child;
        return undefined;
      };
    case "all":
      return (node) => (node.nodes.every(matches) ? node.nodes : node.nodes.filter(matches));
    case "nth":
      return (node) => {
        const child = nthChild(node, field[3]);
        return child && matches(child) ? child : undefined;
      };
    case "before":
    case "after":
      return (node) => {
        const offset = findOwnToken(node, [field[3]]);
        if (offset < 0) return undefined;
        if (field[1] === "after") return node.nodes.find((child) => matches(child) && child.start > offset);
        return node.nodes.findLast((child) => matches(child) && child.end <= offset);
      };
  }
}

export function installFields(): void {
  const fieldsByName = new Map<string, (Field | undefined)[]>();
  SCHEMA.forEach(([, fields], kindId) => {
    for (const field of fields) {
      if (!fieldsByName.has(field[0])) fieldsByName.set(field[0], []);
      fieldsByName.get(field[0])![kindId] = field;
    }
  });
  for (const [name, fields] of fieldsByName) {
    // Readers are made on first use, which keeps them out of start-up.
    const readers = new Array<Reader | undefined>(SCHEMA.length).fill(undefined);
    Object.defineProperty(TreeNode.prototype, name, {
      configurable: true,
      get(this: TreeNode): unknown {
        let reader = readers[this.kindId];
        if (!reader) {
          const field = fields[this.kindId];
          reader = readers[this.kindId] = field ? createReader(this.kind, field) : () => undefined;
        }
        return reader(this);
      },
    });
  }
}
