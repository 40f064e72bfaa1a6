/** From a definition to where it is written. */
import type { FilePath, TextRange } from "../base/text";
import type { Db } from "../inputs/db";
import {
  type DefId,
  type SourceId,
  type SourceRange,
  bodyOf,
  bodyWithMap,
  cfgOf,
  crateOf,
  fileOf,
  hasForm,
  indexOf,
  nameOf,
  rootModule,
  sourceOf,
  isActive,
  isPrimitive,
  kindOf,
  declaredScope,
  addressOf,
  spanOfItem,
} from "../names";
import * as ast from "../syntax";
import { Code } from "./code";
import type { Definition } from "./definition";
import { callRange, nearestWrittenSpan, nodeAt, rangeOf, spelledRange } from "./origins";
import { type Located, type Semantics, beside } from "./semantics";

/** Where to take the user. */
export interface Target {
  readonly file: FilePath;
  readonly range: TextRange;
  /** The name, inside `range`. */
  readonly focus: TextRange;
}

function isDeclaration(node: ast.SyntaxNode): node is ast.Item | ast.Variant {
  return ast.isItem(node) || node.kind === "Variant";
}

/** The item that declares a definition: for a module, its `mod`. Crates, primitives and blocks have none. */
export function declarationOf(sema: Semantics, def: DefId): Located<ast.Item | ast.Variant> | undefined {
  if (isPrimitive(def) || kindOf(sema.db, def) === "block") return undefined;
  const { source } = addressOf(sema.db, def);
  const span = spanOfItem(sema.db, def);
  return span && nodeAt(sema, { source, start: span.start, end: span.end }, isDeclaration);
}

/** The file of a crate or of a module that is not inline. */
export function moduleFileOf(db: Db, def: DefId): SourceId | undefined {
  if (kindOf(db, def) !== "module") return undefined;
  return indexOf(def) === 0 ? addressOf(db, def).source : declaredScope(db, def).file;
}

/** The node that declares any definition. For a local it is the first of its patterns. */
export function syntaxOfDefinition(sema: Semantics, definition: Definition): Located | undefined {
  if (definition.kind === "local") {
    const code = new Code(sema, definition.owner);
    return code.patSyntax(code.body.bindings[definition.binding].patterns[0]);
  }
  if (definition.kind === "label") {
    const owner = new Code(sema, definition.owner).exprSyntax(definition.expr);
    const label = owner && "label" in owner.node ? owner.node.label : undefined;
    return owner && label && beside(owner, label);
  }
  const item = declarationOf(sema, definition.kind === "def" ? definition.def : definition.owner);
  if (!item || (definition.kind !== "field" && definition.kind !== "generic")) return item;
  const { node } = item;
  let siblings: readonly ast.SyntaxNode[] | undefined;
  if (definition.kind === "field") siblings = "fieldList" in node ? node.fieldList?.fields : undefined;
  else siblings = "genericParamList" in node ? node.genericParamList?.params : undefined;
  const cfg = cfgOf(sema.db, crateOf(item.source));
  const found = siblings?.filter((sibling) => isActive(sibling, cfg))[definition.index];
  return found && beside(item, found);
}

function targetAt(db: Db, whole: SourceRange, name: SourceRange): Target | undefined {
  const around = nearestWrittenSpan(db, whole);
  const focus = spelledRange(db, name) ?? around;
  if (!focus) return undefined;
  const range = around?.file === focus.file && around.start <= focus.start && focus.end <= around.end ? around : focus;
  return {
    file: focus.file,
    range: { start: range.start, end: range.end },
    focus: { start: focus.start, end: focus.end },
  };
}

/** The empty module that std documents a primitive type on. */
function primitiveDocsModule(db: Db, primitive: DefId): DefId | undefined {
  const core = db.graph.crates.find(({ origin, name }) => origin === "std" && name === "core");
  return core && declaredScope(db, rootModule(core.id)).names.get(`prim_${nameOf(db, primitive)}`)?.type?.def;
}

export function isDerivedImpl(db: Db, def: DefId): boolean {
  for (
    let id: SourceId | undefined = kindOf(db, def) === "impl" ? addressOf(db, def).source : undefined;
    id !== undefined;
  ) {
    const source = sourceOf(db, id);
    if (source.kind !== "body") return source.kind === "expansion" && hasForm(db, source.macro, "derive");
    id = source.parent;
  }
  return false;
}

/** The item itself, also for a module that has a file. Parses nothing for most items of a frozen crate. */
export function targetOfItem(db: Db, def: DefId): Target | undefined {
  if (isPrimitive(def)) {
    const docs = primitiveDocsModule(db, def);
    return docs === undefined ? undefined : targetOfItem(db, docs);
  }
  const { source } = addressOf(db, def);
  if (isDerivedImpl(db, def)) {
    const derive = callRange(db, source);
    if (derive && sourceOf(db, source).kind === "expansion") return targetAt(db, derive, derive);
  }
  const span = spanOfItem(db, def);
  return (
    span &&
    targetAt(db, { source, start: span.start, end: span.end }, { source, start: span.focusStart, end: span.focusEnd })
  );
}

export function startOfFile(file: FilePath): Target {
  const start = { start: 0, end: 0 };
  return { file, range: start, focus: start };
}

/** Several for a local that is bound in each alternative of an or-pattern. */
export function targetsOf(sema: Semantics, definition: Definition): Target[] {
  const { db } = sema;
  if (definition.kind === "local") {
    const { map } = bodyWithMap(db, definition.owner);
    const { patterns } = bodyOf(db, definition.owner).bindings[definition.binding];
    return patterns.flatMap((pat) => targetAt(db, map.pats[pat], map.bindingNames.get(pat) ?? map.pats[pat]) ?? []);
  }
  let target: Target | undefined;
  if (definition.kind === "def") {
    const file = moduleFileOf(db, definition.def);
    target = file === undefined ? targetOfItem(db, definition.def) : startOfFile(fileOf(db, file));
  } else if (definition.kind === "selfType" || definition.kind === "helperAttribute") {
    target = targetOfItem(db, definition.owner);
  } else {
    const located = syntaxOfDefinition(sema, definition);
    const name = located?.node.children.find((child) => child.kind === "Name" || child.kind === "Lifetime");
    target = located && targetAt(db, rangeOf(located), rangeOf(beside(located, name ?? located.node)));
  }
  return target ? [target] : [];
}
