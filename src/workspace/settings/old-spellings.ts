/** Names and values that editors' plugins still send, mapped to today's. */
import { isRecord } from "../../base/collections";

type Lookup = (key: string) => unknown;

const RENAMED: Readonly<Record<string, readonly string[]>> = {
  "assist.expressionFillDefault": ["assist.exprFillDefault"],
  "cachePriming.enable": ["cache.warmup"],
  "cachePriming.numThreads": ["primeCaches.numThreads"],
  "cargo.buildScripts.enable": ["cargo.runBuildScripts", "cargo.loadOutDirsFromCheck"],
  "cargo.buildScripts.overrideCommand": ["cargo.runBuildScriptsCommand"],
  "cargo.buildScripts.useRustcWrapper": ["cargo.useRustcWrapperForBuildScripts"],
  "check.targets": ["check.target", "checkOnSave.target"],
  "diagnostics.experimental.enable": ["diagnostics.enableExperimental"],
  "files.exclude": ["files.excludeDirs"],
  "highlightRelated.breakPoints.enable": ["highlightRelated.breakPoints"],
  "highlightRelated.exitPoints.enable": ["highlightRelated.exitPoints"],
  "highlightRelated.references.enable": ["highlightRelated.references"],
  "highlightRelated.yieldPoints.enable": ["highlightRelated.yieldPoints"],
  "hover.actions.debug.enable": ["hoverActions.debug"],
  "hover.actions.enable": ["hoverActions.enable"],
  "hover.actions.gotoTypeDef.enable": ["hoverActions.gotoTypeDef"],
  "hover.actions.implementations.enable": ["hoverActions.implementations"],
  "hover.actions.references.enable": ["hoverActions.references"],
  "hover.actions.run.enable": ["hoverActions.run"],
  "hover.documentation.enable": ["hover.documentation"],
  "hover.links.enable": ["hover.linksInHover", "hoverActions.linksInHover"],
  "imports.granularity.enforce": ["assist.importEnforceGranularity"],
  "imports.granularity.group": ["assist.importGranularity"],
  "imports.group.enable": ["assist.importGroup"],
  "imports.merge.glob": ["assist.allowMergingIntoGlobImports"],
  "imports.preferNoStd": ["imports.prefer.no.std"],
  "imports.prefix": ["assist.importPrefix"],
  "inlayHints.chainingHints.enable": ["inlayHints.chainingHints"],
  "inlayHints.closureReturnTypeHints.enable": ["inlayHints.closureReturnTypeHints"],
  "inlayHints.parameterHints.enable": ["inlayHints.parameterHints"],
  "inlayHints.reborrowHints.enable": ["inlayHints.reborrowHints"],
  "inlayHints.typeHints.enable": ["inlayHints.typeHints"],
  "inlayHints.typeHints.hideNamedConstructor": ["inlayHints.hideNamedConstructorHints"],
  "lens.debug.enable": ["lens.debug"],
  "lens.implementations.enable": ["lens.implementations"],
  "lens.references.adt.enable": ["lens.references"],
  "lens.references.enumVariant.enable": ["lens.enumVariantReferences"],
  "lens.references.method.enable": ["lens.methodReferences"],
  "lens.references.trait.enable": ["lens.references"],
  "lens.run.enable": ["lens.run"],
  "lru.capacity": ["lruCapacity"],
  "procMacro.attributes.enable": ["experimental.procAttrMacros"],
  "runnables.command": ["runnables.overrideCargo"],
  "runnables.extraArgs": ["runnables.cargoExtraArgs"],
  "rustc.source": ["rustcSource"],
  "rustfmt.rangeFormatting.enable": ["rustfmt.enableRangeFormatting"],
  "semanticHighlighting.strings.enable": ["highlighting.strings"],
};

const RESPELT_VALUES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "files.watcher": { notify: "server" },
  "imports.prefix": { by_self: "self", by_crate: "crate" },
};

/** The value that a source gives for `key` under any spelling, or undefined. */
export function valueUnderAnySpelling(key: string, lookup: Lookup): unknown {
  const value = lookup(key);
  if (key === "checkOnSave" && isRecord(value)) return value.enable;
  if (key === "cargo.features" && lookup("cargo.allFeatures") === true) return "all";
  if (key === "check.features" && lookup("checkOnSave.allFeatures") === true) return "all";
  if (typeof value === "string") return RESPELT_VALUES[key]?.[value] ?? value;
  if (value !== undefined) return value;

  if (key === "completion.callable.snippets") {
    if (lookup("completion.addCallParenthesis") === false) return "none";
    if (lookup("completion.addCallArgumentSnippets") === false) return "add_parentheses";
  }
  if (key === "signatureInfo.detail" && lookup("callInfo.full") === false) return "parameters";
  for (const name of RENAMED[key] ?? []) {
    const old = lookup(name);
    // An old name is often today's group, whose object is no value for this key.
    if (old !== undefined && !isRecord(old)) return typeof old === "string" ? (RESPELT_VALUES[key]?.[old] ?? old) : old;
  }
  return key.startsWith("check.") ? lookup(`checkOnSave${key.slice("check".length)}`) : undefined;
}
