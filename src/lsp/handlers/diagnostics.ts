/** The server's own diagnostics: pulled by the clients that can, pushed to the others, never both. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type * as lsp from "vscode-languageserver";
import { DiagnosticSeverity } from "vscode-languageserver-types";
import { addTo } from "../../base/collections";
import { LineIndex } from "../../base/line-index";
import { lineEnd, syntaxErrors } from "../../syntax";
import { compilerMessages } from "../diagnostics/compiler-messages";
import type { Context } from "../context";
import { defineRequest, defineService } from "../define";
import { DiagnosticPusher, type DiagnosticSources } from "../diagnostics/diagnostic-pusher";
import { SOURCE, diagnosticOptions, toLspDiagnostic } from "../diagnostics/own-diagnostics";
import { notAlsoIn, publishedDiagnostics } from "../diagnostics/published-diagnostics";
import type { Server } from "../server";
import { syntaxTree } from "../text/syntax-trees";
import type { TextFile } from "../text/text-file";

const REFRESH_DELAY_MILLISECONDS = 100;

export const pullDiagnostics = defineRequest({
  method: "textDocument/diagnostic",
  requires: ["textDocument"],
  capability: { diagnosticProvider: { identifier: SOURCE, interFileDependencies: true, workspaceDiagnostics: false } },
  async handle({ textDocument }: lsp.DocumentDiagnosticParams, ctx): Promise<lsp.DocumentDiagnosticReport> {
    const file = ctx.file(textDocument);
    const own = await allDiagnostics(ctx, file);
    return {
      kind: "full",
      items: notAlsoIn(compilerMessages(ctx.server).diagnosticsIn(ctx, file.path), own, file.uri),
    };
  },
});

const PUSHED: DiagnosticSources = {
  whileLoading: syntaxDiagnostics,
  cheap: (ctx, file) => allDiagnostics(ctx, file, true),
  complete: allDiagnostics,
};

export const freshDiagnostics = defineService({
  start(server) {
    if (server.client.capabilities.textDocument?.diagnostic) askToPullAgain(server);
    else new DiagnosticPusher(server, PUSHED).start();
  },
});

export const manifestDiagnostics = defineService({
  start(server) {
    server.events.on("manifestFaults", (faults) => {
      const files = new Map<string, lsp.Diagnostic[]>();
      for (const { file, line, column, message } of faults) {
        const saved = server.documents.onDisk(file);
        const start = new LineIndex(saved.text).offset({ line, character: column });
        const range = saved.range({ start, end: Math.min(start + 1, lineEnd(saved.text, start)) });
        addTo(files, file, { range, message, severity: DiagnosticSeverity.Error, source: SOURCE });
      }
      publishedDiagnostics(server).replaceAll("manifest", files);
    });
  },
});

async function allDiagnostics(ctx: Context, file: TextFile, withoutBorrows = false): Promise<lsp.Diagnostic[]> {
  await ctx.whenLoaded();
  if (!ctx.settings["diagnostics.enable"]) return [];
  const analysis = ctx.background("diagnostics", file.path, { ...diagnosticOptions(ctx.settings), withoutBorrows });
  // Waiting a turn lets the task reach its worker, which then runs while the syntax is checked here.
  const [found, syntax] = await Promise.all([analysis, nextTurn().then(() => syntaxDiagnostics(ctx, file))]);
  return [...syntax, ...found.map((diagnostic) => toLspDiagnostic(ctx, file, diagnostic))];
}

function syntaxDiagnostics(ctx: Context, file: TextFile): lsp.Diagnostic[] {
  const code = "syntax-error";
  if (!ctx.settings["diagnostics.enable"] || ctx.settings["diagnostics.disabled"].includes(code)) return [];
  return syntaxErrors(syntaxTree(ctx, file)).map((problem) => ({
    range: file.range(problem),
    severity: DiagnosticSeverity.Error,
    code,
    source: SOURCE,
    message: problem.message,
  }));
}

/** Clients pull again for the document being edited, but few do for the others that the edit affects. */
function askToPullAgain({ client, events, documents }: Server): void {
  const workspace = client.capabilities.workspace as Record<string, { refreshSupport?: boolean }> | undefined;
  if (!(workspace?.diagnostics ?? workspace?.diagnostic)?.refreshSupport) return; // Helix leaves out the `s`.
  let timer: NodeJS.Timeout | undefined;
  const refreshIn = (delay: number): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void client.request("workspace/diagnostic/refresh"), delay);
  };
  for (const event of ["invalidated", "checked"] as const)
    events.on(event, () => refreshIn(REFRESH_DELAY_MILLISECONDS));
  for (const event of ["edited", "closed"] as const) {
    events.on(event, () => documents.open.size > 1 && refreshIn(10 * REFRESH_DELAY_MILLISECONDS));
  }
}

export const getFailedObligations = defineRequest({
  method: "rust-analyzer/getFailedObligations",
  requires: ["textDocument", "position"],
  handle: (params: lsp.TextDocumentPositionParams, ctx) =>
    ctx.background("failedObligations", ctx.filePosition(params)),
});
