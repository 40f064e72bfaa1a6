import { BUILD_ID } from "../../base/installation";
import type { FilePath } from "../../base/text";
import type { Host } from "../../inputs/host";
import { DiskStore } from "../cache/store";
import { cacheFolder } from "../paths";
import { BlockingProcMacroServer } from "../proc-macros/blocking-server";
import { withReplyCache } from "../proc-macros/reply-cache";
import { diskFiles } from "./files";

/** A host for commands that analyse on their only thread. */
export function createLocalHost(): Host & { dispose(): void } {
  const servers = new Map<FilePath, BlockingProcMacroServer>();
  // Unbundled sources have no build id, so a block on disk might come from other code.
  const disk = BUILD_ID === "source" ? undefined : new DiskStore("blocks");
  const memory = new Map<string, Uint8Array>();
  return {
    files: diskFiles,
    blocks: {
      load: (key) => (disk ? disk.load(key) : memory.get(key)),
      store: (key, block) => void (disk ? disk.store(key, block) : memory.set(key, block)),
      exclusively: (_key, work) => work(),
    },
    expandProcMacro: withReplyCache(cacheFolder(), (request) => {
      const program = request.library.server;
      if (!servers.has(program)) servers.set(program, new BlockingProcMacroServer(program));
      return servers.get(program)!.expand(request);
    }),
    dispose: () => servers.forEach((server) => server.stop()),
  };
}
