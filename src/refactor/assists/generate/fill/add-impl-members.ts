import { encloses } from "../../../../base/text";
import { type DefId, findAttr, itemData, membersOf } from "../../../../names";
import { counterpartIn, traitOfImpl } from "../../../../semantics";
import { canOverride, isRequiredItem } from "../../../../ide/describe/impl-item";
import { isWithheld } from "../../../../ide/imports";
import type { AssistContext } from "../../context";
import { type Offer, defineAssist } from "../../define";
import { defaultValueAt } from "./default-bodies";
import { memberText } from "./member-text";
import { appendItems } from "../for-type/impls";

function offerMembers(
  ctx: AssistContext,
  label: string,
  isWanted: (item: DefId, impl: DefId) => boolean,
): Offer | undefined {
  const { db } = ctx;
  const node = ctx.nodeAtCursor("Impl");
  const list = node?.assocItemList;
  if (!node?.trait || !list || node.isNegative || list.items.some((item) => encloses(item, ctx.range)))
    return undefined;
  const impl = ctx.defOf(node);
  const trait = impl === undefined ? undefined : traitOfImpl(db, impl);
  if (impl === undefined || trait === undefined || membersOf(db, impl).incomplete) return undefined;
  // An item that `cfg` turns off is written already.
  const written = new Set(
    list.items.map((item) => ("name" in item && item.attrs.length > 0 ? item.name?.ident : undefined)),
  );
  const absent = membersOf(db, trait).ids.filter(
    (item) =>
      counterpartIn(db, impl, item) === undefined && !written.has(itemData(db, item).name) && isWanted(item, impl),
  );
  if (absent.length === 0) return undefined;
  return {
    label,
    target: node,
    edit: (builder) =>
      appendItems(
        builder,
        list,
        absent.map((item, index) => memberText(ctx, impl, item, index === 0, defaultValueAt(ctx, node, item))),
      ),
  };
}

export const addImplMissingMembers = defineAssist({
  id: "add_impl_missing_members",
  kind: "quickfix",
  doc: "Adds the items that an impl must have, with the trait's arguments put in.",
  example: {
    before: "trait Store<K> { fn get(&self, key: K) -> u32; }\nimpl Store<u8> for ()$0 {}",
    after: `trait Store<K> { fn get(&self, key: K) -> u32; }
impl Store<u8> for () {
    fn get(&self, key: u8) -> u32 {
        \${0:todo!()}
    }
}`,
  },
  check: "syntax",
  offer: (ctx) => offerMembers(ctx, "Implement missing members", (item, impl) => isRequiredItem(ctx.db, item, impl)),
});

export const addImplDefaultMembers = defineAssist({
  id: "add_impl_default_members",
  kind: "quickfix",
  doc: "Adds the items that the trait provides, to override them. Each gets the trait's body if that holds here, and `todo!()` if not.",
  example: {
    before: "trait Shape { fn sides(&self) -> u32 { 4 } }\nimpl Shape for ()$0 {}",
    after: `trait Shape { fn sides(&self) -> u32 { 4 } }
impl Shape for () {
    $0fn sides(&self) -> u32 { 4 }
}`,
  },
  check: "syntax",
  offer: (ctx) =>
    offerMembers(ctx, "Implement default members", (item, impl) => {
      const data = itemData(ctx.db, item);
      if (!("hasBody" in data) || !data.hasBody || findAttr(data, "deprecated") || isWithheld(ctx.db, item, impl))
        return false;
      return canOverride(ctx.db, impl, item);
    }),
});
