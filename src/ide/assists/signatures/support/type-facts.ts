/** What must be known of a type before it is written down, or before its values are dropped at another time. */
import { destructorOf } from "../../../../flow/type-facts";
import type { Db } from "../../../../inputs/db";
import { type DefId, crateOf, itemData, kindOf, membersOf, nameOf } from "../../../../names";
import type * as ast from "../../../../syntax";
import { NEVER, type TyId, fieldTypes, genericsOf, hasUnknown, rawTy, someType, substitute } from "../../../../types";
import type { AssistContext } from "../../context";

function lifetimeParamCount(db: Db, def: DefId): number {
  const data = itemData(db, def);
  return "generics" in data ? data.generics.params.filter(({ kind }) => kind === "lifetime").length : 0;
}

/** How many lifetimes are elided when the type is written without any. */
export function lifetimeCount(db: Db, type: TyId): number {
  const { kind, def, args } = rawTy(type);
  const own = kind === "ref" ? 1 : kind === "adt" || kind === "traitRef" ? lifetimeParamCount(db, def) : 0;
  return args.reduce<number>((sum, arg) => sum + lifetimeCount(db, arg), own);
}

/** Types carry no lifetimes here, so one can only be written where leaving them out cannot change what it means. */
function survivesElision(db: Db, type: TyId, whole: TyId): boolean {
  const { kind, def, index, args } = rawTy(type);
  switch (kind) {
    case "fnDef":
    case "opaque":
      return false;
    case "param":
      return genericsOf(db, def).params[index]?.kind !== "impl";
    case "fnPointer":
    case "dyn":
      return lifetimeCount(db, type) === 0;
    case "ref": {
      // `&dyn Trait` gives up `'static`, which only a coercion at the top can do, and which downcasting needs.
      const pointee = rawTy(args[0]);
      return pointee.kind !== "dyn" || (type === whole && nameOf(db, rawTy(pointee.args[0]).def) !== "Error");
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

/** Their destructors free memory and drop what they hold, and do nothing else. */
const PLAIN_CONTAINERS =
  /^(Box|Vec|VecDeque|LinkedList|BTreeMap|BTreeSet|HashMap|HashSet|IntoIter|String|CString|OsString|PathBuf|Rc|Arc|Weak)$/;

/** Whether a program could tell when a value of the type is dropped. */
export function hasVisibleDrop(db: Db, type: TyId, seen = new Set<TyId>()): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  const { kind, def, args } = rawTy(type);
  const someOf = (parts: readonly TyId[]): boolean =>
    seen.size > 200 || parts.some((part) => hasVisibleDrop(db, part, seen));
  if (kind === "tuple" || kind === "array" || kind === "slice") return someOf(args);
  if (kind !== "adt")
    return ["unknown", "param", "projection", "opaque", "dyn", "closure", "asyncBlock"].includes(kind);
  if (db.crate(crateOf(def)).origin === "std" && PLAIN_CONTAINERS.test(nameOf(db, def))) return someOf(args);
  if (destructorOf(db, def) !== undefined) return true;
  const shapes = kindOf(db, def) === "enum" ? membersOf(db, def).ids : [def];
  return someOf(shapes.flatMap((shape) => fieldTypes(db, shape).map((field) => substitute(field, args))));
}
