/** Runs the compiler's check after loading and on save, and follows the output files of other builds. */
import type * as lsp from "vscode-languageserver";
import { sameData } from "../../base/equality";
import type { FilePath } from "../../base/text";
import { Checker } from "../../workspace/check/checker";
import { followOutputFiles } from "../../workspace/check/output-files";
import type { Settings } from "../../workspace/settings";
import { compilerMessages } from "../diagnostics/compiler-messages";
import { defineNotification, defineService, perServer } from "../define";
import { logFailure } from "../connection/logging";
import type { Server } from "../server";

/** Gathers the messages that stream in, so that the editor is not sent one list for each. */
const BATCH_MILLISECONDS = 30;
/** Leaves the processor to the first answers. */
const FIRST_CHECK_MILLISECONDS = 700;

const checkerOf = perServer((server): Checker => {
  let batch: NodeJS.Timeout | undefined;
  const publish = (): void => {
    clearTimeout(batch);
    batch = undefined;
    compilerMessages(server).replace(checker.messages());
  };
  const checker: Checker = new Checker({
    get projects() {
      return server.workspace.projects;
    },
    get folders() {
      return server.folders;
    },
    get settings() {
      return server.settings;
    },
    colours: server.client.hasExtension("colorDiagnosticOutput"),
    onResults: () => void (batch ??= setTimeout(publish, BATCH_MILLISECONDS)),
    onProgress(progress) {
      if (progress.state === "end" && batch) publish();
      server.client.progress(progress);
    },
    onFailure: (message) => server.client.show("warning", message),
  });
  return checker;
});

async function check(server: Server, file: FilePath | undefined): Promise<void> {
  if (server.workspace.loading) await server.workspace.whenLoaded();
  checkerOf(server).checkFile(file);
}

export const checkOnSave = defineService({
  start(server) {
    const { events } = server;
    const checker = checkerOf(server);
    let timer: NodeJS.Timeout | undefined;
    const checkNewProjects = (): void => {
      if (server.settings.checkOnSave && server.status.quiescent) checker.checkNewProjects();
    };
    events.on("status", ({ quiescent }) => {
      if (!quiescent) return;
      checker.forgetUnloaded();
      clearTimeout(timer);
      timer = setTimeout(checkNewProjects, FIRST_CHECK_MILLISECONDS);
    });
    events.on("invalidated", () => server.workspace.loading || checker.forgetUnloaded());
    events.on("saved", (file) => server.settings.checkOnSave && void check(server, file));

    let previous = checkSettings(server.settings);
    events.on("settings", (settings) => {
      compilerMessages(server).replace(checker.messages());
      if (sameData(previous, (previous = checkSettings(settings)))) return;
      checker.cancel();
      if (!settings.checkOnSave) checker.clear();
      else if (!server.workspace.loading) void check(server, undefined);
    });
    for (const event of ["opened", "edited", "closed"] as const) {
      events.on(event, ({ path }) => compilerMessages(server).textChanged(path));
    }
    events.on("changedOnDisk", (files) => files.forEach((file) => compilerMessages(server).textChanged(file)));
    events.on("dispose", () => checker.cancel());
  },
});

export const checkOutputFiles = defineService({
  start(server) {
    let followed: unknown;
    let abort = new AbortController();
    const follow = (): void => {
      const [globs, folders] = [server.settings["check.outputFiles"], server.folders];
      if (sameData(followed, (followed = [globs, folders]))) return;
      abort.abort();
      abort = new AbortController();
      for (const root of globs.length > 0 ? folders : []) {
        const onText = (file: FilePath, text: string): void => checkerOf(server).readOutput(file, text, root);
        followOutputFiles(globs, root, abort.signal, onText).catch((error) =>
          logFailure("following build output", error),
        );
      }
    };
    server.events.on("settings", follow).on("status", follow);
  },
});

export const runFlycheck = defineNotification({
  method: "rust-analyzer/runFlycheck",
  handle: ({ textDocument }: { textDocument?: lsp.TextDocumentIdentifier | null }, ctx) =>
    check(ctx.server, textDocument?.uri ? ctx.file(textDocument).path : undefined),
});

export const cancelFlycheck = defineNotification({
  method: "rust-analyzer/cancelFlycheck",
  handle: (_: unknown, { server }) => checkerOf(server).cancel(),
});

export const clearFlycheck = defineNotification({
  method: "rust-analyzer/clearFlycheck",
  handle: (_: unknown, { server }) => checkerOf(server).clear(),
});

/** The settings that shape the check's command. Those of `cargo.` that shape the project reload it. */
function checkSettings(settings: Settings): unknown {
  return Object.entries(settings).filter(([key]) => /^(checkOnSave|check\.(?!ignore|outputFiles))/.test(key));
}
