/** Reads `pattern ==>> replacement`. Both sides are parsed as Rust, with a stand-in name for each placeholder. */
import { isKind } from "../../base/tags";
import * as ast from "../../syntax";
import { Refusal } from "../edit/refusal";

export const KINDS = {
  expr: ast.isExpr,
  ty: ast.isType,
  pat: ast.isPat,
  literal: (node: ast.SyntaxNode) => node.kind === "Literal" || node.kind === "LiteralPat",
  path: (node: ast.SyntaxNode) => isKind(node, "PathExpr", "PathPat", "PathType"),
  ident: (node: ast.SyntaxNode) => /^(r#)?[\p{XID_Start}_]\p{XID_Continue}*$/u.test(node.text),
  block: (node: ast.SyntaxNode) => node.kind === "BlockExpr",
  tt: () => true,
} satisfies Record<string, (node: ast.SyntaxNode) => boolean>;

export interface Constraint {
  readonly kind: keyof typeof KINDS;
  readonly negated: boolean;
}

/** One way to read the query; `a` alone can be an expression, a type and a pattern. */
export interface Reading {
  readonly pattern: ast.SyntaxNode;
  readonly template: ast.SyntaxNode | undefined;
}

export interface Query {
  readonly readings: readonly Reading[];
  readonly constraints: ReadonlyMap<string, readonly Constraint[]>;
}

const ARROW = "==>>";
/** As wide as the `$` that it replaces, so offsets stay those of the query. No real name starts with it. */
const MARK = "\u1e9b";

/** The placeholder that a node or token is all of. */
export function placeholderAt(element: ast.SyntaxElement): string | undefined {
  const { text } = element;
  return text[0] === MARK && /^.\w+$/.test(text) ? text.slice(1) : undefined;
}

function fault(message: string, offset: number): Refusal {
  return new Refusal(`${message}, at character ${offset + 1} of the query.`);
}

function parseConstraint(text: string, offset: number): Constraint {
  const negation = /^not\((.*)\)$/.exec(text);
  if (negation) {
    const inner = parseConstraint(negation[1].trim(), offset);
    return { ...inner, negated: !inner.negated };
  }
  const kind = /^kind\(\s*(\w+)\s*\)$/.exec(text)?.[1] ?? text;
  if (!Object.hasOwn(KINDS, kind))
    throw fault(`\`${text}\` is no constraint; the kinds are ${Object.keys(KINDS).join(", ")}`, offset);
  return { kind: kind as Constraint["kind"], negated: false };
}

const OLDER_KIND = `(?::(${Object.keys(KINDS).join("|")})\\b(?!\\s*(?:::|[(<!])))?`;
/** Strings are skipped, since a `$` in one is text. */
const PLACEHOLDER = new RegExp(String.raw`"(?:\\.|[^"\\])*"|'\$'|\$\{([^}]*)(\}?)|\$(\w*)${OLDER_KIND}`, "g");

interface Side {
  readonly text: string;
  readonly start: number;
  readonly placeholders: readonly { name: string; offset: number; constraints: Constraint[] }[];
}

function readSide(written: string, start: number): Side {
  const placeholders: Side["placeholders"][number][] = [];
  const text = written.replace(
    PLACEHOLDER,
    (whole, braced: string | undefined, closing: string, bare: string, kind: string | undefined, index: number) => {
      if (whole[0] !== "$") return whole;
      const offset = start + index;
      if (braced !== undefined && closing === "") throw fault("A placeholder lacks its `}`", offset);
      const [name, ...constraints] = braced?.split(":").map((part) => part.trim()) ?? [bare, ...(kind ? [kind] : [])];
      if (!/^\w+$/.test(name)) throw fault("A placeholder needs a name after its `$`", offset);
      placeholders.push({ name, offset, constraints: constraints.map((each) => parseConstraint(each, offset)) });
      return (MARK + name).padEnd(whole.length, "\u0004");
    },
  );
  return { text, start, placeholders };
}

const ENTRIES = ["expression", "type", "pattern", "statements"] as const;

/** The padding that keeps offsets true for errors is left out of the tree that is used. */
function parseAs(side: Side, entry: (typeof ENTRIES)[number]): ast.SyntaxNode | undefined {
  const root = ast.parse(side.text.replaceAll("\u0004", "").trim(), entry);
  const endsStatement = entry === "expression" && root.text.endsWith(";");
  return root.children.length === 1 && !endsStatement && ast.syntaxErrors(root).length === 0
    ? root.children[0]
    : undefined;
}

function syntaxFault(side: Side, what: string): Refusal {
  const [error] = ast.syntaxErrors(ast.parse(side.text, "statements"));
  if (!error) return fault(`The ${what} must be one expression, type, pattern, statement or item`, side.start);
  return fault(`The ${what} does not parse: ${error.message}`, side.start + error.start);
}

/** Throws a `Refusal` that says what is wrong and where. Without an arrow it is only a search. */
export function parseQuery(query: string, mustReplace: boolean): Query {
  const arrow = query.indexOf(ARROW);
  if (arrow < 0 && mustReplace)
    throw new Refusal(`The query needs a \`${ARROW}\` between the pattern and its replacement.`);
  const second = query.indexOf(ARROW, arrow + 1);
  if (second >= 0) throw fault(`There is a second \`${ARROW}\``, second);
  const search = readSide(arrow < 0 ? query : query.slice(0, arrow), 0);
  const replacement = arrow < 0 ? undefined : readSide(query.slice(arrow + ARROW.length), arrow + ARROW.length);

  const constraints = new Map<string, Constraint[]>();
  for (const { name, constraints: own } of search.placeholders)
    constraints.set(name, [...(constraints.get(name) ?? []), ...own]);
  const stranger = replacement?.placeholders.find(({ name }) => !constraints.has(name));
  if (stranger) throw fault(`\`$${stranger.name}\` is in the replacement but not in the pattern`, stranger.offset);

  const patterns = ENTRIES.map((entry) => parseAs(search, entry));
  if (patterns.every((pattern) => !pattern)) throw syntaxFault(search, "pattern");
  const readings = ENTRIES.flatMap((entry, index): Reading[] => {
    const pattern = patterns[index];
    const template = replacement && parseAs(replacement, entry);
    const isExpressionAgain = entry === "statements" && patterns[0] !== undefined;
    return pattern && !isExpressionAgain && (template || !replacement) ? [{ pattern, template }] : [];
  });
  if (readings.length > 0 || !replacement) return { readings, constraints };
  if (ENTRIES.some((entry) => parseAs(replacement, entry))) {
    throw fault("The replacement is another kind of code than the pattern", replacement.start);
  }
  throw syntaxFault(replacement, "replacement");
}

/** Why the query is no good, if it is not. */
export function queryFault(query: string, mustReplace: boolean): string | undefined {
  try {
    parseQuery(query, mustReplace);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}
