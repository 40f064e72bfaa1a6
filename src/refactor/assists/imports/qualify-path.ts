import { findPath, itemData } from "../../../names";
import { beside, typeOfExpr } from "../../../semantics";
import { autoderef, implementsTrait, tyData } from "../../../types";
import { type EditBuilder, copied } from "../../edit";
import { importConfig } from "../../../ide/imports";
import type { AssistContext } from "../context";
import { type Offer, defineAssist } from "../define";
import { rangeInFile } from "../common/expanded";
import { type Candidate, type Unresolved, unresolvedAtCursor } from "./candidates";
import { writeAsFunctionCall } from "./qualify-method-call";

type Edit = (builder: EditBuilder) => void;

function qualifiedItem(ctx: AssistContext, { token }: Unresolved, trait: string): Edit | undefined {
  const segment = token.node.parent.parent;
  const [path, previous] = [segment?.parent, segment?.previousSibling];
  const type = path && previous && rangeInFile(ctx, token, { start: path.start, end: previous.end });
  return type && ((builder) => builder.replace(type, ["<", copied(ctx.text, type), ` as ${trait}>`]));
}

/** What the method call would have done to its receiver. */
function receiverPrefix(
  ctx: AssistContext,
  { token, scope }: Unresolved,
  { def, member }: Candidate,
): string | undefined {
  const { db } = ctx;
  const call = token.node.parent.parent;
  const type = call?.kind === "MethodCallExpr" && call.receiver && typeOfExpr(ctx.sema, beside(token, call.receiver));
  const data = member === undefined ? undefined : itemData(db, member);
  if (typeof type !== "number" || data?.kind !== "fn") return undefined;
  const self = data.params[0].type;
  const steps = autoderef(db, scope, type);
  const implementsIt = (index: number): boolean =>
    index < steps.length && implementsTrait(db, scope, steps[index], def);
  const derefs = steps.findIndex((_, index) => implementsIt(index));
  if (self.kind !== "reference") return derefs < 0 ? "&" : "*".repeat(derefs);
  const first = tyData(type);
  if (first.kind === "ref" && first.mutable === self.mutable && implementsIt(1)) return "";
  return derefs < 0 ? undefined : (self.mutable ? "&mut " : "&") + "*".repeat(derefs);
}

function editFor(ctx: AssistContext, found: Unresolved, candidate: Candidate, path: string): Edit | undefined {
  const { kind, token } = found;
  if (kind === "item") return qualifiedItem(ctx, found, path);
  const name = rangeInFile(ctx, token, token.node);
  if (kind === "name") return name && ((builder) => builder.replace(name, path));
  const call = ctx.nodeAtCursor("MethodCallExpr");
  const prefix = call?.nameRef?.start === name?.start ? receiverPrefix(ctx, found, candidate) : undefined;
  return call && prefix !== undefined ? (builder) => writeAsFunctionCall(builder, call, path, prefix) : undefined;
}

export const qualifyPath = defineAssist({
  id: "qualify_path",
  kind: "quickfix",
  doc: "Writes the full path of a name that is not found, or names the trait that a method or associated item comes from.",
  example: {
    before: "mod garden { pub struct Hose; }\nfn water(with: &Ho$0se) {}",
    after: "mod garden { pub struct Hose; }\nfn water(with: &garden::Hose) {}",
  },
  check: "syntax",
  offer(ctx) {
    const found = unresolvedAtCursor(ctx);
    if (!found) return undefined;
    const { kind, token, scope } = found;
    const isQualifier = token.node.parent.parent?.nextSibling?.kind === "PathSegment";
    const verb = kind === "method" ? "with cast as" : kind === "item" || isQualifier ? "with" : "as";
    return found.candidates.flatMap((candidate): Offer | [] => {
      const path = findPath(ctx.db, candidate.def, scope.module, importConfig(ctx.options.settings)) ?? candidate.path;
      const edit = editFor(ctx, found, candidate, path);
      return edit
        ? { label: `Qualify ${verb} \`${path}\``, group: `Qualify ${token.node.text}`, target: ctx.range, edit }
        : [];
    });
  },
});
