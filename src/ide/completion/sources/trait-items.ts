/** The items that an impl could still take from its trait. */
import { escapeSnippet } from "../../../base/source-change";
import { itemData, kindOf, membersOf } from "../../../names";
import { defAt, traitOfImpl } from "../../../semantics";
import { implItemHeader, implItemTrailer } from "../../describe/impl-item";
import { Nearness } from "../display/relevance";
import type { Request } from "../request";
import type { ItemSlot } from "../cursor/slot";

const KEYWORDS = { fn: "fn", typeAlias: "type", const: "const" } as const;

export function addMissingTraitItems(request: Request, { list, words, first }: ItemSlot): void {
  const { db, sema, token, typing } = request;
  const impl = list.parent?.kind === "Impl" ? defAt(sema, request.at(list.parent)) : undefined;
  const trait = impl === undefined ? undefined : traitOfImpl(db, impl);
  // With its parameters or type already there, only the name is being changed.
  if (impl === undefined || trait === undefined || request.isFollowedBy(/^[(<:=]/)) return;
  const present = [...membersOf(db, impl).names];
  const typed = words.length > 0 ? present.indexOf(token.node.text) : -1;
  if (typed >= 0) present.splice(typed, 1);
  // The words before the name are replaced too, so they must be on its line.
  const typedWords = token.node.parent.source.slice(first.start, token.node.start);
  if (typedWords.includes("\n") || !typing.text.endsWith(typedWords, typing.word.start)) return;
  const keyword = words.findLast((word) => /^(fn|type|const)$/.test(word));
  for (const def of membersOf(db, trait).ids) {
    const data = itemData(db, def);
    const kind = kindOf(db, def);
    if (kind !== "fn" && kind !== "typeAlias" && kind !== "const") continue;
    if (present.includes(data.name) || (keyword && keyword !== KEYWORDS[kind]) || !request.isOffered(def)) continue;
    const header = escapeSnippet(implItemHeader(db, impl, def));
    const isRequired = "hasBody" in data ? !data.hasBody : data.kind === "typeAlias" && !data.type;
    const suffix = data.kind !== "fn" ? " =" : data.params.length > 0 ? "(..)" : "()";
    request.add(
      {
        label: `${KEYWORDS[kind]} ${data.name}${suffix}`,
        kind: data.kind === "fn" && data.hasSelf ? "method" : kind,
        filter: `${typedWords || `${KEYWORDS[kind]} `}${data.name}`,
        snippet:
          kind === "fn"
            ? `${header}${header.includes("\n") ? "\n" : " "}{\n    $0\n}`
            : `${header} = $0${escapeSnippet(implItemTrailer(db, impl, def))};`,
        start: typing.word.start - typedWords.length,
        score: Nearness.required + (isRequired ? 1 : 0),
      },
      { kind: "def", def },
    );
  }
}
