/** Hover with its actions, and links to documentation outside the editor. */
import { pathToFileURL } from "node:url";
import type * as lsp from "vscode-languageserver";
import type { TextRange } from "../../base/text";
import type { DocPage } from "../../ide/describe/doc-pages";
import type { HoverActions, HoverOptions } from "../../ide/hover";
import { isInside } from "../../inputs/db";
import type { Target } from "../../semantics";
import type { Context } from "../context";
import { defineRequest } from "../define";
import { docFormat, markup } from "../convert/doc-format";
import { checkField } from "../connection/params";
import { canRun, runCommands } from "../convert/runnables";
import { SHOW_REFERENCES, linkTo, locationOf, showLocations } from "../convert/targets";
import type { TextFile } from "../text/text-file";

const GO_TO_LOCATION = "rust-analyzer.gotoLocation";

interface HoverParams {
  readonly textDocument: lsp.TextDocumentIdentifier;
  readonly position: lsp.Position | lsp.Range;
}

interface CommandGroup {
  readonly title?: string;
  readonly commands: readonly (lsp.Command & { readonly tooltip?: string })[];
}

function optionsOf(ctx: Context): HoverOptions {
  const { settings, client } = ctx;
  const offers = (command: string): boolean =>
    settings["hover.actions.enable"] && client.hasExtension("hoverActions") && client.hasCommand(command);
  return {
    format: docFormat(ctx, client.capabilities.textDocument?.hover?.contentFormat),
    docs: settings["hover.documentation.enable"],
    keywordDocs: settings["hover.documentation.keywords.enable"],
    substitutionLength: settings["hover.maxSubstitutionLength"],
    fields: settings["hover.show.fields"],
    variants: settings["hover.show.enumVariants"],
    traitItems: settings["hover.show.traitAssocItems"],
    memoryLayout: settings["hover.memoryLayout.enable"]
      ? {
          size: settings["hover.memoryLayout.size"],
          alignment: settings["hover.memoryLayout.alignment"],
          offset: settings["hover.memoryLayout.offset"],
          padding: settings["hover.memoryLayout.padding"],
          niches: settings["hover.memoryLayout.niches"] ?? false,
        }
      : undefined,
    dropGlue: settings["hover.dropGlue.enable"],
    actions: {
      implementations: offers(SHOW_REFERENCES) && settings["hover.actions.implementations.enable"],
      references: offers(SHOW_REFERENCES) && settings["hover.actions.references.enable"],
      types: offers(GO_TO_LOCATION) && settings["hover.actions.gotoTypeDef.enable"],
    },
  };
}

function listGroup(ctx: Context, noun: string, of: Target, locations: readonly lsp.Location[]): CommandGroup {
  const { uri, range } = locationOf(ctx, of);
  return { commands: [{ ...showLocations(noun, uri, range.start, locations), tooltip: `Go to ${noun}s` }] };
}

async function commandGroups(
  ctx: Context,
  { implementations, references, types }: HoverActions,
): Promise<CommandGroup[]> {
  const groups: CommandGroup[] = [];
  if (implementations) {
    groups.push(
      listGroup(
        ctx,
        "implementation",
        implementations.of,
        implementations.targets.map((target) => locationOf(ctx, target)),
      ),
    );
  }
  if (references) {
    const found = await ctx.background(
      "references",
      { file: references.file, offset: references.focus.start },
      {
        includeDeclaration: false,
        excludeImports: ctx.settings["references.excludeImports"],
        excludeTests: ctx.settings["references.excludeTests"],
      },
    );
    groups.push(
      listGroup(
        ctx,
        "reference",
        references,
        found.map((range) => ctx.location(range)),
      ),
    );
  }
  const place = ctx.client.capabilities.textDocument?.definition?.linkSupport ? linkTo : locationOf;
  const commands = types.map(({ path, target }) => ({
    title: path.at(-1) ?? "",
    command: GO_TO_LOCATION,
    arguments: [place(ctx, target)],
    tooltip: path.join("::"),
  }));
  return commands.length === 0 ? groups : [...groups, { title: "Go to ", commands }];
}

/** Run and Debug, on the name of something that can be run. */
async function runGroups(ctx: Context, { path }: TextFile, name: TextRange): Promise<CommandGroup[]> {
  const { settings, client } = ctx;
  const wanted = { run: settings["hover.actions.run.enable"], debug: settings["hover.actions.debug.enable"] };
  if (!settings["hover.actions.enable"] || !client.hasExtension("hoverActions") || !canRun(ctx, wanted)) return [];
  const runnables = (await ctx.latency("runnables", path)).filter(({ target }) => target.focus.start === name.start);
  const commands = runnables.flatMap((runnable) => runCommands(ctx, runnable, wanted));
  return commands.length === 0 ? [] : [{ commands }];
}

export const hover = defineRequest({
  method: "textDocument/hover",
  requires: ["textDocument"],
  capability: { hoverProvider: true, experimental: { hoverRange: true } },
  async handle(
    { textDocument, position }: HoverParams,
    ctx,
  ): Promise<(lsp.Hover & { actions?: CommandGroup[] }) | null> {
    const isRange = position instanceof Object && "start" in position;
    checkField(isRange ? "range" : "position", position);
    const file = ctx.file(textDocument);
    const options = optionsOf(ctx);
    const found = await ctx.latency(
      "hover",
      file.fileRange(isRange ? position : { start: position, end: position }),
      options,
    );
    if (!found) return null;
    const actions = [...(await runGroups(ctx, file, found.range)), ...(await commandGroups(ctx, found.actions))];
    // An empty list of actions breaks rustaceanvim.
    return {
      contents: markup(options.format, found.text),
      range: file.range(found.range),
      ...(actions.length > 0 && { actions }),
    };
  },
});

/** `cargo doc` writes every crate's pages into the one target folder of the workspace. */
function localUrl(ctx: Context, file: string, { path, isStd }: DocPage): string | undefined {
  const { projects } = ctx.server.workspace;
  const owns = (folder: string): boolean => isInside(file, folder);
  const project =
    projects.find(({ root, cargo }) => owns(root) || cargo?.packages.some(({ folder }) => owns(folder))) ?? projects[0];
  const base = isStd ? project?.toolchain?.sysroot : project?.cargo?.targetFolder;
  if (base === undefined) return undefined;
  const target = ctx.settings["cargo.target"];
  const folder = isStd ? "share/doc/rust/html" : target ? `${target}/doc` : "doc";
  return new URL(path, pathToFileURL(`${base}/${folder}/`)).href;
}

export const externalDocs = defineRequest({
  method: "experimental/externalDocs",
  requires: ["textDocument", "position"],
  capability: { experimental: { externalDocs: true } },
  async handle(params: lsp.TextDocumentPositionParams, ctx): Promise<string | { web?: string; local?: string } | null> {
    const position = ctx.filePosition(params);
    const page = await ctx.latency("externalDocs", position);
    const web = page && page.site + page.path;
    return ctx.client.hasExtension("localDocs")
      ? { web, local: page && localUrl(ctx, position.file, page) }
      : (web ?? null);
  },
});
