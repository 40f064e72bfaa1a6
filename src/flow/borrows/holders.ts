/** How a loan passes from the local that holds it to others. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type TyId, fnDefOf, tyData } from "../../types";
import {
  type Flow,
  type Instruction,
  type LocalId,
  type Place,
  type Rvalue,
  isBehindPointer,
  typeOfPlace,
} from "../graph/model";
import { canHoldLoan, isAnonymous, paramFlows } from "./lifetimes";

/** The local is the reference that was lent, has it somewhere inside, or has a closure inside that captured it. */
export type Hold = "outer" | "inner" | "captured";

export interface Holder {
  readonly local: LocalId;
  readonly hold: Hold;
}

type Assignment = Instruction & { readonly kind: "assign" };

export class Holders {
  /** For a temporary made by `&mut place`, the local at the root of that place. */
  private readonly lenders = new Map<LocalId, LocalId>();

  constructor(
    private readonly db: Db,
    private readonly flow: Flow,
  ) {
    for (const { instructions } of flow.graphs.flatMap((graph) => graph.blocks)) {
      for (const each of instructions) {
        if (each.kind !== "assign" || each.value.kind !== "borrow" || each.place.local < flow.body.bindings.length)
          continue;
        const { local } = each.value.place;
        this.lenders.set(each.place.local, this.lenders.get(local) ?? local);
      }
    }
  }

  /** Who holds the loan after an instruction that uses `source`, a place in a local that holds it. */
  next({ place, value }: Assignment, source: Place, hold: Hold): Holder[] {
    const found: Holder[] = [];
    const add = (target: Place, how: Hold): void => {
      const ty = typeOfPlace(this.flow.locals, target);
      if (how === "captured" ? !isAnonymous(ty) : !canHoldLoan(this.db, ty)) return;
      const isReference = target.path.length === 0 && tyData(ty).kind === "ref";
      found.push({ local: target.local, hold: how === "outer" && !isReference ? "inner" : how });
    };
    if (value.kind === "call") this.throughCall(place, value, source, hold, add);
    else for (const how of this.holdsOfValue(value, source, hold)) add(place, how);
    return found;
  }

  private holdsOfValue(value: Rvalue, source: Place, hold: Hold): Hold[] {
    const { path } = source;
    const holdsInside = canHoldLoan(this.db, typeOfPlace(this.flow.locals, source));
    if (value.kind === "borrow") {
      const inside: Hold[] = holdsInside ? [hold === "captured" ? hold : "inner"] : [];
      if (value.raw) return [];
      if (!isBehindPointer(path) || hold === "captured") return inside;
      const isReference = tyData(this.flow.locals[source.local].ty).kind === "ref";
      const deeper = path.slice(isReference ? 1 : 0);
      if (hold === "inner") return isBehindPointer(deeper) ? [...inside, "outer"] : inside;
      // What a shared reference points to outlives whatever led to that reference.
      return deeper.some((step) => step.kind === "deref" && isOneOf(step.pointer, "shared", "raw")) ? [] : ["outer"];
    }
    if ("place" in value || !holdsInside || (hold === "outer" && path.length > 0)) return [];
    if (value.kind === "closure") return ["captured"];
    if (hold === "captured") return [hold];
    if (value.kind !== "use" && value.kind !== "cast" && value.kind !== "unsize") return ["inner"];
    return path.length === 0 ? [hold] : this.anywhereIn(typeOfPlace(this.flow.locals, source));
  }

  private anywhereIn(ty: TyId): Hold[] {
    const { kind, args } = tyData(ty);
    return kind === "ref" && canHoldLoan(this.db, args[0]) ? ["outer", "inner"] : ["outer"];
  }

  private throughCall(
    result: Place,
    { operands: [callee, ...args] }: Rvalue & { readonly kind: "call" },
    source: Place,
    hold: Hold,
    add: (target: Place, how: Hold) => void,
  ): void {
    const position = args.findIndex((arg) => arg.kind !== "constant" && arg.place === source);
    const fn = callee.kind === "constant" ? fnDefOf(callee.ty) : undefined;
    const flow = fn === undefined ? undefined : paramFlows(this.db, fn)[position];
    if (position < 0) return;
    if (!flow || (hold === "outer" ? flow.outer : flow.inner)) {
      const isReference = tyData(typeOfPlace(this.flow.locals, source)).kind === "ref";
      if (hold === "captured" || (hold === "outer" && isReference)) add(result, hold);
      else for (const how of this.anywhereIn(typeOfPlace(this.flow.locals, result))) add(result, how);
    }
    for (const other of flow?.storedIn ?? []) {
      const target = args[other];
      if (target === undefined || target.kind === "constant") continue;
      const lender = this.lenders.get(target.place.local);
      const pointee = tyData(typeOfPlace(this.flow.locals, target.place)).args[0];
      if (lender === undefined || pointee === undefined || !canHoldLoan(this.db, pointee)) continue;
      add({ local: lender, path: [] }, hold === "outer" ? "inner" : hold);
    }
  }
}
