/** Messages about the project as a whole: settings, folders, files on disk and reloading. */
import type * as lsp from "vscode-languageserver";
import { baseName } from "../../workspace/paths";
import { SETTINGS_FILE } from "../../workspace/settings";
import { WATCHED_GLOBS } from "../../workspace/workspace";
import { defineNotification, defineRequest, defineService } from "../define";
import { isOnDisk, pathOfUri } from "../text/uris";

export const initialized = defineNotification({
  method: "initialized",
  handle(_: unknown, { client }) {
    if (!client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const method = "workspace/didChangeWatchedFiles";
    const registerOptions = { watchers: WATCHED_GLOBS.map((globPattern) => ({ globPattern })) };
    void client.request("client/registerCapability", { registrations: [{ id: method, method, registerOptions }] });
  },
});

export const didChangeConfiguration = defineNotification({
  method: "workspace/didChangeConfiguration",
  handle: ({ settings }: lsp.DidChangeConfigurationParams, { server }) => server.configuration.readEditor(settings),
});

export const settingsFiles = defineService({
  start(server) {
    server.events.on("changedOnDisk", (files) => {
      if (files.some((file) => baseName(file) === SETTINGS_FILE)) void server.configuration.readFiles(server.folders);
    });
  },
});

export const didChangeWatchedFiles = defineNotification({
  method: "workspace/didChangeWatchedFiles",
  requires: ["changes"],
  handle({ changes }: lsp.DidChangeWatchedFilesParams, { server }) {
    const files = changes.map(({ uri }) => pathOfUri(uri)).filter(isOnDisk);
    server.workspace.filesChanged(files);
    server.filesChanged(files);
  },
});

export const didChangeWorkspaceFolders = defineNotification({
  method: "workspace/didChangeWorkspaceFolders",
  requires: ["event"],
  capability: { workspace: { workspaceFolders: { supported: true, changeNotifications: true } } },
  async handle({ event }: lsp.DidChangeWorkspaceFoldersParams, { server }) {
    const [added, removed] = [event.added, event.removed].map((folders = []) =>
      folders.flatMap((folder) => (folder.uri ? [pathOfUri(folder.uri)] : [])).filter(isOnDisk),
    );
    server.folders = [...new Set([...server.folders.filter((folder) => !removed.includes(folder)), ...added])];
    server.workspace.changeFolders(added, removed);
    await server.configuration.readFiles(server.folders);
  },
});

export const reloadWorkspace = defineRequest({
  method: "rust-analyzer/reloadWorkspace",
  handle: (_: unknown, { server }) => void server.workspace.reload(),
});

export const rebuildProcMacros = defineRequest({
  method: "rust-analyzer/rebuildProcMacros",
  handle: (_: unknown, { server }) => void server.workspace.rebuildProcMacros(),
});
