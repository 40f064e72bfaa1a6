import { parse, syntaxErrors } from "../../src/syntax";

/** Tests write an invisible group as «...». */
export function withGroups(text) {
  return text.replaceAll("«", "\u0001").replaceAll("»", "\u0002");
}

/** The text with brackets around every node that passes the test. */
export function bracketed(node, test) {
  const inside = node.elements.map((element) => (element.isToken ? element.text : bracketed(element, test))).join("");
  return test(node) ? `⟦${inside}⟧` : inside;
}

/** The text with each error's message put in at its start. */
export function withErrors(text, entry = "file", edition = 2024) {
  return syntaxErrors(parse(text, entry, edition)).reduceRight(
    (marked, { start, message }) => `${marked.slice(0, start)}‹${message}›${marked.slice(start)}`,
    text,
  );
}

export function withoutErrors(marked) {
  return marked.replace(/‹.*?›/g, "");
}
