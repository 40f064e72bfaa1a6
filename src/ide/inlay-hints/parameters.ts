/** Hints that name the parameter which an argument fills, unless the code already says it. */
import { nameOf } from "../../names";
import { targetOfItem } from "../../semantics";
import type * as ast from "../../syntax";
import { type Callee, calleeOf } from "../describe/callee";
import { genericTargetOf } from "../describe/generic-arguments";
import type { Hints, LabelPart } from "./hint";

/** The only parameter of a function says nothing when it has one of these names. */
const BLAND_NAMES = /^(.|value|other|rhs|predicate|pat|msg|op)$/;
/** These hand on their receiver, whose name is the one that matters. */
const CONVERSIONS = /^(clone|into|as_ref|as_mut|to_owned)$/;

/** The names in an argument that tell what it is. */
function namesIn(expr: ast.Expr | undefined): string[] {
  switch (expr?.kind) {
    case "PathExpr":
    case "RecordExpr":
      return expr.path?.segments.slice(-2).map(({ nameRef }) => nameRef?.ident ?? "") ?? [];
    case "MethodCallExpr":
      return CONVERSIONS.test(expr.nameRef?.ident ?? "") ? namesIn(expr.receiver) : [expr.nameRef?.ident ?? ""];
    case "FieldExpr":
      return [expr.nameRef?.ident ?? ""];
    case "CallExpr":
      return namesIn(expr.callee);
    case "MacroExpr":
      return [expr.macroCall?.path?.segments.at(-1)?.text ?? ""];
    case "RefExpr":
    case "PrefixExpr":
    case "CastExpr":
    case "TryExpr":
    case "AwaitExpr":
    case "ParenExpr":
    case "GroupExpr":
      return namesIn(expr.expr);
    default:
      return [];
  }
}

/** Whether `name` is the parameter's name, or starts or ends with it as a word. */
function echoes(name: string, parameter: string): boolean {
  const words = `_${name.replace(/([a-z\d])([A-Z])/g, "$1_$2").replace(/^_+|_+$/g, "")}_`.toLowerCase();
  const word = `_${parameter.toLowerCase()}_`;
  return words.startsWith(word) || words.endsWith(word);
}

function isObvious(hints: Hints, callee: Callee, name: string, argument: ast.Expr): boolean {
  const parameter = name.replace(/^_+|_+$/g, "");
  if (parameter === "" || parameter === "self") return true;
  if (callee.params.length - callee.receivers === 1) {
    if (BLAND_NAMES.test(parameter)) return true;
    if (callee.def !== undefined && echoes(nameOf(hints.db, callee.def), parameter)) return true;
  }
  return namesIn(argument).some((written) => echoes(written, parameter));
}

function nameArgument(hints: Hints, offset: number, name: LabelPart): void {
  const label = hints.options.renderColons ? [name, { text: ":" }] : [name];
  hints.add({ offset, kind: "parameter", label, padding: "right" });
}

export function hintArguments(hints: Hints, call: ast.CallExpr | ast.MethodCallExpr): void {
  const { options } = hints;
  const { argList } = call;
  if (!options.parameters || !argList || (argList.args.length === 0 && !options.missingArguments)) return;
  const list = hints.written(argList);
  const callee = list && calleeOf(hints.sema, hints.at(call));
  if (!list || !callee) return;
  const target = options.detailed && callee.def !== undefined ? targetOfItem(hints.db, callee.def) : undefined;
  argList.args.forEach((argument, index) => {
    const name = callee.names[index + callee.receivers];
    const range = name !== undefined && !isObvious(hints, callee, name, argument) && hints.written(argument);
    if (range) nameArgument(hints, range.start, { text: name.replace(/^_+/, ""), target });
  });
  const missing = options.missingArguments ? callee.names[argList.args.length + callee.receivers] : undefined;
  if (missing !== undefined && argList.text.endsWith(")")) nameArgument(hints, list.end - 1, { text: missing, target });
}

export function hintGenericArguments(hints: Hints, list: ast.GenericArgList): void {
  const wanted = hints.options.genericParameters;
  // A lone capital word may be a constant that parses as a type.
  const mayBeConst = (arg: ast.GenericArg): boolean => arg.kind === "ConstArg" || /^[A-Z\d_]{2,}$/.test(arg.text);
  if (!wanted.type && !wanted.lifetime && !(wanted.const && list.args.some(mayBeConst))) return;
  const target = hints.written(list) && genericTargetOf(hints.sema, hints.at(list));
  if (!target) return;
  list.args.forEach((argument, index) => {
    const param = argument.kind === "AssocTypeArg" ? undefined : target.params[index + target.skipped];
    const range = param && wanted[param.kind] && !echoes(argument.text, param.name) && hints.written(argument);
    if (range) nameArgument(hints, range.start, { text: param.name });
  });
}
