/** The server's own diagnostics in the protocol's terms. */
import type * as lsp from "vscode-languageserver";
import { DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver-types";
import type { Diagnostic, DiagnosticOptions } from "../../checks";
import type { Settings } from "../../workspace/settings";
import type { Context } from "../context";
import type { TextFile } from "../text/text-file";

export const SOURCE = "ferrolens";

export function diagnosticOptions(settings: Settings): DiagnosticOptions {
  return { disabled: settings["diagnostics.disabled"], styleLints: settings["diagnostics.styleLints.enable"] };
}

function severityOf({ severity, code }: Diagnostic, settings: Settings): lsp.DiagnosticSeverity {
  if (severity === "error") return DiagnosticSeverity.Error;
  if (severity === "hint" || settings["diagnostics.warningsAsHint"].includes(code)) return DiagnosticSeverity.Hint;
  return settings["diagnostics.warningsAsInfo"].includes(code)
    ? DiagnosticSeverity.Information
    : DiagnosticSeverity.Warning;
}

export function errorCodePage(code: string): string | undefined {
  return /^E\d{4}$/.test(code) ? `https://doc.rust-lang.org/error_codes/${code}.html` : undefined;
}

export function toLspDiagnostic(ctx: Context, file: TextFile, diagnostic: Diagnostic): lsp.Diagnostic {
  const { code, message, unnecessary, deprecated, related } = diagnostic;
  const href = errorCodePage(code);
  return {
    range: file.range(diagnostic),
    severity: severityOf(diagnostic, ctx.settings),
    code,
    source: SOURCE,
    message,
    ...(href && { codeDescription: { href } }),
    ...(unnecessary && { tags: [DiagnosticTag.Unnecessary] }),
    ...(deprecated && { tags: [DiagnosticTag.Deprecated] }),
    ...(related && { relatedInformation: related.map((it) => ({ location: ctx.location(it), message: it.message })) }),
  };
}
