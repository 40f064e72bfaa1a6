/** What the generators share that declare something from the way it is used. */
import type { FilePath } from "../../../../base/text";
import { type DefId, crateOf, moduleOf, sourceOf } from "../../../../names";
import { type Located, declarationOf, scopeAt, typeLoweringAt } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import {
  type TyId,
  Has,
  UNIT,
  UNKNOWN,
  adtOf,
  genericsOf,
  has,
  lowerTypePath,
  mapChildren,
  normalize,
  tyData,
} from "../../../../types";
import { type Fragment, fragment, tabStop } from "../../../edit";
import type { AssistContext } from "../../context";
import { type TypeStyle, writeType } from "../../common/motion/type-writer";

/** An item that is written directly in a file of the workspace. */
export function editableDeclaration(
  { db, sema }: AssistContext,
  def: DefId,
): { node: ast.Item | ast.Variant; file: FilePath; module: DefId } | undefined {
  const found = db.crate(crateOf(def)).readOnly ? undefined : declarationOf(sema, def);
  const source = found && sourceOf(db, found.source);
  return found && source?.kind === "file"
    ? { node: found.node, file: source.file, module: moduleOf(db, def) }
    : undefined;
}

/** The struct, enum or union before the last segment of a path. */
export function qualifierType({ db, sema }: AssistContext, path: Located<ast.Path>): TyId | undefined {
  const count = path.node.segments.length - 1;
  if (count < 1) return undefined;
  const scope = scopeAt(sema, path);
  const type = normalize(db, scope, lowerTypePath(db, scope, typeLoweringAt(sema, path).path(path.node, count)));
  return tyData(type).kind === "adt" ? type : undefined;
}

/**
 * `type` as the declaration of `owner` would spell it: the caller's parameters among its arguments become its own.
 * With `isClosed`, no other parameter can be named there.
 */
export function typeInTermsOf({ db }: AssistContext, owner: TyId, type: TyId, isClosed = false): TyId {
  const def = adtOf(owner);
  if (def === undefined) return type;
  const { args } = tyData(owner);
  const { identity, params } = genericsOf(db, def);
  const visit = (part: TyId): TyId => {
    if (has(part, Has.param) && args.includes(part)) return identity[args.indexOf(part)];
    const data = tyData(part);
    if (data.kind !== "param") return mapChildren(part, visit);
    const { name } = genericsOf(db, data.def).params[data.index];
    return isClosed || params.some((own) => own.name === name) ? UNKNOWN : part;
  };
  return visit(type);
}

/** Writes types, and a numbered placeholder for each that is not known. */
export class Holes {
  private count = 0;

  constructor(
    private readonly ctx: AssistContext,
    private readonly module: DefId,
    /** Types to write as a new generic parameter. */
    private readonly standIns: ReadonlyMap<TyId, string> = new Map(),
  ) {}

  private text(type: TyId, style: TypeStyle): string | undefined {
    const write = (part: TyId): string | undefined => writeType(this.ctx.db, part, this.module, style);
    let text = write(type);
    for (const [part, name] of this.standIns) text = text?.replaceAll(write(part) ?? name, name);
    // Written in full, the trait would lack the lifetimes that inference does not keep.
    return text?.replace(/<(\w+) as [^<>]+>::/g, "$1::");
  }

  type(type: TyId | undefined, style: TypeStyle): Fragment {
    const text = this.text(type ?? UNKNOWN, style);
    if (text !== undefined) return fragment(text);
    const filled = (part: TyId): TyId => (part === UNKNOWN ? UNIT : mapChildren(part, filled));
    return tabStop(this.text(filled(type ?? UNKNOWN), style) ?? "()", ++this.count);
  }
}
