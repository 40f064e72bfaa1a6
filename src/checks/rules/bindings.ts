/** Finds the names that a pattern, a parameter list or a struct literal has twice, or binds where it may not. */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { BindingId, Body, BodySourceMap, PatId, Scope } from "../../names";
import { type BodyNode, subpatterns } from "../../types";
import { isCertainlyAbsent } from "../silence/certainty";
import { isSeenAsCompiled, isSurelyResolved } from "../silence/declarations";
import { type Part, type Report, type Site, namePart, quotedList } from "../report";
import { repeats } from "./items/duplicates";
import { nounOf, withArticle } from "./misfits";

/** Each variable with the first pattern that binds it. */
type Bound = Map<BindingId, PatId>;

class BindingChecker {
  constructor(
    private readonly db: Db,
    private readonly body: Body,
    private readonly map: BodySourceMap,
    private readonly scopeAt: (at: BodyNode) => Scope,
    private readonly reports: Report[],
  ) {}

  run(): void {
    const { exprs, pats, params, root } = this.body;
    const inner = new Set(pats.flatMap((pat) => subpatterns(pat)));
    const closures = exprs.flatMap((expr) => (expr.kind === "closure" ? [expr.params.map(({ pat }) => pat)] : []));
    const parameters = new Set([...params, ...closures.flat()]);
    for (const id of pats.keys() as Iterable<PatId>) if (!inner.has(id)) this.boundBy(id, parameters.has(id));
    if (exprs[root].kind !== "missing") this.parameters(params);
    for (const list of closures) this.parameters(list);
    exprs.forEach((expr, id) => {
      if (expr.kind === "record") this.hasRepeatedField(expr.fields, { expr: id as names.ExprId });
    });
  }

  private site(at: BodyNode): Site {
    return { owner: this.body.owner, at };
  }

  /** False where the name may be that of a constant which we cannot see. */
  private isSurelyVariable(binding: BindingId): boolean {
    const { name, patterns } = this.body.bindings[binding];
    return name !== "" && isCertainlyAbsent(this.db, this.scopeAt({ pat: patterns[0] }).module, undefined, name);
  }

  private reportTwice(binding: BindingId, first: PatId, again: PatId, isParameter: boolean): void {
    if (!this.isSurelyVariable(binding)) return;
    this.reports.push({
      id: "duplicate-binding",
      code: isParameter ? "E0415" : "E0416",
      message: `\`${this.body.bindings[binding].name}\` is bound more than once in this ${isParameter ? "parameter list" : "pattern"}`,
      site: this.site({ pat: again }),
      part: namePart,
      related: [{ at: this.site({ pat: first }), part: namePart, message: "first bound here" }],
    });
  }

  private parameters(params: readonly PatId[]): void {
    if (params.length < 2) return;
    const { pats, bindings } = this.body;
    const variablesIn = (id: PatId): BindingId[] => {
      const pat = pats[id];
      return [...(pat.kind === "binding" ? [pat.binding] : []), ...subpatterns(pat).flatMap(variablesIn)];
    };
    const all = [...new Set(params.flatMap(variablesIn))];
    if (repeats(all, (binding) => bindings[binding].name).length === 0) return;
    // The `x` that a macro writes is not the caller's `x`.
    const hygienic = (binding: BindingId): string => {
      const { name, patterns } = bindings[binding];
      const range = this.map.bindingNames.get(patterns[0]);
      return `${name} ${range && names.hygieneOf(this.db, range.source, range.start)?.expansion}`;
    };
    for (const [first, again] of repeats(all, hygienic))
      this.reportTwice(again, bindings[first].patterns[0], bindings[again].patterns[0], true);
  }

  private hasRepeatedField(fields: readonly { name: string }[], at: BodyNode): boolean {
    const repeated = repeats(fields, ({ name }) => name);
    const cfg = names.cfgOf(this.db, names.crateOf(this.body.owner));
    const fieldPart =
      (field: { name: string }): Part =>
      (node) => {
        const all = isKind(node, "RecordExpr", "RecordPat") ? (node.fieldList?.fields ?? []) : [];
        const written = all.filter((each) => names.isActive(each, cfg))[fields.indexOf(field)];
        return written && (written.nameRef ?? written.lastToken);
      };
    for (const [first, again] of repeated) {
      this.reports.push({
        id: "duplicate-field",
        code: "expr" in at ? "E0062" : "E0025",
        message: `the field \`${again.name}\` is named more than once`,
        site: this.site(at),
        part: fieldPart(again),
        related: [{ at: this.site(at), part: fieldPart(first), message: "first named here" }],
      });
    }
    return repeated.length > 0;
  }

  /** Undefined if a part of the pattern is unknown or at fault. */
  private boundBy(id: PatId, isParameter: boolean): Bound | undefined {
    const pat = this.body.pats[id];
    if (pat.kind === "missing") return undefined;
    const parts = subpatterns(pat).map((child) => this.boundBy(child, isParameter));
    if (pat.kind === "record" && this.hasRepeatedField(pat.fields, { pat: id })) return undefined;
    if (pat.kind === "binding") {
      if (this.shadowsItem(id, this.body.bindings[pat.binding].name)) return undefined;
      parts.unshift(new Map([[pat.binding, id]]));
    }
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (parts.length === 1) return parts[0];
    const all: Bound = new Map();
    for (const [binding, again] of parts.flatMap((part) => [...part])) {
      const first = all.get(binding);
      if (first === undefined) all.set(binding, again);
      else if (pat.kind !== "or") this.reportTwice(binding, first, again, isParameter);
    }
    if (pat.kind === "or") this.alternatives(pat.alternatives, parts, all);
    return all;
  }

  private alternatives(alternatives: readonly PatId[], parts: readonly Bound[], all: Bound): void {
    const at = parts.findIndex(({ size }) => size < all.size);
    const lacking = at < 0 ? [] : [...all].filter(([each]) => !parts[at].has(each) && this.isSurelyVariable(each));
    if (lacking.length === 0) return;
    const listed = quotedList(lacking.map(([binding]) => this.body.bindings[binding].name));
    this.reports.push({
      id: "inconsistent-bindings",
      message: `this alternative does not bind ${listed}, as another one does`,
      site: this.site({ pat: alternatives[at] }),
      related: [{ at: this.site({ pat: lacking[0][1] }), part: namePart, message: "bound here" }],
    });
  }

  private shadowsItem(id: PatId, name: string): boolean {
    const { db, body } = this;
    const scope = this.scopeAt({ pat: id });
    const def = names.lookupLexical(names.finishedWorld(db), scope.module, name, "value");
    if (def === undefined || names.kindOf(db, def) === "fn" || body.exprs[body.root].kind === "missing") return false;
    const data = names.itemData(db, def);
    const isTuple = "shape" in data && data.shape === "tuple";
    if (!isTuple && data.kind !== "static") return false;
    if (!isSeenAsCompiled(db, def) || !isSurelyResolved(db, scope, names.simplePath(name))) return false;
    this.reports.push({
      id: "binding-shadows-item",
      message: `\`${name}\` is ${withArticle(nounOf(db, def))}, so no variable can have that name`,
      site: this.site({ pat: id }),
      part: namePart,
      related: [{ at: def, part: namePart, message: `\`${name}\` is declared here` }],
    });
    return true;
  }
}

export function checkBindings(...args: ConstructorParameters<typeof BindingChecker>): void {
  new BindingChecker(...args).run();
}
