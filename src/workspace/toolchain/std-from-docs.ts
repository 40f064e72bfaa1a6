/** Recovers the standard library's sources from the highlighted copies in its HTML documentation. */
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import { log } from "../../base/log";
import type { FilePath } from "../../base/text";
import { RECOVERED_STD } from "../cache/upkeep";
import { messageOf } from "../events";
import { diskFiles } from "../host/files";
import { cacheFolder, isFile, isFolder, parentOf } from "../paths";
import type { LoadContext } from "../project/model";

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', "#39": "'", "#x27": "'" };

/** The `library` folder in the cache, or undefined if there are no docs or it cannot be written. */
export async function recoverStdFromDocs(
  sysroot: FilePath,
  version: string | undefined,
  context: LoadContext,
): Promise<FilePath | undefined> {
  const pages = diskFiles
    .list(`${sysroot}/share/doc`)
    .filter(({ name }) => name.startsWith("rust"))
    .map(({ name }) => `${sysroot}/share/doc/${name}/html/src`)
    .find((folder) => isFile(`${folder}/core/lib.rs.html`));
  if (!pages) return undefined;

  const identity = `${version ?? pages} ${diskFiles.stamp(`${pages}/core/lib.rs.html`)}`;
  const library = `${cacheFolder()}/${RECOVERED_STD}/${createHash("sha1").update(identity).digest("hex").slice(0, 12)}`;
  if (isFolder(library)) return library;
  const partial = `${library}.${randomUUID()}.partial`;
  try {
    await context.step("Recovering std from its documentation", () => convertAll(pages, partial));
    await fs.rename(partial, library);
  } catch (error) {
    if (!isFolder(library)) log.warn(`std was not recovered from ${pages}: ${messageOf(error)}`);
    await fs.rm(partial, { recursive: true, force: true }).catch(() => {});
  }
  return isFolder(library) ? library : undefined; // Another server may have finished first.
}

async function convertAll(pages: FilePath, library: FilePath): Promise<void> {
  for (const native of await fs.readdir(pages, { recursive: true })) {
    const [, crate, file] = /^([^/]+)\/(.+\.rs)\.html$/.exec(native.replaceAll("\\", "/")) ?? [];
    const source = file && sourceOfPage(await fs.readFile(`${pages}/${native}`, "utf8"));
    if (source === undefined) continue;
    // What a crate mounts from outside its folder is filed under its path from the library's root.
    const destination = file.includes("/src/") ? `${library}/${file}` : `${library}/${crate}/src/${file}`;
    await fs.mkdir(parentOf(destination), { recursive: true });
    await fs.writeFile(destination, source);
  }
}

export function sourceOfPage(html: string): string | undefined {
  const start = html.indexOf('<pre class="rust');
  if (start < 0) return undefined;
  return html
    .slice(start, html.lastIndexOf("</pre>"))
    .replace(/<a [^>]*data-nosnippet[^>]*>\d+<\/a>|<[^>]*>/g, "")
    .replace(/&(lt|gt|amp|quot|#39|#x27);/g, (_all, name: string) => ENTITIES[name]);
}
