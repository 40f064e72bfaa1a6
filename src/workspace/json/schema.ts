/** The format of `rust-project.json`. Unknown fields are ignored, and null counts as absent. */
import * as z from "zod/mini";

const strings = z.array(z.string());

const crateSchema = z.object({
  root_module: z.string(),
  edition: z.literal(["2015", "2018", "2021", "2024"]),
  deps: z.array(z.object({ crate: z.int(), name: z.string() })),
  display_name: z.nullish(z.string()),
  version: z.nullish(z.string()),
  repository: z.nullish(z.string()),
  cfg: z.nullish(strings),
  cfg_groups: z.nullish(strings),
  target: z.nullish(z.string()),
  env: z.nullish(z.record(z.string(), z.string())),
  crate_attrs: z.nullish(strings),
  is_workspace_member: z.nullish(z.boolean()),
  source: z.nullish(z.object({ include_dirs: strings, exclude_dirs: z.nullish(strings) })),
  is_proc_macro: z.nullish(z.boolean()),
  proc_macro_dylib_path: z.nullish(z.string()),
  proc_macro_cwd: z.nullish(z.string()),
  build: z.nullish(
    z.object({ label: z.string(), build_file: z.string(), target_kind: z.literal(["bin", "lib", "test"]) }),
  ),
});

const crateListSchema = z.object({
  crates: z.array(crateSchema),
  cfg_groups: z.nullish(z.record(z.string(), strings)),
});

const projectSchema = z.extend(crateListSchema, {
  sysroot: z.nullish(z.string()),
  sysroot_src: z.nullish(z.string()),
  sysroot_project: z.nullish(crateListSchema),
  runnables: z.nullish(z.array(z.object({ program: z.string(), args: strings, cwd: z.string(), kind: z.string() }))),
});

export type JsonCrate = z.infer<typeof crateSchema>;
export type JsonCrateList = z.infer<typeof crateListSchema>;
export type JsonProject = z.infer<typeof projectSchema>;

export interface FieldError {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

export function validateProject(value: unknown): JsonProject | FieldError {
  const result = projectSchema.safeParse(value, { reportInput: true });
  if (!result.success) return describe(result.error.issues[0]);
  const { sysroot_project } = result.data;
  return (
    danglingReference(result.data, []) ??
    (sysroot_project && danglingReference(sysroot_project, ["sysroot_project"])) ??
    result.data
  );
}

function describe(issue: z.core.$ZodIssue): FieldError {
  const { path, input } = issue;
  if (input === undefined) return { path, message: "is missing" };
  const kinds: Partial<Record<string, string>> = {
    array: "a list",
    object: "an object",
    record: "an object",
    int: "a whole number",
  };
  let expected = "something else";
  if (issue.code === "invalid_value")
    expected = `one of ${issue.values.map((value) => JSON.stringify(value)).join(", ")}`;
  if (issue.code === "invalid_type") expected = kinds[issue.expected] ?? `a ${issue.expected}`;
  return { path, message: `should be ${expected}, not ${JSON.stringify(input).slice(0, 60)}` };
}

function danglingReference({ crates, cfg_groups }: JsonCrateList, prefix: readonly string[]): FieldError | undefined {
  for (const [index, crate] of crates.entries()) {
    const at = [...prefix, "crates", index];
    const dependency = crate.deps.findIndex((edge) => crates[edge.crate] === undefined);
    if (dependency >= 0) {
      const message = `is ${crate.deps[dependency].crate}, but crates are numbered 0 to ${crates.length - 1}`;
      return { path: [...at, "deps", dependency, "crate"], message };
    }
    const group = crate.cfg_groups?.find((name) => !cfg_groups?.[name]);
    if (group !== undefined) return { path: [...at, "cfg_groups"], message: `names "${group}", which is not defined` };
  }
  return undefined;
}
