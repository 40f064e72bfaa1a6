/** Checks the code of one function or constant. */
import { childExprs } from "../../flow";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { Body, BodySourceMap, DefId, ExprId, PatId, Scope } from "../../names";
import { type BodyNode, NEVER, inferBody, subpatterns } from "../../types";
import { DIAGNOSTICS, type DiagnosticId } from "../catalogue";
import { isUnderFailedAttribute } from "../silence/certainty";
import type { Part, Report } from "../report";
import { checkAmbiguities } from "./bounds/ambiguity";
import { checkBounds } from "./bounds/in-bodies";
import { checkBindings } from "./bindings";
import { checkCasts } from "./casts";
import { checkConstantInType } from "./const-calls";
import { checkFlow } from "./flow-errors";
import { checkCalledArguments } from "./generic-args";
import { checkUpdates } from "./hidden-fields";
import { strayJump } from "./jumps";
import { checkBodyLifetimes } from "./lifetimes/undeclared";
import { checkExpansions } from "./macro-calls";
import { notConstant } from "./misfits";
import { checkDiscardedValues } from "./must-use";
import { checkVariableNames } from "./naming";
import { PathChecker } from "./paths";
import { checkMemberUses } from "./item-uses";
import { checkTypes } from "./type-errors";

/** Only where the `if` is a statement or a block's tail can its `else` go without a value being lost. */
const needlessElse: Part = (node) => {
  if (node.kind !== "IfExpr") return undefined;
  const { parent } = node;
  const isTail = parent?.kind === "BlockExpr" && parent.tailExpr === node;
  return isTail || parent?.kind === "ExprStmt" ? node.token("else") : undefined;
};

/** After one of these, inference has had to guess what was meant. */
const MISLEADING = new Set<Report["id"]>([
  "binding-shadows-item",
  "duplicate-binding",
  "dyn-incompatible",
  "inconsistent-bindings",
  "incorrect-generics-len",
  "incorrect-generics-order",
  "invalid-trait-object",
  "misplaced-generic-args",
  "misplaced-impl-trait",
  "placeholder-in-signature",
]);

const PATTERN_ROLES = { record: "record", path: "unitPattern", tupleStruct: "tuplePattern" } as const;

/** Walks the expressions with their scopes, for the checks that need no types. */
class CodeChecker {
  private readonly paths: PathChecker;
  /** The module or block of each pattern. */
  readonly patModules = new Map<PatId, DefId>();

  constructor(
    private readonly db: Db,
    private readonly body: Body,
    private readonly map: BodySourceMap,
    private readonly reports: Report[],
    hasFailedMacro: boolean,
  ) {
    const { owner, root } = body;
    this.paths = new PathChecker(db, names.scopeOf(db, owner), { owner, at: { expr: root } }, reports);
    this.paths.doubtsLoneNames = hasFailedMacro;
  }

  run(): void {
    const { body } = this;
    const data = names.itemData(this.db, body.owner);
    for (const param of body.params) this.pat(param, names.moduleOf(this.db, body.owner));
    // A long chain of operators or calls is too deep to recurse into.
    const pending: [ExprId, boolean][] = [[body.root, data.kind === "fn" && data.async === true]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [id, outerIsAsync] = next;
      const expr = body.exprs[id];
      const isAsync =
        expr.kind === "closure" ? expr.async : (expr.kind === "block" && expr.flavor === "async") || outerIsAsync;
      this.expr(id, isAsync);
      for (const child of childExprs(expr)) pending.push([child, isAsync]);
    }
  }

  private at(at: BodyNode, module: DefId): PathChecker {
    const { paths, body } = this;
    paths.site = { owner: body.owner, at };
    if (paths.scope.module !== module) paths.scope = { module, owner: body.owner };
    return paths;
  }

  private report(id: ExprId, details: Omit<Report, "site">): void {
    this.reports.push({ ...details, site: { owner: this.body.owner, at: { expr: id } } });
  }

  private pat(id: PatId, module: DefId): void {
    const pat = this.body.pats[id];
    this.patModules.set(id, module);
    if ("path" in pat) this.at({ pat: id }, module).path(pat.path, PATTERN_ROLES[pat.kind]);
    if (pat.kind === "range") for (const end of [pat.start, pat.end]) if (end !== undefined) this.expr(end, false);
    for (const child of subpatterns(pat)) this.pat(child, module);
  }

  private expr(id: ExprId, isAsync: boolean): void {
    const expr = this.body.exprs[id];
    const { module, locals } = this.map.exprs[id];
    const here = (): PathChecker => this.at({ expr: id }, module);
    this.paths.locals = locals;
    switch (expr.kind) {
      case "path":
        return here().path(expr.path, "value");
      case "record":
        return here().path(expr.path, "record");
      case "cast":
        return here().type(expr.type);
      case "repeat": {
        const count = this.body.exprs[expr.count];
        return count.kind === "local"
          ? this.report(expr.count, notConstant(this.body.bindings[count.binding].name))
          : checkConstantInType(this.db, here().scope, expr.length, this.paths.site, this.reports);
      }
      case "methodCall":
        return expr.generics && here().args(expr.generics);
      case "closure":
        for (const { type } of expr.params) here().type(type);
        here().type(expr.returns);
        return expr.params.forEach(({ pat }) => this.pat(pat, module));
      case "let":
      case "for":
        return this.pat(expr.pat, module);
      case "match":
        return expr.arms.forEach(({ pat }) => this.pat(pat, module));
      case "block":
        for (const statement of expr.statements) {
          if (statement.kind !== "let") continue;
          this.at({ pat: statement.pat }, expr.module ?? module).type(statement.type);
          this.pat(statement.pat, expr.module ?? module);
        }
        return;
      case "await": {
        const message = "`await` is only allowed in `async` functions and blocks";
        if (!isAsync) this.report(id, { id: "await-outside-of-async", message, part: (node) => node.lastToken });
        return;
      }
      case "break":
      case "continue":
        if (expr.target === undefined) this.report(id, strayJump(this.db, expr.kind, this.map.exprs[id]));
        return;
      case "if":
        if (expr.else === undefined || !this.diverges(expr.then)) return;
        return this.report(id, {
          id: "remove-unnecessary-else",
          message: "this `else` is needless",
          part: needlessElse,
        });
    }
  }

