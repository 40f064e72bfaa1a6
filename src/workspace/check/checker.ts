/** Runs checks, and holds what the compiler last said. */
import { addTo, getOrAdd, uniqueBy } from "../../base/collections";
import { log } from "../../base/log";
import type { FilePath } from "../../base/text";
import { messageOf, withProgress, type Progress } from "../events";
import { isFile, isWithin } from "../paths";
import { failureOf, run } from "../process";
import { holdsFile } from "../project/graph";
import type { Project } from "../project/model";
import type { Settings } from "../settings";
import { planCheck, type CheckPlan } from "./commands";
import { readCheckLine, type CompilerMessage, type Origin } from "./messages";

export interface CheckerOwner {
  readonly projects: readonly Project[];
  readonly folders: readonly FilePath[];
  readonly settings: Settings;
  /** Whether the editor can show the compiler's colours. */
  readonly colours: boolean;
  onResults(): void;
  onProgress(progress: Progress): void;
  onFailure(message: string): void;
}

/** The messages of one target of one package. */
interface Unit {
  readonly package: string;
  readonly messages: CompilerMessage[];
}

export class Checker {
  /** By plan or output file, then by unit. */
  private readonly results = new Map<string, Map<string, Unit>>();
  private readonly running = new Map<string, { readonly abort: AbortController; readonly done: Promise<void> }>();
  private readonly tokens = new Map<string, string>();
  private readonly checked = new WeakSet<Project>();

  constructor(private readonly owner: CheckerOwner) {}

  /** Each message once, though every target that compiles a file repeats it. */
  messages(): Map<FilePath, CompilerMessage[]> {
    const ignored = this.owner.settings["check.ignore"];
    const all = [...this.results.values()].flatMap((units) => [...units.values()].flatMap(({ messages }) => messages));
    const byFile = new Map<FilePath, CompilerMessage[]>();
    for (const reported of uniqueBy(all, ({ place, code, message }) => JSON.stringify([place, code, message]))) {
      const { code, source, place } = reported;
      if (!code || !(ignored.includes(code) || ignored.includes(`${source}::${code}`)))
        addTo(byFile, place.file, reported);
    }
    return byFile;
  }

  /** Checks the projects that hold a file, or with none every project. */
  checkFile(file: FilePath | undefined): void {
    const holds = ({ crates }: Project): boolean => crates.some((crate) => !crate.readOnly && holdsFile(crate, file!));
    const { projects } = this.owner;
    const holders =
      file === undefined ? projects : projects.filter((project) => holds(project) || isWithin(file, project.root));
    this.checkProjects(holders, file);
  }

  /** Checks the projects that have not been checked since they were loaded. */
  checkNewProjects(): void {
    this.checkProjects(this.owner.projects.filter((project) => !this.checked.has(project)));
  }

  private checkProjects(projects: readonly Project[], saved?: FilePath): void {
    for (const project of projects) this.checked.add(project);
    const { settings, folders, colours } = this.owner;
    const plans = projects.flatMap(
      (project) => planCheck(project, { settings, saved, home: folders[0], colours }) ?? [],
    );
    for (const plan of uniqueBy(plans, ({ key }) => key)) {
      const previous = this.running.get(plan.key);
      previous?.abort.abort();
      const abort = new AbortController();
      const done = (previous?.done ?? Promise.resolve())
        .then(() => this.runPlan(plan, abort.signal))
        .catch((error) => void (abort.signal.aborted || log.error(`${plan.title} failed: ${messageOf(error)}`)));
      this.running.set(plan.key, { abort, done });
    }
  }

  /** Takes the diagnostics that a build left in `file`, in place of those that were there. */
  readOutput(file: FilePath, text: string, root: FilePath): void {
    const origin = this.originOf(root);
    const messages = text.split("\n").flatMap((line) => readCheckLine(line, origin)?.messages ?? []);
    if (messages.length > 0) this.results.set(file, new Map([["", { package: "", messages }]]));
    else if (!this.results.delete(file)) return;
    this.owner.onResults();
  }

  cancel(): void {
    for (const { abort } of this.running.values()) abort.abort();
  }

  clear(): void {
    this.results.clear();
    this.owner.onResults();
  }

  /** Drops the runs and results of projects that are no longer loaded. */
  forgetUnloaded(): void {
    const { projects, folders } = this.owner;
    for (const [key, { abort }] of this.running) {
      if (projects.some(({ root }) => root === key) || (key === folders[0] && projects.length > 0)) continue;
      abort.abort();
      this.running.delete(key);
      if (this.results.delete(key)) this.owner.onResults();
    }
  }

  private async runPlan(plan: CheckPlan, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const origin = this.originOf(plan.root);
    const units = (): Map<string, Unit> => getOrAdd(this.results, plan.key, () => new Map());
    const renewed = new Map<string, Unit>();
    const token = getOrAdd(this.tokens, plan.key, () => `rust-analyzer/flycheck/${this.tokens.size}`);
    await withProgress(
      (progress) => this.owner.onProgress(progress),
      token,
      plan.title,
      async (report) => {
        const onLine = (line: string): boolean => {
          const checkLine = readCheckLine(line, origin);
          if (!checkLine) return false;
          // A target's old messages stay until its new ones, or its artifact, arrive.
          const key = `${checkLine.package} ${checkLine.target}`;
          const isNew = !renewed.has(key);
          const hadMessages = isNew && Boolean(units().get(key)?.messages.length);
          const unit = getOrAdd(renewed, key, (): Unit => ({ package: checkLine.package, messages: [] }));
          unit.messages.push(...checkLine.messages);
          units().set(key, unit);
          if (isNew && checkLine.target) report(checkLine.target.slice(checkLine.target.indexOf(" ") + 1));
          if (hadMessages || checkLine.messages.length > 0) this.owner.onResults();
          return true;
        };
        const outcome = await run(plan.command, { signal, onLine });
        for (const [key, unit] of units()) {
          if (!renewed.has(key) && (plan.package === undefined || unit.package === plan.package)) units().delete(key);
        }
        this.owner.onResults();
        const isExplained = [...renewed.values()].some(({ messages }) => messages.length > 0);
        if (!outcome.ok && !isExplained) this.owner.onFailure(failureOf(plan.command, outcome, plan.title));
      },
    );
  }

  private originOf(root: FilePath): Origin {
    const crates = this.owner.projects.flatMap((project) => project.crates);
    const known = new Map<FilePath, boolean>();
    const isUsers = (file: FilePath): boolean => {
      const holders = crates.filter((crate) => holdsFile(crate, file));
      const isLibrary = holders.some(
        ({ readOnly, sourceRoots }) => readOnly && isWithin(file, sourceRoots[0]) && !isWithin(root, sourceRoots[0]),
      );
      return !isLibrary && (holders.some(({ readOnly }) => !readOnly) || isWithin(file, root)) && isFile(file);
    };
    return {
      root,
      remapPrefix: this.owner.settings["diagnostics.remapPrefix"],
      isUsersFile: (file) => getOrAdd(known, file, () => isUsers(file)),
    };
  }
}
