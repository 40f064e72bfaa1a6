import type { FilePath } from "../../base/text";
import type { Host } from "../../inputs/host";
import { DiskStore } from "../cache/store";
import { withReplyCache } from "../proc-macros/reply-cache";
import { callMainThread } from "./bridge";
import { diskFiles } from "./files";
import { KeyLocks } from "./locks";

/** Made by `HostService`. It can be cloned to any number of workers. */
export interface HostConfig {
  readonly channel: string;
  readonly locks: SharedArrayBuffer;
  readonly cacheFolder: FilePath;
}

export function createWorkerHost({ channel, locks, cacheFolder }: HostConfig): Host {
  const blocks = new DiskStore("blocks", cacheFolder);
  const keyLocks = new KeyLocks(locks);
  return {
    files: diskFiles,
    blocks: {
      load: (key) => blocks.load(key),
      store: (key, block) => blocks.store(key, block),
      exclusively: (key, work) => keyLocks.exclusively(key, work),
    },
    itemTrees: new DiskStore("items", cacheFolder),
    expandProcMacro: withReplyCache(cacheFolder, (request) => callMainThread(channel, request)),
  };
}
