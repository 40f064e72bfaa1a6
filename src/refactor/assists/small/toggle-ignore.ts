import { defineAssist } from "../define";

export const toggleIgnore = defineAssist({
  id: "toggle_ignore",
  kind: "",
  doc: "Adds `#[ignore]` to a test, or removes it.",
  example: { before: "$0#[test]\nfn slow() {}", after: "#[test]\n#[ignore]\nfn slow() {}" },
  check: "syntax",
  offer(ctx) {
    const fn = ctx.nodeAtCursor("Attr")?.parent;
    const test = fn?.kind === "Fn" ? fn.attrs.find(({ pathText }) => /(\b|_|rs)test$/.test(pathText)) : undefined;
    if (!test) return undefined;
    const ignore = fn?.attrs.find(({ pathText }) => pathText === "ignore");
    return ignore
      ? { label: "Re-enable this test", target: ignore, edit: (builder) => builder.deleteWithSpace(ignore) }
      : { label: "Ignore this test", target: test, edit: (builder) => builder.insertAfter(test, "#[ignore]") };
  },
});
