import { EventEmitter } from "node:events";
import { expect, test, vi } from "vitest";
import { DiagnosticPusher } from "../../src/lsp/diagnostics/diagnostic-pusher";

function opened(sources) {
  const file = { path: "/a.rs", isRust: true };
  const server = {
    events: new EventEmitter(),
    client: { show: vi.fn(), notify: vi.fn() },
    documents: { open: new Map([[file.path, file]]) },
    workspace: { loading: false },
    beforeEnd() {},
  };
  new DiagnosticPusher(server, sources).start();
  server.events.emit("opened", file);
  const published = () =>
    server.client.notify.mock.calls.map(([, { diagnostics }]) => diagnostics.map((it) => it.code));
  return { server, published };
}

test("when checking a file fails, its silence is explained to the user", async () => {
  const { server } = opened({ cheap: () => Promise.reject(new Error("the worker died")) });
  await vi.waitFor(
    () => expect(server.client.show).toHaveBeenCalledWith("warning", "/a.rs could not be checked: the worker died"),
    30_000,
  );
});

const [MISMATCH, CONFLICT] = [{ code: "E0308" }, { code: "E0502" }];

test("the cheap diagnostics do not wait for a slow borrow check", async () => {
  let finish;
  const complete = new Promise((resolve) => (finish = resolve));
  const { published } = opened({ cheap: async () => [MISMATCH], complete: () => complete });
  await vi.waitFor(() => expect(published()).toEqual([["E0308"]]), 30_000);
  finish([MISMATCH, CONFLICT]);
  await vi.waitFor(() => expect(published()).toEqual([["E0308"], ["E0308", "E0502"]]), 30_000);
});

test("after a quick borrow check all are published at once", async () => {
  const { published } = opened({ cheap: async () => [MISMATCH], complete: async () => [MISMATCH, CONFLICT] });
  await vi.waitFor(() => expect(published()).toEqual([["E0308", "E0502"]]), 30_000);
});
