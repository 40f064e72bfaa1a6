import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";

let bundle;

/** Runs `work(host, argument)` on a real worker thread, which posts the result. `work` can use no outer names. */
export function hostWorker(service, work, argument) {
  const entry = new URL("../../src/workspace/host/worker-host.ts", import.meta.url);
  bundle ??= buildSync({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    write: false,
    platform: "node",
    globalName: "bundled",
    format: "iife",
    define: { "import.meta.url": JSON.stringify(entry.href) },
  }).outputFiles[0].text;
  const code = `${bundle}
    const { parentPort, workerData } = require("node:worker_threads");
    parentPort.postMessage((${work})(bundled.createWorkerHost(workerData.config), workerData.argument));`;
  return new Worker(code, { eval: true, workerData: { config: service.config, argument } });
}
