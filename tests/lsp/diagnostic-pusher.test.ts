import { EventEmitter } from "node:events";
import { expect, test, vi } from "vitest";
import { DiagnosticPusher } from "../../src/lsp/diagnostics/diagnostic-pusher";

test("when checking a file fails, its silence is explained to the user", async () => {
  const file = { path: "/a.rs", isRust: true };
  const server = {
    events: new EventEmitter(),
    client: { show: vi.fn() },
    documents: { open: new Map([[file.path, file]]) },
    workspace: { loading: false },
    beforeEnd() {},
  };
  new DiagnosticPusher(server, { complete: () => Promise.reject(new Error("the worker died")) }).start();
  server.events.emit("opened", file);
  await vi.waitFor(
    () => expect(server.client.show).toHaveBeenCalledWith("warning", "/a.rs could not be checked: the worker died"),
    30_000,
  );
});
