/** Turns the description in grammar/ast.txt into TypeScript types, guards and a table of field readers. */

const CHILD_FIELD = /^(\w+)(?:(\*)|#(-?\d+)|([<>])'(.+)')?$/;

function readDescription(description) {
  const unions = new Map();
  const groups = new Map();
  const nodes = [];
  let comment = [];
  for (const line of description.replaceAll(/\r?\n +/g, " ").split(/\r?\n/)) {
    if (line.startsWith("//")) {
      comment.push(line.slice(2).trim());
      continue;
    }
    const [name, sign, ...words] = line.trim().split(/ +/);
    if (sign === "|") unions.set(name, words);
    else if (name.startsWith("$")) groups.set(name, words);
    else if (name)
      nodes.push({ name, doc: comment.join(" "), words: words.flatMap((word) => groups.get(word) ?? word) });
    comment = [];
  }
  return { unions, nodes };
}

export function generateAst(description) {
  const { unions, nodes } = readDescription(description);
  const kinds = nodes.map((node) => node.name);

  function kindsOf(type) {
    if (unions.has(type)) return unions.get(type).flatMap(kindsOf);
    if (!kinds.includes(type)) throw new Error(`grammar/ast.txt: unknown node kind ${type}`);
    return [type];
  }

  function readField(word) {
    const name = word.slice(0, word.indexOf(":"));
    const spec = word.slice(name.length + 1);
    if (spec.startsWith("{")) return { name, type: spec.slice(1, -1), reader: ["computed"] };
    if (spec.startsWith("'")) {
      const tokens = spec.slice(1, -1).split("'|'");
      if (tokens.length === 1) return { name, type: "boolean", reader: ["has", tokens[0]] };
      return { name, type: `${spec} | undefined`, reader: ["which", tokens] };
    }
    const [, type, many, index, side, token] = CHILD_FIELD.exec(spec);
    kindsOf(type);
    if (many) return { name, type: `readonly ${type}[]`, reader: ["all", type] };
    const optional = { name, type: `${type} | undefined` };
    if (index) return { ...optional, reader: ["nth", type, Number(index)] };
    if (side) return { ...optional, reader: [side === "<" ? "before" : "after", type, token] };
    return { ...optional, reader: ["first", type] };
  }

  const lines = [
    "// Generated from grammar/ast.txt. Do not edit.",
    'import type { NodeBase } from "../node-types";',
    'import type { LiteralKind } from "../scan";',
  ];
  const schema = [];
  for (const { name, doc, words } of nodes) {
    const fields = words.map(readField);
    if (doc) lines.push(`/** ${doc} */`);
    const members = fields.map((field) => ` readonly ${field.name}: ${field.type};`).join("");
    lines.push(`export interface ${name} extends NodeBase { readonly kind: "${name}";${members} }`);
    schema.push([name, fields.map((field) => [field.name, ...field.reader])]);
  }
  lines.push(`export type SyntaxNode = ${kinds.join(" | ")};`);
  lines.push(`export interface NodeByKind { ${kinds.map((kind) => `${kind}: ${kind};`).join(" ")} }`);
  lines.push("export type SyntaxKind = keyof NodeByKind;");
  for (const [name, members] of unions) {
    const flags = kinds.map((kind) => Number(kindsOf(name).includes(kind)));
    lines.push(
      `export type ${name} = ${members.join(" | ")};`,
      `const IN_${name} = new Uint8Array([${flags}]);`,
      `export function is${name}(node: SyntaxNode | undefined): node is ${name} { return node !== undefined && IN_${name}[node.kindId] === 1; }`,
    );
  }
  const tables = [
    "// Generated from grammar/ast.txt. Do not edit.",
    'import type { Schema } from "../fields";',
    `export const SCHEMA: Schema = ${JSON.stringify(schema)};`,
    `export const UNIONS: Record<string, readonly string[] | undefined> = ${JSON.stringify(Object.fromEntries([...unions.keys()].map((name) => [name, kindsOf(name)])))};`,
  ];
  return { "ast.ts": lines.join("\n") + "\n", "schema.ts": tables.join("\n") + "\n" };
}
