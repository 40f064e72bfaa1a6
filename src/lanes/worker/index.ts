/** The entry of the worker bundle. */
import { parentPort, workerData } from "node:worker_threads";
import { createWorkerHost } from "../../workspace/host/worker-host";
import type { Job, JobReply } from "../job";
import { JobRunner } from "./job-runner";
import * as tasks from "../tasks";

console.log = console.info = console.debug = console.error; // Standard output belongs to the protocol.

const runner = new JobRunner(createWorkerHost(workerData), tasks);
parentPort?.postMessage("started");

export function runJob(job: Job): JobReply {
  return runner.run(job);
}
