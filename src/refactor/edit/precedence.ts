/** Decides where an expression that is put in another's place needs parentheses. */
import { isKind } from "../../base/tags";
import { type Expr, type SyntaxNode, isExpr, parse } from "../../syntax";
import { type Fragment, type Piece, fragment, rust } from "./fragment";

/** Loosest first. */
// prettier-ignore
const LEVELS = [
  "jump", "= += -= *= /= %= &= |= ^= <<= >>=", "range", "||", "&&", "let", "== != < <= > >=",
  "|", "^", "&", "<< >>", "+ -", "* / %", "as", "prefix", "postfix",
].map((level) => level.split(" "));

const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator));

function precedenceOf(expr: Expr): number {
  switch (expr.kind) {
    case "BinExpr":
      return levelOf(expr.op ?? "=");
    case "ClosureExpr":
    case "ReturnExpr":
    case "BreakExpr":
    case "BecomeExpr":
    case "YieldExpr":
    case "YeetExpr":
      return levelOf("jump");
    case "RangeExpr":
      return levelOf("range");
    case "LetExpr":
      return levelOf("let");
    case "CastExpr":
      return levelOf("as");
    case "PrefixExpr":
    case "RefExpr":
      return levelOf("prefix");
    default:
      return levelOf("postfix");
  }
}

/** The loosest precedence that can stand where `place` stands. */
function requiredAt(place: SyntaxNode): number {
  const { parent } = place;
  switch (parent?.kind) {
    case "BinExpr": {
      const level = levelOf(parent.op ?? "=");
      const isAssignment = level === levelOf("=");
      if (isAssignment) return place === parent.lhs ? level + 1 : 0;
      return place === parent.lhs && level !== levelOf("==") ? level : level + 1;
    }
    case "RangeExpr":
      return levelOf("range") + 1;
    case "LetExpr":
      return levelOf("let") + 1;
    case "CastExpr":
      return levelOf("as");
    case "PrefixExpr":
    case "RefExpr":
      return levelOf("prefix");
    case "IndexExpr":
      return place === parent.base ? levelOf("postfix") : 0;
    case "MethodCallExpr":
    case "FieldExpr":
    case "CallExpr":
    case "TryExpr":
    case "AwaitExpr":
      return levelOf("postfix");
    case "LetStmt":
      return parent.letElse ? levelOf("&&") + 1 : 0;
    default:
      return 0;
  }
}

const BLOCK_LIKE = new Set<SyntaxNode["kind"]>([
  "BlockExpr",
  "IfExpr",
  "MatchExpr",
  "LoopExpr",
  "WhileExpr",
  "ForExpr",
]);

/** Whether it ends a statement by itself, without `;`. */
export function isBlockLike(expr: SyntaxNode): boolean {
  return BLOCK_LIKE.has(expr.kind) || (expr.kind === "MacroExpr" && expr.text.endsWith("}"));
}

/** The operands that no bracket separates from the expression's surroundings. */
function bareOperands(expr: SyntaxNode): SyntaxNode[] {
  if (expr.kind === "IndexExpr") return expr.base ? [expr.base] : [];
  const isEnclosed =
    isBlockLike(expr) || expr.kind === "ParenExpr" || expr.kind === "TupleExpr" || expr.kind === "ArrayExpr";
  return isEnclosed ? [] : expr.children.filter(isExpr);
}

function hasBareRecord(expr: SyntaxNode): boolean {
  return expr.kind === "RecordExpr" || bareOperands(expr).some(hasBareRecord);
}

function outermostBare(place: SyntaxNode): SyntaxNode {
  const { parent } = place;
  return parent && isExpr(parent) && bareOperands(parent).includes(place) ? outermostBare(parent) : place;
}

/** A `{` in the head of an `if`, `while`, `for` or `match` would start its block. */
function isInHead(place: SyntaxNode): boolean {
  const whole = outermostBare(place);
  const { parent } = whole;
  if (parent?.kind === "IfExpr" || parent?.kind === "WhileExpr") return parent.condition === whole;
  return (
    (parent?.kind === "MatchExpr" && parent.scrutinee === whole) ||
    (parent?.kind === "ForExpr" && parent.iterable === whole)
  );
}

/** Whether a block-like expression at the start of `expr` would be taken for a whole statement. */
function wouldEndStatement(expr: Expr, place: SyntaxNode): boolean {
  const whole = outermostBare(place);
  const holder = whole.parent?.kind;
  if (whole.start !== place.start || (holder !== "ExprStmt" && holder !== "BlockExpr" && holder !== "MatchArm"))
    return false;
  let first: SyntaxNode = expr;
  while (bareOperands(first)[0]?.start === first.start) first = bareOperands(first)[0];
  const follower = first === expr ? (whole === place ? undefined : place.parent) : first.parent;
  return (
    isBlockLike(first) &&
    follower !== undefined &&
    !isKind(follower, "MethodCallExpr", "FieldExpr", "TryExpr", "AwaitExpr")
  );
}

/** Whether `expr`, which may be from any tree, needs parentheses to stand where `place` does. */
export function needsParentheses(expr: Expr, place: SyntaxNode): boolean {
  const { parent } = place;
  if (parent?.kind === "TokenTree") return precedenceOf(expr) < levelOf("postfix");
  if (precedenceOf(expr) < requiredAt(place)) return true;
  if (parent?.kind === "CallExpr" && expr.kind === "FieldExpr") return true;
  if (parent?.kind === "LetStmt" && parent.letElse && expr.text.endsWith("}")) return true;
  if (expr.kind === "Literal" && expr.text.endsWith(".") && requiredAt(place) === levelOf("postfix")) return true;
  const next = place.lastToken?.nextNonTrivia?.text;
  const endsInCast = expr.lastToken?.parent
    .ancestors()
    .some((node) => node.kind === "CastExpr" && node.end === expr.end && node.start >= expr.start);
  if (endsInCast && (next === "<" || next === "<<")) return true;
  return (hasBareRecord(expr) && isInHead(place)) || wouldEndStatement(expr, place);
}

function parenthesizedIf(content: Piece, test: (expr: Expr) => boolean): Fragment {
  const whole = fragment(content);
  const { expr } = parse(whole.text, "expression");
  return expr && test(expr) ? rust`(${whole})` : whole;
}

/** `content`, in parentheses if it needs them to replace the expression `place`. */
export function fitted(content: Piece, place: SyntaxNode): Fragment {
  return parenthesizedIf(content, (expr) => needsParentheses(expr, place));
}

/**
 * `content`, in parentheses if it needs them in new code. `shape` is that code with `X` for the content, such as
 * `X.len()`, `!X`, `a && X` or `if X {}`.
 */
export function fittedInto(content: Piece, shape: string): Fragment {
  const place = parse(shape, "expression")
    .descendantsOfKind("PathExpr")
    .find((node) => node.text === "X");
  if (!place) throw new Error(`there is no X in \`${shape}\``);
  return fitted(content, place);
}
