/** Respells code so that its paths, generics and methods mean the same in another module. */
import { isKind } from "../../../base/tags";
import type { TextRange } from "../../../base/text";
import * as names from "../../../names";
import type { DefId, Scope } from "../../../names";
import {
  type Located,
  type Meaning,
  type Semantics,
  beside,
  classify,
  declarationOf,
  traitItemOf,
  wordRangeAt,
} from "../../../semantics";
import type * as ast from "../../../syntax";
import {
  type TyId,
  declaredType,
  genericParamTy,
  normalize,
  tyData,
  substitute,
  fieldsOf,
  isFieldVisible,
} from "../../../types";
import { type Piece, type Substitution, fragment, insertion, rust } from "../../edit";
import { writeType } from "../common/motion";

export interface Destination {
  readonly scope: Scope;
  /** What the generic parameters of the code's item, and of its impl, stand for. */
  readonly args?: readonly TyId[];
  /** The text for a parameter or lifetime, where there is one to use in place of `args`. */
  spelling?(name: string): Piece;
  /** Whether a variable has this name there. */
  isLocal?(name: string): boolean;
}

export interface Transplanted {
  readonly substitutions: Substitution[];
  /** The paths of the traits that have to be imported for its `Type::member` paths. */
  readonly traits: Set<string>;
}

