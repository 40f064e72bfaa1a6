/** The style of a name, from what it means. */
import { getOrAdd } from "../../base/collections";
import { isKind } from "../../base/tags";
import type { CrateId } from "../../inputs/crate-graph";
import {
  type DefId,
  type FnData,
  type ItemData,
  PUBLIC,
  cfgOf,
  crateOf,
  fieldVisibility,
  findAttr,
  indexOf,
  isActive,
  isPrimitive,
  itemData,
  parentOf,
  scopeOf,
  visibilityOf,
} from "../../names";
import {
  Code,
  type Definition,
  type Located,
  type Semantics,
  beside,
  classifyHere,
  contextOf,
  exprAt,
} from "../../semantics";
import type * as ast from "../../syntax";
import {
  type TyId,
  callSignature,
  hasUnknown,
  isCopy,
  isMutableRef,
  stripReferences,
  subpatterns,
  tyData,
} from "../../types";
import { Modifier, type Style, type TokenType, colourModifier, style } from "./legend";

// prettier-ignore
const ITEM_TYPES: Readonly<Record<ItemData["kind"], TokenType>> = {
  fn: "function", struct: "struct", union: "union", enum: "enum", variant: "enumMember", trait: "interface", impl: "struct",
  typeAlias: "typeAlias", const: "const", static: "static", module: "namespace", block: "namespace", macro: "macro",
  primitive: "builtinType",
};

/** For declarations that analysis does not see, such as those that `cfg` turns off. */
// prettier-ignore
const DECLARED_TYPES: Partial<Record<ast.SyntaxKind, TokenType>> = {
  Fn: "function", Struct: "struct", Union: "union", Enum: "enum", Variant: "enumMember", Trait: "interface",
  TypeAlias: "typeAlias", Const: "const", Static: "static", Module: "namespace", MacroRules: "macro", MacroDef: "macro",
  RecordField: "property", TypeParam: "typeParameter", ConstParam: "constParameter", IdentPat: "variable",
};

const KEYWORD_NAMES = new Map<string, TokenType>([
  ["self", "selfKeyword"],
  ["Self", "selfTypeKeyword"],
  ["crate", "keyword"],
  ["super", "keyword"],
]);

const when = (condition: boolean | undefined, modifiers: number): number => (condition ? modifiers : 0);

function functionModifiers(fn: FnData): number {
  const self = fn.hasSelf ? fn.params[0].type : undefined;
  const receiver =
    self?.kind === "reference"
      ? Modifier.reference | when(self.mutable, Modifier.mutable)
      : when(fn.hasSelf, Modifier.consuming);
  return (
    receiver | when(fn.async, Modifier.async) | when(fn.unsafe, Modifier.unsafe) | when(fn.const, Modifier.constant)
  );
}

/** Remembers the style of each definition, since a file names the same few again and again. */
export class NameStyles {
  private readonly items = new Map<DefId, Style>();
  private readonly turnedOff = new Map<ast.SyntaxNode, boolean>();
  private readonly bodies = new Map<DefId, readonly Style[]>();

  constructor(
    private readonly sema: Semantics,
    private readonly crate: CrateId,
  ) {}

  /** `token` is that of a `Name`, `NameRef` or `Lifetime`. */
  ofName(token: Located<ast.SyntaxToken>): Style {
    const { parent: name, text } = token.node;
    const [meaning] = classifyHere(this.sema, token);
    const keyword = KEYWORD_NAMES.get(text);
    if (!meaning) return keyword ? style(keyword) : this.unresolved(beside(token, name));
    const { definition, declares } = meaning;
    const { type, modifiers } = this.ofDefinition(definition);
    if (keyword && definition.kind !== "local") return style(keyword, modifiers & Modifier.crateRoot);
    const declaration = when(declares || name.parent?.kind === "Rename", Modifier.declaration);
    const owner = name.parent;
    if (owner?.kind === "MethodCallExpr") {
      const keeps = modifiers & Modifier.consuming && owner.receiver && !this.isMoved(beside(token, owner.receiver));
      return style(type, modifiers & ~Modifier.associated & ~when(Boolean(keeps), Modifier.consuming));
    }
    const expr = definition.kind === "local" && !declares ? owner?.parent?.parent : undefined;
    const isMoved = expr?.parent?.kind === "ArgList" && this.isMoved(beside(token, expr));
    return style(type, modifiers | declaration | when(isMoved, Modifier.consuming));
  }

  ofDefinition(definition: Definition): Style {
    const { db } = this.sema;
    switch (definition.kind) {
      case "def":
        return getOrAdd(this.items, definition.def, () => this.ofItem(definition.def));
      case "local":
        return getOrAdd(this.bodies, definition.owner, () => this.ofLocals(definition.owner))[definition.binding];
      case "selfType":
        return style("selfTypeKeyword");
      case "label":
        return style("label");
      case "helperAttribute":
        return style("deriveHelper");
      case "field": {
        const isPublic = fieldVisibility(db, definition.owner, definition.index) === PUBLIC;
        const isUnion = itemData(db, definition.owner).kind === "union";
        return style("property", this.origin(definition.owner, isPublic) | when(isUnion, Modifier.unsafe));
      }
      case "generic": {
        const data = itemData(db, definition.owner);
        const kind = "generics" in data ? data.generics.params[definition.index].kind : "type";
        return kind === "const"
          ? style("constParameter", Modifier.constant)
          : style(kind === "type" ? "typeParameter" : "lifetime");
      }
    }
  }

