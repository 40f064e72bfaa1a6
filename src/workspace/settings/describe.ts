/** The settings as a JSON schema. */
import * as z from "zod/mini";
import { SETTING_DEFINITIONS } from ".";
import { NOT_ACTED_ON } from "./not-acted-on";

const sorted = SETTING_DEFINITIONS.toSorted(([a], [b]) => (a < b ? -1 : 1));

export function configSchema(): object {
  const properties = sorted.map(([key, setting]) => {
    const { $schema: _dialect, ...schema } = z.toJSONSchema(setting.schema(), { io: "input" });
    const note = NOT_ACTED_ON.includes(key) ? " Accepted, but not acted on." : "";
    return [key, { description: setting.description + note, default: setting.default, ...schema }];
  });
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "Ferrolens settings, under the section `ferrolens` or `rust-analyzer`",
    type: "object",
    properties: Object.fromEntries(properties),
  };
}
