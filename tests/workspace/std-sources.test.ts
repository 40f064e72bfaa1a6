import fs from "node:fs";
import { expect, test } from "vitest";
import { named, scratch } from "./support";

const { folder, load, workspace, withoutTools } = scratch();
const page = (code) => `<html><pre class="rust"><code><a href=#1 id=1 data-nosnippet>1</a>${code}</code></pre></html>`;

test("the standard crates get a fixed graph, with core::arch as a part of core", async () => {
  const crates = ["core", "alloc", "std", "proc_macro", "test"].map((name) => [`${name}/src/lib.rs`, ""]);
  const library = folder({ ...Object.fromEntries(crates), "stdarch/crates/core_arch/src/mod.rs": "" });
  const { graph } = await load(`${folder({ "a.rs": "" })}/a.rs`, { cargo: { sysrootSrc: library, cfgs: ["mine"] } });
  expect(graph.crates.map(({ tag }) => tag)).toEqual([
    "core",
    "alloc",
    "std",
    "proc_macro",
    "test",
    "core_arch",
    "a",
    "a_test",
  ]);
  expect(named(graph, "core_arch")).toMatchObject({ frozen: true, partOf: { crate: 0, module: "core_arch" } });
  expect(named(graph, "core").cfg).toContain("target_has_atomic_load_store=8");
  expect(named(graph, "core").cfg).not.toContain("mine");
  expect(named(graph, "std").env.STD_ENV_ARCH).toMatch(/\w/);
  expect(
    named(graph, "a")
      .dependencies.filter(({ inPrelude }) => inPrelude)
      .map(({ name }) => name),
  ).toEqual(["core", "std"]);
});

test("without rust-src, the sources are recovered from the documentation, and the user is told", async () => {
  const sysroot = folder({
    "share/doc/rust/html/src/core/lib.rs.html": page(
      '<span class="kw">fn </span>f&lt;T&gt;(_: &amp;T) {}\n<a href=#2 id=2 data-nosnippet>2</a>// &amp;lt;\n',
    ),
    "share/doc/rust/html/src/core/stdarch/crates/core_arch/src/mod.rs.html": page(""),
    "share/doc/rust/html/src/std/lib.rs.html": page(""),
  });
  const root = folder({ "a.rs": "" });
  const { seen } = await workspace(root, {
    detachedFiles: ["a.rs"],
    cargo: { sysroot, sysrootSrc: null, extraEnv: withoutTools() },
  });
  const [graph] = seen.graphs;
  expect(fs.readFileSync(named(graph, "core").rootFile, "utf8")).toBe("fn f<T>(_: &T) {}\n// &lt;\n");
  expect(named(graph, "core_arch").partOf).toBeDefined();
  expect(named(graph, "std").incomplete).toBe("its sources are not installed");
  expect(seen.notices).toEqual([expect.stringContaining("rustup component add rust-src")]);
  expect(seen.statuses.at(-1).health).toBe("ok");
});

test("with no sources at all, the stand-in is used and the status says so", async () => {
  const { graph, status } = await load(`${folder({ "a.rs": "" })}/a.rs`, {
    cargo: { sysrootSrc: null, extraEnv: withoutTools() },
  });
  expect(named(graph, "core")).toMatchObject({
    incomplete: "its sources are not installed",
    rootFile: expect.stringContaining("embedded-std"),
  });
  expect(status).toMatchObject({ health: "warning", message: expect.stringContaining("stand-in") });
});
