/** Walks all of one live crate, expanding every macro call, and notes those that fail. */
import type { FilePosition } from "../../base/text";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, Expansions, Problem, SourceId } from "../../names";
import { type SkipListener, orSkip, subjectOfItem } from "../../semantics";
import { syntaxErrors } from "../../syntax";

export interface MacroFailure extends FilePosition {
  readonly message: string;
}

export interface MacroTally {
  /** Derives, attribute macros and calls made by other macros included. */
  calls: number;
  readonly failures: MacroFailure[];
}

export class CrateSurvey {
  readonly itemMacros: MacroTally = { calls: 0, failures: [] };
  readonly bodyMacros: MacroTally = { calls: 0, failures: [] };
  /** Functions, constants and statics. Those inside other bodies are added by `lowerBodies`. */
  readonly bodies: DefId[] = [];
  /** The bodies that could not be lowered. */
  readonly skipped = new Set<DefId>();
  readonly expansions: SourceId[] = [];
  items = 0;
  private readonly seen = new Set<SourceId | string>();
  private readonly unchecked: (readonly [SourceId, MacroTally])[] = [];

  constructor(
    readonly db: Db,
    readonly crate: CrateId,
    /** Without it, a body that cannot be lowered ends the survey. */
    private readonly onSkip?: SkipListener,
  ) {}

  resolveItems(): void {
    this.region(names.rootModule(this.crate), this.itemMacros);
  }

  lowerBodies(): void {
    // The list grows while it is walked.
    for (const def of this.bodies) {
      const isLowered = orSkip(
        this.onSkip,
        () => subjectOfItem(this.db, def),
        () => this.lowerBody(def),
      );
      if (!isLowered) this.skipped.add(def);
    }
  }

  private lowerBody(def: DefId): true {
    const { map } = names.bodyWithMap(this.db, def);
    this.note(map, this.bodyMacros);
    for (const block of map.blocks) this.region(block, this.bodyMacros);
    return true;
  }

  /** An expansion also fails if its text does not parse. */
  checkExpansions(): void {
    const { db } = this;
    for (const [id, tally] of this.unchecked.splice(0)) {
      const source = names.sourceOf(db, id);
      if (source.kind !== "expansion" || source.parent === undefined) continue;
      let message = names.expansionOf(db, id).error;
      if (message === undefined) {
        const root = names.syntaxOf(db, id);
        const [error] = syntaxErrors(root, 2015);
        const context = error && root.source.slice(Math.max(0, error.start - 30), error.end + 30).replace(/\s+/g, " ");
        message = error && `its expansion has a syntax error: ${error.message}, near ${JSON.stringify(context)}`;
      }
      if (message === undefined) continue;
      this.fail(tally, source.parent, source.key, `\`${names.nameOf(db, source.macro)}\`: ${message}`);
    }
  }

  private region(root: DefId, tally: MacroTally): void {
    const map = names.defMapOf(this.db, root);
    this.note({ ...map, problems: names.problemsIn(this.db, map) }, tally);
    for (const def of map.defs) this.item(def, tally);
  }

  private item(def: DefId, tally: MacroTally): void {
    const { db } = this;
    this.items++;
    if (names.canHaveBody(db, def)) this.bodies.push(def);
    for (const call of names.typeMacrosIn(names.itemData(db, def))) {
      tally.calls++;
      if (names.expandTypeMacro(db, names.scopeOf(db, def), call) !== names.MISSING_TYPE) continue;
      this.fail(tally, names.addressOf(db, def).source, call.key, "the macro gives no type");
    }
    if (!names.hasMembers(db, def)) return;
    const collected = names.collectMembers(db, def);
    this.note(collected, tally);
    for (const member of collected.members.ids) this.item(member, tally);
  }

  /** A statement macro is met twice: by its body, and by the scope of its block. */
  private note({ expansions, problems }: Expansions, tally: MacroTally): void {
    for (const id of expansions) {
      if (!this.isNew(id)) continue;
      tally.calls++;
      this.expansions.push(id);
      this.unchecked.push([id, tally]);
    }
    for (const problem of problems) {
      const message = this.describe(problem);
      if (message === undefined || !this.isNew(`${problem.source} ${problem.key} ${message}`)) continue;
      tally.calls++;
      this.fail(tally, problem.source, problem.key, message);
    }
  }

  private isNew(identity: SourceId | string): boolean {
    return this.seen.size < this.seen.add(identity).size;
  }

  private describe(problem: Problem): string | undefined {
    switch (problem.kind) {
      case "macroLimit":
        return problem.message;
      case "unresolvedInclude":
        return "cannot read the included file";
      case "unresolvedMacro": {
        const span = names.spanOf(this.db, problem.source, problem.key);
        const call = names.sourceText(this.db, problem.source).slice(span?.start, span?.focusStart);
        return `cannot find macro \`${/[^\s\]]*\s*!\s*$/.exec(call)?.[0].trim()}\``;
      }
      case "unresolvedAttribute": {
        const attribute = names.entryOf(this.db, problem.source, problem.key)?.macroAttrs[problem.index];
        return `cannot find ${attribute?.derive ? "derive" : "attribute"} \`${attribute?.path.join("::")}\``;
      }
      default:
        return undefined;
    }
  }

  /** Blames the outermost call that is written in a file. */
  private fail(tally: MacroTally, id: SourceId, key: string, message: string): void {
    const { db } = this;
    let offset = names.spanOf(db, id, key)?.start ?? 0;
    let source = names.sourceOf(db, id);
    for (; source.kind !== "file" && source.parent !== undefined; source = names.sourceOf(db, source.parent)) {
      offset = (source.kind === "body" ? offset : 0) + (names.spanOf(db, source.parent, source.key)?.start ?? 0);
    }
    tally.failures.push({ file: names.fileOf(db, id), offset, message });
  }
}
