import os from "node:os";
import { expect, test } from "vitest";
import { failureOf, run } from "../../src/workspace/process";

const script = (code) => ({ program: process.execPath, args: ["-e", code], cwd: os.tmpdir() });

test("a program that hangs is ended, and the failure says so", async () => {
  const command = script("setInterval(() => {}, 1000)");
  expect(failureOf(command, await run(command, { limitSeconds: 0.2 }))).toContain("did not finish in 0.2 seconds");
});

test.skipIf(process.platform === "win32")("a program that is killed is reported as such", async () => {
  const command = script("process.kill(process.pid, 'SIGKILL')");
  expect(failureOf(command, await run(command))).toContain("killed by SIGKILL");
});