  private unresolved(name: Located): Style {
    const { node } = name;
    const owner = node.parent;
    if (node.kind === "Lifetime")
      return style(isKind(owner, "Label", "BreakExpr", "ContinueExpr") ? "label" : "lifetime");
    if (node.kind === "Name") return style((owner && DECLARED_TYPES[owner.kind]) ?? "generic", Modifier.declaration);
    if (/^\d/.test(node.text)) return style("property");
    // Code that `cfg` turns off is not analysed, which is no fault of its names.
    const isSkipped = contextOf(this.sema, name).inactive || this.isTurnedOff(node);
    return style(isSkipped ? "generic" : "unresolvedReference");
  }

  private isTurnedOff(node: ast.SyntaxNode): boolean {
    return getOrAdd(
      this.turnedOff,
      node,
      () =>
        (node.parent !== undefined && this.isTurnedOff(node.parent)) ||
        !isActive({ attrs: [...node.attrs, ...node.innerAttrs] }, cfgOf(this.sema.db, this.crate)),
    );
  }

  private isMoved(located: Located): boolean {
    const found = exprAt(this.sema, located);
    if (!found || found.code.types.adjustments.has(found.expr)) return false;
    const type = found.code.types.exprTypes[found.expr];
    return (
      tyData(type).kind !== "ref" &&
      !hasUnknown(type) &&
      !isCopy(this.sema.db, contextOf(this.sema, located).scope, type)
    );
  }

  private origin(def: DefId, isPublic: boolean): number {
    if (crateOf(def) === this.crate) return when(isPublic, Modifier.public);
    return Modifier.library | when(this.sema.db.crate(crateOf(def)).origin === "std", Modifier.defaultLibrary);
  }

  private ofItem(def: DefId): Style {
    const { db } = this.sema;
    if (isPrimitive(def)) return style("builtinType");
    const data = itemData(db, def);
    let type = ITEM_TYPES[data.kind];
    let modifiers = this.origin(def, visibilityOf(db, def) === PUBLIC) | when(indexOf(def) === 0, Modifier.crateRoot);
    const deprecated = findAttr(data, "deprecated");
    if (deprecated && !deprecated.text?.includes('"TBD"')) modifiers |= Modifier.deprecated;
    if (data.kind === "fn") modifiers |= functionModifiers(data);
    if (data.kind === "fn" && data.hasSelf) type = "method";
    if (data.kind === "const") modifiers |= Modifier.constant;
    if (data.kind === "static")
      modifiers |= when(data.mutable, Modifier.mutable) | when(data.mutable || data.unsafe, Modifier.unsafe);
    if (data.kind === "trait") modifiers |= when(data.unsafe, Modifier.unsafe);
    if (data.kind === "macro")
      type = (
        { derive: "derive", attribute: "decorator", call: data.style === "proc" ? "procMacro" : "macro" } as const
      )[data.form];
    const parent = parentOf(db, def);
    const container = parent === undefined ? undefined : itemData(db, parent);
    if (container?.kind === "impl" || container?.kind === "trait") {
      const isOfTrait = container.kind === "trait" || container.trait !== undefined;
      modifiers |= Modifier.associated | when(type !== "method", Modifier.static) | when(isOfTrait, Modifier.trait);
    }
    return style(type, modifiers);
  }

  private isCallable(owner: DefId, type: TyId): boolean {
    const { db } = this.sema;
    const target = stripReferences(type);
    const { kind } = tyData(target);
    if (kind === "closure" || kind === "fnDef" || kind === "fnPointer") return true;
    return (
      (kind === "param" || kind === "opaque" || kind === "dyn") &&
      callSignature(db, scopeOf(db, owner), target) !== undefined
    );
  }

  private ofLocals(owner: DefId): Style[] {
    const { body, types } = new Code(this.sema, owner);
    const parameters = new Set([
      ...body.params,
      ...body.exprs.flatMap((expr) => (expr.kind === "closure" ? expr.params.map(({ pat }) => pat) : [])),
    ]);
    for (const pat of parameters) subpatterns(body.pats[pat]).forEach((inner) => parameters.add(inner));
    const shadowed = new Map<string, number>();
    return body.bindings.map(({ name, mode, patterns }, binding) => {
      const type = types.bindingTypes[binding];
      const isReference = tyData(type).kind === "ref";
      const modifiers =
        when(mode === "mut" || isMutableRef(type), Modifier.mutable) |
        when(isReference, Modifier.reference) |
        when(this.isCallable(owner, type), Modifier.callable);
      if (name === "self") return style("selfKeyword", modifiers);
      // The colour hangs on the name and on how often it was bound before, so other edits leave it alone.
      const seed =
        shadowed.get(name) ?? [...name].reduce((hash, letter) => (hash * 37 + letter.charCodeAt(0)) % 65_521, 0);
      shadowed.set(name, seed + 1);
      return style(parameters.has(patterns[0]) ? "parameter" : "variable", modifiers | colourModifier(seed));
    });
  }
}
