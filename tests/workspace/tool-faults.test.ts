/** Tools that are missing, hang or are killed cost only what they give, and the user is told which it was. */
import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { cargoTest, eventually, manifest, named, scratch, write } from "./support";

const { folder, load, client: startServer, workspace: start } = scratch();
afterEach(() => void vi.useRealTimers());

const PACKAGE = { "Cargo.toml": manifest("app"), "src/lib.rs": "" };
const KILLED = "process.kill(process.pid, 'SIGKILL')";
const HANGS = "setInterval(() => {}, 1000)";

function standIn(code) {
  const program = write(folder(), "tool", `#!${process.execPath}\n${code}`);
  fs.chmodSync(program, 0o755);
  return program;
}

async function outlastPatience(seen, title) {
  await eventually(() => expect(seen.progress.at(-1).title).toBe(title));
  await vi.advanceTimersByTimeAsync(45_000);
}

describe.skipIf(process.platform === "win32")("with a stand-in", () => {
  test("cargo is killed", async () => {
    const { graph, status } = await load(folder(PACKAGE), { cargo: { extraEnv: { CARGO: standIn(KILLED) } } });
    expect(status.message).toMatch(/`cargo metadata` failed: it was killed by SIGKILL\nThe manifests were read/);
    expect(named(graph, "app").edition).toBe(2021);
  });

  test("cargo hangs, and is ended in the end", async () => {
    const { workspace, seen } = await start([], { cargo: { extraEnv: { CARGO: standIn(HANGS) } } });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    workspace.changeFolders([folder(PACKAGE)], []);
    await outlastPatience(seen, "Fetching");
    await workspace.whenUsable();
    expect([workspace.loading, named(workspace.graph, "app").edition]).toEqual([true, 2021]);
    expect(seen.notices).toEqual([expect.stringContaining("Still waiting for cargo")]);

    await vi.advanceTimersByTimeAsync(600_000);
    await workspace.whenLoaded();
    expect(seen.statuses.at(-1).message).toContain("did not finish in 600 seconds");
  });

  test("discovery hangs, and requests stop waiting for it", async () => {
    const discoverConfig = { command: [standIn(HANGS)], progressLabel: "Stuck", filesToWatch: [] };
    const root = folder({ "a.rs": "" });
    const { workspace, seen } = await start(root, { workspace: { discoverConfig } });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    workspace.fileOpened(`${root}/a.rs`);
    await outlastPatience(seen, "Stuck");
    await workspace.whenUsable();
    expect([workspace.loading, seen.notices]).toEqual([true, [expect.stringContaining("project discovery")]]);
  });

  test("rustfmt is killed, and the document keeps its text", async () => {
    const client = await startServer({}, { env: { RUSTFMT: standIn(KILLED) } });
    const { textDocument } = client.open("a.rs", "fn  unsaved() {}");
    await expect(client.request("textDocument/formatting", { textDocument })).rejects.toThrow("killed by SIGKILL");
    expect(await client.request("rust-analyzer/viewFileText", textDocument)).toBe("fn  unsaved() {}");
  });
});

cargoTest("the proc-macro server is missing", async () => {
  const root = folder({ ...PACKAGE, "Cargo.toml": manifest("app", "[lib]\nproc-macro = true") });
  write(root, "src/main.rs", "fn main() {}");
  const { graph, status } = await load(root, { procMacro: { server: "nowhere" } });
  expect(status).toMatchObject({ health: "warning", message: expect.stringContaining("no proc-macro server") });
  expect(named(graph, "app", "lib").procMacros).toBeUndefined();
});
