import { expect, test } from "vitest";
import { DIAGNOSTICS } from "../../src/checks/catalogue";
import { checkDiagnostics } from "./support";

const definitions = Object.entries(DIAGNOSTICS);

test.each(definitions.filter(([, { example }]) => example))("the example of %s", (id, { example }) => {
  const found = checkDiagnostics(example, { options: { styleLints: true } });
  expect(found.map((diagnostic) => diagnostic.id)).toEqual([id]);
});

const INTRODUCTION = `# Diagnostics

These are found as you type, without compiling. The compiler's own arrive when you save, and a finding that both make
shows once, in the compiler's words. \`ferrolens check\` prints them for a whole workspace; see [cli.md](cli.md).

## When nothing is said

A diagnostic is shown only when the compiler would certainly agree. So there is none:

- about a type that could not be inferred, or a name that a failed or unbuilt macro may define;
- in an item whose attribute macro did not run, or in code that a macro wrote by itself, unless a type or a bound
  fails there. That shows on the argument or field at fault, or else on the macro's name;
- about a method or a trait that such a macro may have implemented;
- in a library;
- in a crate that lacks its build script's output, a dependency or a required feature. The server's status,
  \`ferrolens doctor\` and \`ferrolens check\` name each such crate, with the reason;
- that rests on the standard library, while its sources are missing and a stand-in is used;
- from a syntax error to the end of its function, or in a file with a syntax error outside any function.

[A few bounds](limits.md#bounds-that-go-unchecked) and [a few borrows](limits.md#borrows-that-go-unchecked) are left to
the compiler.

## Reading a borrow error

Borrows are checked in a function that has no error of names, types or bounds. The related information shows where the
borrow starts, and why it is still needed: a later use, a destructor, or a lifetime in the signature.

## Reading an unmet bound

The message names the innermost bound that fails, in the trait's own words if it has \`#[diagnostic::on_unimplemented]\`.
The related information leads from there, through each impl and field, to where the bound is declared. It stops at an impl
with \`#[diagnostic::do_not_recommend]\`. Long types and chains are shortened;
[\`getFailedObligations\`](../lsp-extensions.md#rust-analyzergetfailedobligations) gives them whole.

## Turning them off

Lints follow \`#[allow]\`, \`#[expect]\`, \`#[warn]\`, \`#[deny]\` and \`#[forbid]\` on any enclosing item, module or crate,
the groups \`unused\`, \`nonstandard_style\` and \`warnings\`, and \`[lints.rust]\` in \`Cargo.toml\`. Flags in \`RUSTFLAGS\` are
not read.

| Setting | Effect |
| --- | --- |
| \`diagnostics.enable\` | \`false\` hides all of them |
| \`diagnostics.disabled\` | hides those with these codes or names, \`syntax-error\` included |
| \`diagnostics.styleLints.enable\` | adds the style lints |
| \`diagnostics.warningsAsHint\`, \`diagnostics.warningsAsInfo\` | lower the warnings with these codes |

Their quick fixes are among the [assists](assists.md). This page is generated from the definitions by
\`npx vitest run tests/checks/examples -u\`.
`;

test("the manual's page is current", async () => {
  const entries = definitions.map(([id, { codes, severity, style, doc, example }]) => {
    const kind = style ? "Style lint" : severity[0].toUpperCase() + severity.slice(1);
    const known = codes.length > 0 ? ` ${codes.map((code) => `\`${code}\``).join(", ")}` : "";
    return `## \`${id}\`\n\n${kind}${known}. ${doc}\n${example && `\n\`\`\`rust${example}\n\`\`\`\n`}`;
  });
  await expect([INTRODUCTION, ...entries].join("\n")).toMatchFileSnapshot("../../docs/diagnostics.md");
});
