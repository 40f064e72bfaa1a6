/** Says what a closing brace ends when its opening is far away. */
import type * as ast from "../../syntax";
import type { Hints } from "./hint";

function withoutArguments(type: ast.Type | undefined): string {
  return (type?.kind === "PathType" ? type.path?.segments.at(-1)?.nameRef?.text : type?.text) ?? "";
}

function titleOf(node: ast.SyntaxNode): { text: string; name?: ast.SyntaxNode; block?: ast.SyntaxNode } | undefined {
  switch (node.kind) {
    case "Impl": {
      const trait = node.trait ? `${withoutArguments(node.trait)} for ` : "";
      return { text: `impl ${trait}${node.selfType?.text ?? ""}`, name: node.selfType, block: node.assocItemList };
    }
    case "Trait":
      return { text: `trait ${node.name?.text ?? ""}`, name: node.name, block: node.assocItemList };
    case "Module":
      return { text: `mod ${node.name?.text ?? ""}`, name: node.name, block: node.itemList };
    case "Fn":
    case "Const":
    case "Static":
      return { text: `${node.kind.toLowerCase()} ${node.name?.text ?? "_"}`, name: node.name, block: node.body };
    case "MacroCall":
      return { text: `${node.path?.text ?? ""}!`, name: node.path, block: node.tokenTree };
    case "LoopExpr":
    case "WhileExpr":
    case "ForExpr":
    case "BlockExpr":
      return node.label?.lifetime && { text: node.label.lifetime.text, name: node.label, block: node };
    default:
      return undefined;
  }
}

const REST_OF_LINE = /;?(?=[ \t]*(?:\n|$))/y;

export function hintClosingBrace(hints: Hints, node: ast.SyntaxNode): void {
  const { closingBraceLines, detailed } = hints.options;
  const title = closingBraceLines === null ? undefined : titleOf(node);
  const block = title?.block && hints.written(title.block);
  const name = block && title.name && hints.written(title.name);
  if (!block || !name) return;
  const { source } = hints.file.node;
  const text = source.slice(block.start, block.end);
  REST_OF_LINE.lastIndex = block.end;
  if (!/[})\]]/.test(text.at(-1) ?? "") || !REST_OF_LINE.test(source)) return;
  if (text.split("\n", closingBraceLines ?? 0).length < (closingBraceLines ?? 0)) return;
  const focus = { start: name.start, end: name.end };
  const target = detailed ? { file: hints.file.path, range: focus, focus } : undefined;
  const label = [{ text: title.text.replace(/\s+/g, " "), target }];
  hints.add({ offset: REST_OF_LINE.lastIndex, kind: "other", label, padding: "left" });
}
