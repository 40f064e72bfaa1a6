/** The places and phrases that the borrow checker's messages share. */
import type { Borrow, FreeLifetime, Keeper } from "../../../flow";
import type { Db } from "../../../inputs/db";
import { type Body, type DefId, type PatId, bodyOf } from "../../../names";
import type { BodyNode } from "../../../types";
import type { Part, Related, Site } from "../../report";
import { headPart } from "../bounds/parts";

/** The brace that ends a block or closure, or else the jump that leaves it. */
const endPart: Part = (node) => (node.lastToken?.text === "}" ? node.lastToken : headPart(node));

/** A parameter with its type. */
const paramPart: Part = (node) => (node.parent?.kind === "Param" ? node.parent : node);

export const quoted = (place: string | undefined): string => (place === undefined ? "this value" : `\`${place}\``);

export class Wording {
  readonly body: Body;

  constructor(
    readonly db: Db,
    readonly owner: DefId,
  ) {
    this.body = bodyOf(db, owner);
  }

  site(at: BodyNode): Site {
    return { owner: this.owner, at };
  }

  note(at: BodyNode, message: string, part: Part = headPart): Related {
    return { at: this.site(at), part, message };
  }

  ending(at: BodyNode, message: string): Related {
    return this.note(at, message, endPart);
  }

  paramName(pat: PatId): string | undefined {
    const written = this.body.pats[pat];
    return written.kind === "binding" ? this.body.bindings[written.binding].name : undefined;
  }

  holderKind({ closure }: Borrow): string {
    return closure !== undefined && this.body.exprs[closure].kind === "block" ? "async block" : "closure";
  }

  borrowed(loan: Borrow): Related {
    const how = loan.kind === "shared" ? "borrowed" : "mutably borrowed";
    return this.note(
      loan.at,
      loan.closure === undefined ? `${how} here` : `${how} here, by the ${this.holderKind(loan)}`,
    );
  }

  lifetime(lifetime: FreeLifetime): string {
    switch (lifetime.kind) {
      case "static":
        return "`'static`";
      case "named":
        return `\`${lifetime.name}\``;
      case "param": {
        const name = this.paramName(lifetime.pat);
        return name === undefined ? "a parameter's lifetime" : `the lifetime in \`${name}\``;
      }
      case "call":
        return "one call of the closure";
      case "outside":
        return "a lifetime outside the closure";
      case "hidden":
        return "the function's result";
      case "elsewhere":
        return "an elided lifetime";
    }
  }

  /** Where an elided lifetime comes from. */
  origin(lifetime: FreeLifetime): Related[] {
    if (lifetime.kind !== "param") return [];
    return [this.note({ pat: lifetime.pat }, "the caller chooses the lifetime that is elided here", paramPart)];
  }

  kept(keeper: Keeper | undefined): Related[] {
    if (!keeper) return [];
    if (keeper.kind === "lifetime") {
      const { cause, lifetime } = keeper;
      const what = cause.kind === "return" ? "returning this" : "this";
      return [
        this.note(cause.at, `${what} needs the borrow to last for ${this.lifetime(lifetime)}`),
        ...this.origin(lifetime),
      ];
    }
    const { kind, at, holder, isInNextRound } = keeper;
    if (kind === "use")
      return [this.note(at, `used later here${isInNextRound ? ", in the next round of the loop" : ""}`)];
    const what = holder === undefined ? "a temporary" : `\`${holder}\``;
    return [this.ending(at, `${what} is dropped later, and its destructor may use the borrow`)];
  }
}
