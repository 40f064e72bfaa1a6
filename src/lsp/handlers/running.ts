/** Runnables, related tests and code lenses. */
import type * as lsp from "vscode-languageserver";
import { type TextRange, touches } from "../../base/text";
import { countables } from "../../ide/running/countables";
import { rangeWithDocs } from "../../syntax";
import type { Context } from "../context";
import { defineRequest, defineService } from "../define";
import { checkField } from "../connection/params";
import { type ProtocolRunnable, canRun, packageRunnables, runCommands, toProtocolRunnable } from "../convert/runnables";
import { syntaxTree } from "../text/syntax-trees";
import { SHOW_REFERENCES, locationOf, showLocations } from "../convert/targets";
import type { TextFile } from "../text/text-file";

export const runnables = defineRequest({
  method: "experimental/runnables",
  requires: ["textDocument"],
  capability: { experimental: { runnables: { kinds: ["cargo"] } } },
  async handle(
    params: { textDocument: lsp.TextDocumentIdentifier; position?: lsp.Position | null },
    ctx,
  ): Promise<ProtocolRunnable[]> {
    const file = ctx.file(params.textDocument);
    if (params.position) checkField("position", params.position);
    const offset = params.position ? file.offset(params.position) : undefined;
    const [found, crate] = await Promise.all([
      ctx.latency("runnables", file.path),
      ctx.latency("runnableCrate", file.path),
    ]);
    // The range of a whole file's module is empty.
    const here = found.filter(
      ({ target: { range } }) => offset === undefined || range.end === 0 || touches(range, offset),
    );
    return [
      ...here.flatMap((runnable) => toProtocolRunnable(ctx, runnable) ?? []),
      ...(crate ? packageRunnables(ctx, crate) : []),
    ];
  },
});

export const relatedTests = defineRequest({
  method: "rust-analyzer/relatedTests",
  requires: ["textDocument", "position"],
  async handle(params: lsp.TextDocumentPositionParams, ctx): Promise<{ runnable: ProtocolRunnable }[]> {
    const found = await ctx.background("relatedTests", ctx.filePosition(params));
    return found.flatMap((test) => toProtocolRunnable(ctx, test) ?? []).map((runnable) => ({ runnable }));
  },
});

const INTERPRET = "rust-analyzer.interpretFunction";

interface LensData extends lsp.TextDocumentPositionParams {
  readonly counts: "implementation" | "reference";
}

async function runLenses(
  ctx: Context,
  file: TextFile,
  place: (name: TextRange, whole: TextRange) => lsp.Range,
): Promise<lsp.CodeLens[]> {
  const wanted = { run: ctx.settings["lens.run.enable"], debug: ctx.settings["lens.debug.enable"] };
  const interprets = ctx.settings["interpret.tests"] && ctx.client.hasCommand(INTERPRET);
  if (!canRun(ctx, wanted) && !interprets) return [];
  return (await ctx.background("runnables", file.path)).flatMap((runnable) => {
    const interpret = interprets && runnable.kind === "test" ? [{ title: "Interpret", command: INTERPRET }] : [];
    const range = place(runnable.target.focus, runnable.target.range);
    return [...runCommands(ctx, runnable, wanted), ...interpret].map((command) => ({ range, command }));
  });
}

export const codeLens = defineRequest({
  method: "textDocument/codeLens",
  requires: ["textDocument"],
  capability: { codeLensProvider: { resolveProvider: true } },
  async handle({ textDocument }: lsp.CodeLensParams, ctx): Promise<lsp.CodeLens[]> {
    const { settings } = ctx;
    if (!settings["lens.enable"]) return [];
    const file = ctx.file(textDocument);
    const place = (name: TextRange, whole: TextRange): lsp.Range =>
      file.range(settings["lens.location"] === "above_name" ? name : whole);
    const countsReferences = {
      adt: settings["lens.references.adt.enable"],
      trait: settings["lens.references.trait.enable"],
      enumVariant: settings["lens.references.enumVariant.enable"],
      method: settings["lens.references.method.enable"],
    };
    const counted = ctx.client.hasCommand(SHOW_REFERENCES) ? countables(syntaxTree(ctx, file)) : [];
    const counters = counted.flatMap(({ kind, name, item }) => {
      const lens = (counts: LensData["counts"]): lsp.CodeLens => ({
        range: place(name, rangeWithDocs(item)),
        data: { textDocument, position: file.position(name.start), counts } satisfies LensData,
      });
      const hasImpls = (kind === "adt" || kind === "trait") && settings["lens.implementations.enable"];
      return [...(hasImpls ? [lens("implementation")] : []), ...(countsReferences[kind] ? [lens("reference")] : [])];
    });
    return [...(await runLenses(ctx, file, place)), ...counters];
  },
});

export const resolveCodeLens = defineRequest({
  method: "codeLens/resolve",
  requires: ["range"],
  async handle(lens: lsp.CodeLens, ctx): Promise<lsp.CodeLens> {
    const data = lens.data as LensData | undefined;
    if (!data) return lens;
    checkField("textDocument", data.textDocument);
    checkField("position", data.position);
    const position = ctx.filePosition(data);
    const options = {
      includeDeclaration: false,
      excludeImports: ctx.settings["references.excludeImports"],
      excludeTests: ctx.settings["references.excludeTests"],
    };
    const locations =
      data.counts === "implementation"
        ? ((await ctx.background("implementations", position))?.targets ?? []).map((target) => locationOf(ctx, target))
        : (await ctx.background("references", position, options)).map((range) => ctx.location(range));
    return { ...lens, command: showLocations(data.counts, data.textDocument.uri, data.position, locations) };
  },
});

export const freshLenses = defineService({
  start({ client, events }) {
    if (!client.capabilities.workspace?.codeLens?.refreshSupport) return;
    events.on("invalidated", () => void client.request("workspace/codeLens/refresh"));
  },
});
