// Quick by default. The long mode: RANDOM_PROJECTS=dir,dir RANDOM_REQUESTS=100000 RANDOM_SEED=2 npx vitest run tests/random
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { TEST_SETTINGS, writeProject } from "../support/lsp-client";
import { REPEATABLE, Random, Session, mutation } from "./session";

const { RANDOM_PROJECTS, RANDOM_REQUESTS = "1200", RANDOM_SEED = "1" } = process.env;
const REQUESTS_PER_EDIT = 20;
const EDITS_BEFORE_RESTORING = 4;
const read = (file) => fs.readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");

/** The most varied Rust in this repository, as one crate. */
function ownProject() {
  const programs = fs.readdirSync(new URL("../flow/programs", import.meta.url)).filter((name) => name.endsWith(".rs"));
  const files = {
    "src/tour.rs": read("tests/syntax/tour.rs"),
    "src/shelf.rs": read("examples/inventory/src/shelf.rs"),
    ...Object.fromEntries(
      programs.map((name) => [`src/${name.replaceAll("-", "_")}`, read(`tests/flow/programs/${name}`)]),
    ),
  };
  const modules = Object.keys(files).map((file) => `pub mod ${path.basename(file, ".rs")};\n`);
  const crates = [{ root_module: "src/lib.rs", edition: "2021", deps: [] }];
  const project = JSON.stringify({ sysroot_src: TEST_SETTINGS.cargo.sysrootSrc, crates });
  const root = writeProject({
    ...files,
    "src/lib.rs": modules.join("") + read("examples/inventory/src/main.rs"),
    "rust-project.json": project,
  });
  afterAll(() => fs.rmSync(root, { recursive: true }));
  return root;
}

/** One of each kind of fault, with the file's text saved so that it can be tried again. */
function report(faults) {
  const distinct = new Map(
    faults.map((fault) => [`${fault.fault} ${JSON.parse(fault.logged[0] ?? "{}").stack?.slice(0, 200)}`, fault]),
  );
  return [...distinct.values()].map(({ texts, params, ...fault }) => {
    const saved = fs.mkdtempSync(path.join(os.tmpdir(), "ferrolens-fault-"));
    fs.writeFileSync(
      path.join(saved, "fault.json"),
      JSON.stringify({ ...fault, params, texts: Object.fromEntries(texts) }),
    );
    return { ...fault, saved };
  });
}

const projects = RANDOM_PROJECTS?.split(",").map((folder) => fs.realpathSync(folder)) ?? [ownProject()];

describe.each(projects)("on %s", (root) => {
  const timeout = RANDOM_PROJECTS ? 0 : undefined;

  test("no request on damaged files fails, hangs or points outside its file", { timeout }, async () => {
    const random = new Random(Number(RANDOM_SEED));
    const session = await Session.start(root, RANDOM_PROJECTS);
    const files = session.files();
    while (session.requests < Number(RANDOM_REQUESTS) / projects.length) {
      const file = random.pick(files);
      session.open(file);
      for (let edits = 0; edits < EDITS_BEFORE_RESTORING; edits++) {
        const edit = mutation(random, session.texts.get(file), session.original(random.pick(files)));
        session.edit(file, edit);
        for (let count = 0; count < REQUESTS_PER_EDIT; count++) await session.askAnything(random, file, edit.start);
      }
      session.open(file);
    }
    await session.stop();
    expect(report(session.faults)).toEqual([]);
  });

  test("after edits across files, answers equal those of a fresh server", { timeout }, async () => {
    const random = new Random(Number(RANDOM_SEED));
    const edited = await Session.start(root, RANDOM_PROJECTS);
    const files = Array.from({ length: 4 }, () => random.pick(edited.files()));
    const damage = new Map(files.map((file) => [file, 0]));
    for (const file of damage.keys()) edited.open(file);
    for (let edits = 0; edits < 16; edits++) {
      const file = random.pick(files);
      const edit = mutation(random, edited.texts.get(file), edited.texts.get(random.pick(files)));
      edited.edit(file, edit);
      damage.set(file, edit.start);
      for (const other of files)
        await edited.ask("textDocument/diagnostic", { textDocument: { uri: edited.client.uri(other) } });
      await edited.askAnything(random, file, edit.start);
    }

    const fresh = await Session.start(root, RANDOM_PROJECTS);
    for (const [file, text] of edited.texts) fresh.open(file, text);
    // Versions are the only thing in which two servers may differ.
    const comparable = (answer) => JSON.stringify(answer, (key, value) => (key === "version" ? undefined : value));
    for (let count = 0; count < 200; count++) {
      const file = random.pick(files);
      const [method, paramsOf] = random.pick(REPEATABLE);
      const params = paramsOf(edited.place(random, file, damage.get(file)));
      const answers = await Promise.all([edited.ask(method, params), fresh.ask(method, params)]);
      expect(comparable(answers[0]), `${method} ${JSON.stringify(params)}`).toBe(comparable(answers[1]));
    }
    await Promise.all([edited.stop(), fresh.stop()]);
    expect(report([...edited.faults, ...fresh.faults])).toEqual([]);
  });
});
