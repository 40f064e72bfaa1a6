import { expect, test } from "vitest";
import { ASSISTS } from "../../../src/refactor/assists";
import { checkAssist } from "../../support/assists";
import { trimIndent } from "../../support/fixture";

const sorted = ASSISTS.toSorted((a, b) => (a.id < b.id ? -1 : 1));

test.each(sorted.map((assist) => [assist.id, assist]))("the example of %s", (id, { example }) => {
  checkAssist(id, example.before, example.after, { label: example.label, settings: example.settings });
});

const INTRODUCTION = `# Assists

Assists are the code actions that write or rewrite code. In the examples, \`$0\` is the cursor and two of them a selection.

Before an edit reaches the editor it is tried out: the result must parse, gain no error, and leave every name that was
kept or moved meaning what it meant. If not, you get the reason and no edit. Assists that leave work for you are only
checked to parse. None is offered in libraries or in code that \`cfg\` turns off, and code that is off is not rewritten.

The fixes for borrow, move and lifetime errors, other than \`add_mut\`, are offered only if the error is then gone and the
file has no new one. They never change the signature of a trait's method, and do not look at callers in other files.

This page is generated from the assists' definitions by \`npx vitest run tests/refactor/assists/examples -u\`.
`;

test("the manual's page is current", async () => {
  const code = (text) => `\`\`\`rust\n${trimIndent(text).trimEnd()}\n\`\`\``;
  const entries = sorted.map(
    ({ id, doc, example }) =>
      `## \`${id}\`\n\n${doc}\n\n${code(example.before)}\n\nbecomes\n\n${code(example.after)}\n`,
  );
  await expect([INTRODUCTION, ...entries].join("\n")).toMatchFileSnapshot("../../../docs/assists.md");
});
