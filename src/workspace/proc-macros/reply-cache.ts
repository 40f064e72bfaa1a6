/** Keeps expansions on disk, so that a restart needs no proc-macro process. */
import type { FilePath } from "../../base/text";
import type { ProcMacroReply, ProcMacroRequest } from "../../inputs/host";
import { DiskStore } from "../cache/store";
import { diskFiles } from "../host/files";
import { joinPath, statOf } from "../paths";

type Expand = (request: ProcMacroRequest) => ProcMacroReply;

/** Where macros that read files look for them, relative to the calling package. */
const SEARCHED_FOLDERS = [".", "src", "templates"];
const LOOKS_LIKE_PATH = /^(?=.*\w)(?=.*[./])[\w./-]{2,200}$/;

export function withReplyCache(cacheFolder: FilePath, expand: Expand): Expand {
  const store = new DiskStore("expansions", cacheFolder);
  return (request) => {
    const { library, ...call } = request;
    const key = JSON.stringify([library.stamp, call, namedFileStamps(request)]);
    const cached = store.loadJson<ProcMacroReply>(key);
    if (cached) return cached;
    const reply = expand(request);
    // An error may come from a missing file, tool or database, which the next run may have.
    if ("tree" in reply && !reply.tree.text.includes("compile_error")) store.storeJson(key, reply);
    return reply;
  };
}

/** A macro does not tell what it reads, but a grammar or template is nearly always named in its input. */
function namedFileStamps({ body, attributes, directory }: ProcMacroRequest): string[] {
  return [...body.text, ...(attributes?.text ?? [])]
    .filter((text) => LOOKS_LIKE_PATH.test(text))
    .flatMap((text) => SEARCHED_FOLDERS.map((folder) => joinPath(directory, folder, `./${text}`)))
    .flatMap((file) => (statOf(file) ? [`${file} ${diskFiles.stamp(file)}`] : []));
}
