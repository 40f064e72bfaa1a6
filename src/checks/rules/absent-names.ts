/** Finds the segment of a path that names nothing, and the names that may have been meant. */
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, LocalScope, Path, Scope } from "../../names";
import type { Report } from "../report";
import { isCertainlyAbsent } from "../silence/certainty";
import { similarName } from "../spelling";
import { hiddenConstructor } from "./hidden-fields";
import { ROLES, type Role, outOfReach } from "./misfits";

type Details = Omit<Report, "site">;

/** The names that could stand where one was not found. */
export function namesIn(db: Db, scope: Scope, container: DefId | undefined, namespace?: names.Namespace): string[] {
  if (container !== undefined && names.kindOf(db, container) === "enum")
    return [...names.membersOf(db, container).names];
  const { prelude, externPrelude } = names.crateScopeOf(db, names.crateOf(scope.module));
  const around = [...names.lexicalModules(db, scope.module), ...(prelude === undefined ? [] : [prelude])];
  const declared = (container === undefined ? around : [container]).flatMap((module) =>
    [...names.moduleScope(db, module).names].flatMap(([name, entry]) => {
      const binding = namespace ? entry[namespace] : (entry.type ?? entry.value ?? entry.macro);
      return binding && names.isVisibleFrom(db, binding.visibility, scope.module) ? name : [];
    }),
  );
  if (container !== undefined || namespace === "value" || namespace === "macro") return declared;
  const generics = names.genericOwners(db, scope.owner).flatMap((owner) => {
    const data = names.itemData(db, owner);
    return "generics" in data ? data.generics.params.map(({ name }) => name) : [];
  });
  return [...generics, ...declared, ...externPrelude.keys(), ...names.PRIMITIVES];
}

function userLocals(innermost: LocalScope | undefined): string[] {
  const found: string[] = [];
  for (let local = innermost; local; local = local.outer) if (local.hygiene === undefined) found.push(local.name);
  return found;
}

/** The item that the first `count` segments name. */
export function prefixOf(db: Db, scope: Scope, path: Path, count: number): DefId | undefined {
  const found = names.resolvePathPrefix(db, scope, { ...path, segments: path.segments.slice(0, count) }, "type");
  return found?.used === count && found.target.kind === "def" ? found.target.def : undefined;
}

/** For a path that does not resolve. `doubtsLoneNames` says that a macro which failed may have declared names. */
export function absenceOf(
  db: Db,
  scope: Scope,
  path: Path,
  role: Role,
  variables: LocalScope | undefined,
  doubtsLoneNames: boolean,
): [segment: number, Details] | undefined {
  const { segments } = path;
  let index = 0;
  while (index < segments.length - 1 && prefixOf(db, scope, path, index + 1) !== undefined) index++;
  const root = path.global ? names.crateRootAt(db, scope.module) : undefined;
  const container = index === 0 ? root : prefixOf(db, scope, path, index);
  const { name } = segments[index];
  if ((index === 0 && doubtsLoneNames) || !isCertainlyAbsent(db, scope.module, container, name)) return undefined;
  const isLast = index === segments.length - 1;
  const { namespace, noun, code } = isLast
    ? ROLES[role]
    : ({ namespace: "type", noun: "module, crate or type", code: "E0433" } as const);
  const where = index === 0 ? "this scope" : `\`${segments[index - 1].name}\``;
  const locals = segments.length === 1 && role === "value" ? variables : undefined;
  const id = isLast && namespace === "type" ? "unresolved-type" : "unresolved-ident";
  const isLone = index === 0 && !path.global;
  const outer = isLone ? outOfReach(db, scope, name, locals, namespace === "value") : undefined;
  if (outer) return [index, outer];
  // A missing `self` parameter is not a misplaced module.
  if (isLast && name !== "self" && names.resolvePath(db, scope, path, namespace === "type" ? "value" : "type")) {
    const hidden = namespace === "value" ? hiddenConstructor(db, scope, path, role !== "value") : undefined;
    const details: Details = hidden ?? { id, message: `\`${name}\` is not a ${noun}` };
    return [index, { ...details, code: ROLES[role].misfit }];
  }
  if (isLast && segments.length === 1 && names.lookupLexical(names.finishedWorld(db), scope.module, name, "macro")) {
    const message = `expected a ${noun}, but \`${name}\` is only a macro here`;
    return [index, { id, code: ROLES[role].misfit, message }];
  }
  return [
    index,
    {
      id,
      code: name === "self" ? "E0424" : name === "Self" && id === "unresolved-type" ? "E0411" : code,
      message: `cannot find ${noun} \`${name}\` in ${where}`,
      similar: () => similarName(name, [...userLocals(locals), ...namesIn(db, scope, container, namespace)]),
    },
  ];
}
