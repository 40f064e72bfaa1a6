/** What must be known of a type before it is written down, or before its values are dropped at another time. */
import { needsDrop } from "../../../../flow";
import type { Db } from "../../../../inputs/db";
import type * as ast from "../../../../syntax";
import { Has, NEVER, type TyId, genericsOf, has, hasUnknown, someType, tyData } from "../../../../types";
import { lifetimePositions } from "../../../../types/regions";
import { isErrorObject } from "../../common/type-shapes";
import type { AssistContext } from "../../context";
import { hasNoticeableDrop } from "../../common/motion/values";

/** Types carry no lifetimes here, so one can only be written where leaving them out cannot change what it means. */
function survivesElision(db: Db, type: TyId, whole: TyId): boolean {
  const data = tyData(type);
  switch (data.kind) {
    case "fnDef":
    case "opaque":
      return false;
    case "param":
      return genericsOf(db, data.def).params[data.index]?.kind !== "impl";
    case "fnPointer":
    case "dyn":
      return !someType(type, (part) => lifetimePositions(db, part) > 0);
    case "ref": {
      // `&dyn Trait` gives up `'static`, which only a coercion at the top can do, and which downcasting needs.
      const [pointee] = data.args;
      return tyData(pointee).kind !== "dyn" || (type === whole && !isErrorObject(db, pointee));
    }
    default:
      return type !== NEVER;
  }
}

/** The text that gives exactly this type as an annotation at `place`, if there is one. */
export function annotationFor(ctx: AssistContext, type: TyId, place: ast.SyntaxNode): string | undefined {
  if (hasUnknown(type) || someType(type, (part) => !survivesElision(ctx.db, part, type))) return undefined;
  return ctx.typeText(type, place);
}

/** Whether a program could tell when a value is dropped, whatever the generic and hidden types in it stand for. */
export function mayHaveNoticeableDrop(db: Db, type: TyId): boolean {
  const isOpen = has(type, Has.unknown | Has.param | Has.opaque | Has.dyn);
  return hasNoticeableDrop(db, type) || (isOpen && needsDrop(db, type) !== false);
}