/** A type as the start of a path: `Vec::<u8>` or `<[u8]>`. */
export function asPathStart(type: Piece): Piece {
  const whole = fragment(type);
  if (!/^(?!dyn |impl |fn\(|for<|_$)[\w:]+(<.*>)?$/s.test(whole.text)) return rust`<${type}>`;
  const at = whole.text.search(/(?<!::)</);
  return at < 0 || whole.text.indexOf("<") < at ? whole : whole.edited([insertion(at, "::")]);
}

class Transplanter {
  readonly result: Transplanted = { substitutions: [], traits: new Set() };

  constructor(
    private readonly sema: Semantics,
    private readonly code: Located,
    private readonly owner: DefId,
    private readonly to: Destination,
  ) {}

  private isInside(def: DefId): boolean {
    const { db } = this.sema;
    if (names.isPrimitive(def) || names.crateOf(def) !== names.crateOf(this.owner)) return false;
    const declaration =
      names.kindOf(db, names.moduleOf(db, def)) === "block" ? declarationOf(this.sema, def) : undefined;
    return (
      declaration?.source === this.code.source &&
      declaration.node.start > this.code.node.start &&
      declaration.node.end < this.code.node.end
    );
  }

  private replace(range: TextRange, content: Piece): true {
    this.result.substitutions.push({ range, with: content });
    return true;
  }

  private typeParameter(token: ast.SyntaxToken, type: TyId): boolean {
    const { db } = this.sema;
    const { scope, args } = this.to;
    const given = args && normalize(db, scope, substitute(type, args));
    const text =
      this.to.spelling?.(token.text) ?? (given === undefined ? undefined : writeType(db, given, scope.module));
    if (text === undefined) return false;
    const next = token.nextNonTrivia;
    const member = next?.text === "::" ? next.nextNonTrivia : undefined;
    const meant = member && classify(this.sema, beside(this.code, member))[0]?.definition;
    if (meant?.kind === "def" && names.kindOf(db, meant.def) === "typeAlias") {
      const trait = names.parentOf(db, traitItemOf(db, meant.def) ?? meant.def);
      const path = trait === undefined ? undefined : names.findPath(db, trait, scope.module);
      return path !== undefined && this.replace(token, rust`<${text} as ${path}>`);
    }
    const holder = token.parent.closest("Path")?.parent;
    if (!member && holder?.kind === "PathType") {
      const isAmbiguous = isKind(holder.parent, "RefType", "PtrType") && /^(dyn|impl) .*\+/s.test(fragment(text).text);
      return this.replace(token, isAmbiguous ? rust`(${text})` : text);
    }
    const isConstant = given !== undefined && tyData(given).kind === "const";
    return this.replace(
      token,
      isConstant || (!member && /^[^\w]/.test(fragment(text).text)) ? text : asPathStart(text),
    );
  }

  private item(token: ast.SyntaxToken, range: TextRange, def: DefId, isFirst: boolean): boolean {
    const { db } = this.sema;
    const { scope } = this.to;
    if (this.isInside(def) || names.isPrimitive(def)) return true;
    const data = names.itemData(db, def);
    if (names.findAttr(data, "unstable")) return false;
    const isConstructed = data.kind === "struct" && token.nextNonTrivia?.text === "(";
    if (isConstructed && !fieldsOf(db, def).every((_, index) => isFieldVisible(db, scope, def, index))) return false;
    const parent = names.parentOf(db, traitItemOf(db, def) ?? def);
    if (!isFirst && parent !== undefined && names.kindOf(db, parent) === "trait") {
      const isMethodCall = token.parent.parent?.kind === "MethodCallExpr" || token.previousNonTrivia?.text === ".";
      if (
        isMethodCall ||
        data.kind === "typeAlias" ||
        names.traitsInScope(db, scope.module).includes(parent) ||
        this.isInside(parent)
      )
        return true;
      const path = names.findPath(db, parent, scope.module, { absolute: true });
      if (path !== undefined) this.result.traits.add(path);
      return path !== undefined;
    }
    if (!isFirst) return data.kind === "module" || names.isVisibleFrom(db, names.visibilityOf(db, def), scope.module);

    const word = token.parent.source.slice(range.start, range.end);
    const name = word.replace(/^r#/, "");
    const world = names.finishedWorld(db);
    const isHidden = this.to.isLocal?.(name) === true && data.kind !== "macro" && token.nextNonTrivia?.text !== "::";
    const meanings =
      data.kind === "macro"
        ? [names.resolveMacroByPath(world, scope.module, [name], data.form)]
        : [
            names.keywordModule(db, scope.module, name),
            ...names.NAMESPACES.map((namespace) => names.lookupLexical(world, scope.module, name, namespace)),
          ];
    if (meanings.includes(def) && !isHidden && !names.lookupGeneric(db, scope, name)) return true;
    const path = names.findPath(db, def, scope.module, { absolute: meanings.includes(def) });
    if (path === undefined || range.start !== token.start) return false;
    return this.replace(token, path.endsWith(`::${word}`) ? [path.slice(0, -word.length), token] : path);
  }

  private meaning(token: ast.SyntaxToken, range: TextRange, { definition }: Meaning): boolean {
    const { db } = this.sema;
    switch (definition.kind) {
      case "field":
        return this.isInside(definition.owner) || isFieldVisible(db, this.to.scope, definition.owner, definition.index);
      case "selfType":
        return this.isInside(definition.owner) || this.typeParameter(token, declaredType(db, definition.owner));
      case "generic":
        if (!names.genericOwners(db, this.owner).includes(definition.owner)) return true;
        if (token.kind === "lifetime") return this.replace(token, this.to.spelling?.(token.text) ?? "'_");
        return this.typeParameter(token, genericParamTy(db, definition.owner, definition.index));
      case "def": {
        const before = token.previousNonTrivia;
        const isAnchored = before?.text === "::" && /^[\w>]/.test(before.previous?.text ?? "");
        if (before?.text === "::" && !isAnchored) return true;
        const isBinding =
          token.parent.parent?.kind === "AssocTypeArg" ||
          token.parent.parent?.parent?.parent?.parent?.kind === "UseTreeList";
        return isBinding || this.item(token, range, definition.def, !isAnchored && before?.text !== ".");
      }
      default:
        return true;
    }
  }

  run(): boolean {
    return this.code.node.tokens().every((token) => {
      if (token.parent.closest("Attr")) return true;
      // `super::super` cannot be respelt one word at a time.
      if (token.text === "super" && token.previousNonTrivia?.text === "::")
        return this.result.substitutions.at(-1)?.range.end !== token.start - 2;
      const isWord =
        token.kind === "ident" ||
        token.kind === "lifetime" ||
        token.kind === "int" ||
        /^(self|Self|super|crate)$/.test(token.text);
      const captures =
        token.kind === "string" && token.parent.kind === "TokenTree" ? [...token.text.matchAll(/\{[A-Z]/g)] : [];
      const ranges = isWord ? [token] : captures.map(({ index }) => wordRangeAt(token, token.start + index + 1));
      return ranges.every((range) =>
        classify(this.sema, beside(this.code, token), range).every(
          (found) => found.declares || this.meaning(token, range, found),
        ),
      );
    });
  }
}

/** `code` is part of the item `owner`. Undefined if something that it names is out of the destination's reach. */
export function transplant(sema: Semantics, code: Located, owner: DefId, to: Destination): Transplanted | undefined {
  const transplanter = new Transplanter(sema, code, owner, to);
  return transplanter.run() ? transplanter.result : undefined;
}
