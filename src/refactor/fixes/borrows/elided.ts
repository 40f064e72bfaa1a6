/** The lifetimes that a declaration leaves out, and how to write them in. */
import { itemData } from "../../../names";
import type * as ast from "../../../syntax";
import { freshLifetime, wordsIn } from "../../assists/common/fresh-name";
import { type GenericOwner, anonymousLifetimes, genericOwnersAround } from "../../assists/common/motion";
import type { AssistContext } from "../../assists/context";
import { addGenericParam } from "../../assists/signatures/support/generic-lists";
import type { EditBuilder } from "../../edit";

/** A `&`, a `'_`, or a path that hides all its lifetimes. */
export interface Elided {
  readonly start: number;
  readonly isHidden: boolean;
  write(builder: EditBuilder, name: string): void;
}

function hiddenIn(ctx: AssistContext, path: ast.Path): Elided | [] {
  const { nameRef, genericArgList: list } = path.segments.at(-1) ?? {};
  if (!nameRef || list?.args.some(({ kind }) => kind === "LifetimeArg")) return [];
  const found = ctx.definitionOf(nameRef);
  const data = found?.kind === "def" ? itemData(ctx.db, found.def) : undefined;
  const lifetimes = data && "generics" in data ? data.generics.params.filter(({ kind }) => kind === "lifetime") : [];
  if (lifetimes.length === 0) return [];
  return {
    start: nameRef.start,
    isHidden: true,
    write(builder, name) {
      const names = lifetimes.map(() => name).join(", ");
      const [first] = list?.args ?? [];
      if (first) builder.insert(first.start, `${names}, `);
      else builder.replace({ start: nameRef.end, end: (list ?? nameRef).end }, `<${names}>`);
    },
  };
}

/** In the order of the text. Those of `Fn(&T)` and `fn(&T)` belong to that type, and are left out. */
export function elidedIn(ctx: AssistContext, area: ast.SyntaxNode | undefined): Elided[] {
  const marked = anonymousLifetimes(area).map((mark): Elided => ({
    start: mark.start,
    isHidden: false,
    write: (builder, name) => (mark.text === "&" ? builder.insert(mark.end, `${name} `) : builder.replace(mark, name)),
  }));
  const hidden = (area?.descendantsOfKind("Path") ?? [])
    .filter((path) => !path.closest("FnPtrType", "ParenthesizedArgList") && path.closest("PathType", "TypeBound"))
    .flatMap((path) => hiddenIn(ctx, path));
  return [...marked, ...hidden].sort((a, b) => a.start - b.start);
}

export function paramsOf({ paramList }: ast.Fn): (ast.Param | ast.SelfParam)[] {
  return [paramList?.selfParam ?? [], paramList?.params ?? []].flat();
}

/** The lifetimes that are written by name in `area`, and declared for it. */
export function namedIn(area: ast.SyntaxNode): string[] {
  const words = wordsIn(area.text);
  return declaredBy(genericOwnersAround(area)).filter((name) => words.has(name));
}

export function declaredBy(owners: readonly GenericOwner[]): string[] {
  const params = owners.flatMap((owner) => owner.genericParamList?.params ?? []);
  return params.flatMap((param) => (param.kind === "LifetimeParam" ? (param.lifetime?.text ?? []) : []));
}

/** A lifetime's name, and the edits that put it in place. */
export interface Naming {
  readonly name: string;
  edit(builder: EditBuilder): void;
}

/** Gives all of `places` the lifetime `name`, or else a new one that `owner` declares. */
export function naming(owner: GenericOwner, places: readonly Elided[], name?: string): Naming {
  const outer = genericOwnersAround(owner).filter((each) => each !== owner);
  const taken = new Set([...wordsIn(owner.text), ...declaredBy(outer)]);
  const chosen = name ?? freshLifetime((candidate) => taken.has(candidate));
  return {
    name: chosen,
    edit(builder) {
      if (name === undefined) addGenericParam(builder, owner, chosen, true);
      for (const place of places) place.write(builder, chosen);
    },
  };
}