  private diverges(id: ExprId): boolean {
    const block = this.body.exprs[id];
    if (block.kind !== "block") return false;
    const last = block.statements.at(-1);
    const end = block.tail ?? (last?.kind === "expr" ? last.expr : undefined);
    return end !== undefined && inferBody(this.db, this.body.owner).exprTypes[end] === NEVER;
  }
}

/** Whether the body uses an item whose real signature we do not know. */
export function usesUnexpandedItem(db: Db, owner: DefId): boolean {
  const { callees, exprPaths, patPaths } = inferBody(db, owner);
  const defs = new Set([...callees.values(), ...exprPaths.values(), ...patPaths.values()].map(({ def }) => def));
  return [...defs].some((def) => isUnderFailedAttribute(db, def));
}

function hasFailedMacroIn(db: Db, { problems, expansions }: BodySourceMap): boolean {
  return problems.length > 0 || expansions.some((id) => names.expansionOutcome(db, id).failed);
}

/** Only for the types that the user gave to a derive. */
export function checkDerivedBody(db: Db, owner: DefId, reports: Report[]): void {
  const { body, map } = names.bodyWithMap(db, owner);
  if (body.exprs[body.root].kind === "missing" || hasFailedMacroIn(db, map)) return;
  const scopeAt = (at: BodyNode): Scope => ({ module: map.exprs["expr" in at ? at.expr : body.root].module, owner });
  const typed: Report[] = [];
  checkTypes(db, body, scopeAt, typed);
  checkBounds(db, body, scopeAt, typed);
  const shown = typed.filter(({ id, unmet }) => unmet !== undefined || id === "type-mismatch");
  if (shown.length > 0 && !usesUnexpandedItem(db, owner)) reports.push(...shown);
}

const RESTS_ON_TYPES = new Set<DiagnosticId>([
  "need-mut",
  "unused-mut",
  "read-only",
  "moved-out-of-ref",
  "cannot-move-out",
  "use-after-move",
]);

/** The compiler checks borrows in spite of these. */
const BESIDE_BORROWS = new Set<DiagnosticId>([...RESTS_ON_TYPES, "use-before-init", "missing-unsafe", "unstable-item"]);

/** Gives whether the body is sound enough for its borrows to be checked. */
export function checkBody(db: Db, owner: DefId, reports: Report[]): boolean {
  const { body, map } = names.bodyWithMap(db, owner);
  if (body.exprs[body.root].kind === "missing" && map.expansions.length + map.problems.length === 0) return false;
  const hasHole = [body.exprs, body.pats].some((parts) => parts.some(({ kind }) => kind === "missing"));
  checkExpansions(db, map, !hasHole, reports);
  const hasFailedMacro = hasFailedMacroIn(db, map);
  const code = new CodeChecker(db, body, map, reports, hasFailedMacro);
  code.run();
  checkBodyLifetimes(db, body, map, reports);

  const scopeAt = (at: BodyNode): Scope => ({
    module: "expr" in at ? map.exprs[at.expr].module : (code.patModules.get(at.pat) ?? names.moduleOf(db, owner)),
    owner,
  });
  checkBindings(db, body, map, scopeAt, reports);
  checkCalledArguments(db, body, scopeAt, reports);
  checkUpdates(db, body, scopeAt, reports);
  if (reports.some(({ id }) => MISLEADING.has(id))) return false;
  checkVariableNames(db, body, reports);
  const typed: Report[] = [];
  checkTypes(db, body, scopeAt, typed);
  checkCasts(db, body, scopeAt, typed);
  // Whatever takes the value of such a cast would fail to be `Sized` too.
  if (!typed.some(({ id }) => id === "cast-to-unsized")) checkBounds(db, body, scopeAt, typed);
  if (!hasFailedMacro) checkAmbiguities(db, body, scopeAt, typed);
  checkMemberUses(db, body, scopeAt, typed);
  checkDiscardedValues(db, body, map, typed);
  // A macro that failed may have used, changed or replaced any variable.
  if (!hasFailedMacro) checkFlow(db, body, map, typed);
  // In `count += 1` on a `&mut u8`, the operator is wrong, and `count` needs no `mut`.
  const shown = typed.some(({ id, unmet }) => unmet || id === "invalid-cast")
    ? typed.filter(({ id }) => !RESTS_ON_TYPES.has(id))
    : typed;
  if (shown.length > 0 && !usesUnexpandedItem(db, owner)) reports.push(...shown);
  const isWrong = ({ id }: Report): boolean => DIAGNOSTICS[id].severity === "error" && !BESIDE_BORROWS.has(id);
  return !hasFailedMacro && !reports.some(isWrong);
}
