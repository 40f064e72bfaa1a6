/** What the paths in a query mean. */
import {
  type DefId,
  type Scope,
  TypeLowering,
  MISSING_TYPE,
  crateOf,
  escapeName,
  findPath,
  hasMembers,
  kindOf,
  nameOf,
  parentOf,
  pathOf,
  resolvePath,
} from "../../names";
import {
  type Located,
  type Semantics,
  areTwins,
  classifyLoweredPath,
  classifyPath,
  traitItemOf,
  twinSeenFrom,
} from "../../semantics";
import type * as ast from "../../syntax";
import { declaredType, tyData } from "../../types";
import { placeholderAt } from "./query";

const lowering = new TypeLowering(() => MISSING_TYPE);

/** A path with a placeholder or a `<T>` in it can only be compared piece by piece. */
export function isResolvable(path: ast.Path): boolean {
  return path.segments.every(
    ({ nameRef }, index, all) =>
      nameRef && !placeholderAt(nameRef) && (index === all.length - 1 || all[index].children.length === 1),
  );
}

function defsOf(meanings: ReturnType<typeof classifyPath>): DefId[] {
  return meanings.flatMap(({ definition }) => (definition.kind === "def" ? [definition.def] : []));
}

export class QueryPaths {
  private readonly resolved = new Map<ast.Path, DefId[]>();

  /** `scopes` is where the user stands, or else the root of each crate in the workspace. */
  constructor(
    private readonly sema: Semantics,
    private readonly scopes: readonly Scope[],
  ) {}

  private meaningsOf(path: ast.Path): DefId[] {
    let defs = this.resolved.get(path);
    if (!defs) {
      const { segments, global } = lowering.path(path);
      const bare = { global, segments: segments.map(({ name }) => ({ name })) };
      const isMacro = path.parent?.kind === "MacroCall";
      defs = (isMacro || !isResolvable(path) ? [] : this.scopes).flatMap((scope) =>
        (["value", "type"] as const).flatMap((namespace) =>
          defsOf(classifyLoweredPath(this.sema, scope, bare, namespace)),
        ),
      );
      this.resolved.set(path, defs);
    }
    return defs;
  }

  private isAmong(def: DefId, defs: readonly DefId[]): boolean {
    return defs.some((other) => areTwins(this.sema.db, def, other));
  }

  /** The names that lead to an item, with the type's name standing for an impl. */
  private namesOf(def: DefId): string[] {
    const { db } = this.sema;
    const parent = parentOf(db, def);
    const self = parent !== undefined && kindOf(db, parent) === "impl" ? tyData(declaredType(db, parent)) : undefined;
    return self && (self.kind === "adt" || self.kind === "primitive")
      ? [...pathOf(db, self.def), nameOf(db, def)]
      : pathOf(db, def);
  }

  /** A path that means nothing where the user stands is taken as the end of an item's full path. */
  names(path: ast.Path, def: DefId): boolean {
    const wanted = this.meaningsOf(path);
    if (wanted.length > 0)
      return this.isAmong(def, wanted) || this.isAmong(traitItemOf(this.sema.db, def) ?? def, wanted);
    const names = this.namesOf(def).slice(-path.segments.length);
    return path.segments.every(({ nameRef }, index) => nameRef?.ident === names[index]);
  }

  /** Whether the first `count` segments of `code` mean what `path` does. Locals and the unresolved go by spelling. */
  matches(path: ast.Path, code: Located<ast.Path>, count = code.node.segments.length): boolean {
    const defs = defsOf(classifyPath(this.sema, code, count));
    if (defs.some((def) => this.names(path, def))) return true;
    const spelling = (segments: readonly ast.PathSegment[]): string =>
      segments.map(({ nameRef }) => nameRef?.ident).join("::");
    return (
      this.meaningsOf(path).length === 0 && spelling(path.segments) === spelling(code.node.segments.slice(0, count))
    );
  }

  /** How a path of the replacement has to be written in `scope`; undefined if it is fine as it is. */
  respelling(path: ast.Path, scope: Scope): string | undefined {
    const { db } = this.sema;
    const defs = this.meaningsOf(path);
    const here = (["value", "type"] as const).flatMap((namespace) =>
      defsOf(classifyLoweredPath(this.sema, scope, lowering.path(path), namespace)),
    );
    if (defs.length === 0 || here.some((def) => this.isAmong(def, defs))) return undefined;
    const pathTo = (def: DefId): string | undefined => findPath(db, twinSeenFrom(db, def, scope.module), scope.module);
    const parent = parentOf(db, defs[0]);
    if (parent === undefined || !hasMembers(db, parent) || kindOf(db, parent) === "enum") return pathTo(defs[0]);
    // An associated item is reached through whatever the query names before it.
    const qualifier = lowering.path(path, path.segments.length - 1);
    const [owner] = this.scopes.flatMap((from) => resolvePath(db, from, qualifier, "type")?.target ?? []);
    const prefix = owner?.kind === "def" ? pathTo(owner.def) : undefined;
    return prefix && `${prefix}::${escapeName(db, nameOf(db, defs[0]), crateOf(scope.module))}`;
  }
}
