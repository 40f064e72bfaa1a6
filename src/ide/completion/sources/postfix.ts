/** Templates that wrap the expression before the dot, such as `ready.if`. */
import { indentationAt } from "../../../base/lines";
import { escapeSnippet, snippetToText } from "../../../base/source-change";
import type { TextRange } from "../../../base/text";
import { crateOf, stdItem } from "../../../names";
import type * as ast from "../../../syntax";
import { BOOL, type TyId, UNKNOWN, adtOf, iteratorItem, stripReferences } from "../../../types";
import { BLOCK } from "./keywords";
import { Nearness } from "../display/relevance";
import type { Request } from "../request";
import { importsFor } from "./snippets";

interface Template {
  readonly trigger: string;
  readonly body: string;
  readonly detail?: string;
  readonly imports?: readonly string[];
}

const RECEIVER = "${receiver}";

/** In these bodies `@` stands for the receiver. */
const templates = (bodies: Record<string, string>): Template[] =>
  Object.entries(bodies).map(([trigger, body]) => ({ trigger, body: body.replace("@", () => RECEIVER) }));

const OPERATORS = templates({ ref: "&@", refm: "&mut @", deref: "*@" });

const WRAPPERS = templates({
  box: "Box::new(@)",
  ok: "Ok(@)",
  err: "Err(@)",
  some: "Some(@)",
  dbg: "dbg!(@)",
  dbgr: "dbg!(&@)",
  call: "${1}(@)",
  unsafe: "unsafe { @ }",
});

const FORMATTING_MACROS = ["format", "panic", "println", "eprintln"];

/** The patterns for success and for failure. */
function outcomesOf({ db, scope }: Request, type: TyId): readonly [string, string] | undefined {
  const adt = adtOf(stripReferences(type));
  const is = (...path: string[]): boolean =>
    adt !== undefined && adt === stdItem(db, crateOf(scope.module), ["core", ...path]);
  if (is("option", "Option")) return ["Some", "None"];
  return is("result", "Result") ? ["Ok", "Err(${3:_})"] : undefined;
}

function controlFlow(request: Request, type: TyId, isStatement: boolean): Template[] {
  const outcomes = outcomesOf(request, type);
  const end = request.isFollowedBy(/^;/) ? "" : ";";
  const statements = isStatement ? templates({ let: `let $0 = @${end}`, letm: `let mut $0 = @${end}` }) : [];
  const common = [...statements, ...templates({ return: `return @${isStatement ? end : ""}` })];
  if (outcomes) {
    const [success, failure] = outcomes;
    const test = `let ${success}(\${1:_}) = @`;
    return [
      ...common,
      ...templates({
        if: `if ${test} ${BLOCK}`,
        while: `while ${test} ${BLOCK}`,
        match: `match @ {\n    ${success}(\${1:_}) => {$2},\n    ${failure} => {$0},\n}`,
      }),
      ...(isStatement ? templates({ lete: `${test} else ${BLOCK}${end}` }) : []),
    ];
  }
  const isCondition = type === BOOL || type === UNKNOWN;
  const isIterable = isStatement && type !== UNKNOWN && iteratorItem(request.db, request.scope, type) !== undefined;
  return [
    ...common,
    ...templates({ match: "match @ {\n    ${1:_} => {$0},\n}" }),
    ...(isCondition ? templates({ if: `if @ ${BLOCK}`, while: `while @ ${BLOCK}`, not: "!@" }) : []),
    ...(isIterable ? templates({ for: `for \${1:item} in @ ${BLOCK}` }) : []),
  ];
}

function customTemplates(request: Request): Template[] {
  return request.config.customSnippets.flatMap((snippet) => {
    const imports = snippet.isPostfix ? importsFor(request, snippet) : undefined;
    return imports ? [{ ...snippet, detail: snippet.description, imports }] : [];
  });
}

export function addPostfix(
  request: Request,
  access: ast.FieldExpr | ast.MethodCallExpr,
  type: TyId,
  receiver: TextRange,
): void {
  const { text, word } = request.typing;
  if (access.kind === "MethodCallExpr" && request.isFollowedBy(/^\(/)) return;
  // In `&items.dbg` the user means all of `&items`.
  let whole: ast.SyntaxNode = access;
  while (whole.parent?.kind === "RefExpr" || whole.parent?.kind === "PrefixExpr") whole = whole.parent;
  const operators = access.source.slice(whole.start, access.start);
  const wholeStart = text.endsWith(operators, receiver.start) ? receiver.start - operators.length : receiver.start;
  const isStatement = whole.parent?.kind === "ExprStmt" || whole.parent?.kind === "BlockExpr";

  const add = (start: number, { trigger, body, detail, imports }: Template): void => {
    const written = text.slice(start, receiver.end);
    // Editors indent each line of a snippet anew.
    const indentation = request.config.snippets ? indentationAt(text, start) : "";
    const inserted = escapeSnippet(written.replaceAll(`\n${indentation}`, "\n"));
    request.add({
      label: trigger,
      kind: "snippet",
      filter: trigger,
      snippet: body.replaceAll(RECEIVER, () => inserted),
      detail:
        detail ??
        snippetToText(
          body
            .replace(RECEIVER, "expr")
            .replace(/\{\n[^]*\}/, "{}")
            .replace("${1}", "function"),
        ),
      edits: [{ start, end: word.start, text: "" }],
      imports: imports?.length ? imports : undefined,
      score: trigger === request.typing.prefix ? Nearness.required : Nearness.snippet,
    });
  };
  const custom = customTemplates(request);
  const isString = access.receiver?.kind === "Literal" && access.receiver.literalKind === "string";
  const formats = isString ? templates(Object.fromEntries(FORMATTING_MACROS.map((name) => [name, `${name}!(@)`]))) : [];
  const isKept = ({ trigger }: Template): boolean => !custom.some((own) => own.trigger === trigger);
  for (const template of OPERATORS.filter(isKept)) add(receiver.start, template);
  const builtIn = [...controlFlow(request, type, isStatement), ...WRAPPERS, ...formats];
  for (const template of [...custom, ...builtIn.filter(isKept)]) add(wholeStart, template);
}
