/** Gathers the settings from files and from the editor, whose values win. */
import { sameData } from "../base/equality";
import type { FilePath } from "../base/text";
import { SETTINGS_SECTIONS, type Settings, readSettings, readSettingsFiles } from "../workspace/settings";
import type { Client } from "./client";

export class Configuration {
  settings: Settings;
  private fromFiles: readonly unknown[] = [];
  private fromEditor: readonly unknown[];

  constructor(
    private readonly client: Client,
    private readonly initializationOptions: unknown,
    private readonly onChange: () => void,
  ) {
    this.fromEditor = [initializationOptions];
    this.settings = readSettings(this.fromEditor).settings;
  }

  async readFiles(folders: readonly FilePath[]): Promise<void> {
    const { sources, problems } = await readSettingsFiles(folders);
    this.fromFiles = sources;
    this.merge(problems);
  }

  /** Asks the editor for its settings. One that cannot be asked sends them along, as `pushed`. */
  async readEditor(pushed: unknown): Promise<void> {
    const items = SETTINGS_SECTIONS.map((section) => ({ section }));
    const sections: unknown = this.client.capabilities.workspace?.configuration
      ? await this.client.request("workspace/configuration", { items })
      : SETTINGS_SECTIONS.map((section) => (pushed as Record<string, unknown> | undefined)?.[section]);
    if (!Array.isArray(sections) || !sections.some(hasValues)) return;
    // Many editors have nothing under the first section, and mean the options they started with.
    this.fromEditor = [hasValues(sections[0]) ? sections[0] : this.initializationOptions, ...sections.slice(1)];
    this.merge([]);
  }

  private merge(fileProblems: readonly string[]): void {
    const { settings, problems } = readSettings([...this.fromFiles, ...this.fromEditor]);
    for (const problem of [...fileProblems, ...problems]) this.client.show("warning", problem);
    if (sameData(settings, this.settings)) return;
    this.settings = settings;
    this.onChange();
  }
}

function hasValues(section: unknown): boolean {
  return typeof section === "object" && section !== null && Object.keys(section).length > 0;
}
