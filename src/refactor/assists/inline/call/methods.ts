/** Keeps the body's method calls going to the same methods, away from its imports and its generic bounds. */
import { isKind } from "../../../../base/tags";
import { type ExprId, findPath, kindOf, moduleOf, parentOf, traitsInScope } from "../../../../names";
import { type TyId, adjustedType, genericsOf, methodsOn, normalize, substitute, tyData } from "../../../../types";
import { operatorsFor } from "../../../../ide/describe/adjustments";
import { type Substitution, insertion } from "../../../edit";
import { type BodyTree, angled, spotOf, writeType } from "../../common/motion";
import { pointsMutably } from "../../common/type-shapes";
import type { CallSite } from "./call-site";

export interface Methods {
  /** The paths of the traits to import. */
  readonly traits: Set<string>;
  /** Turn `value.method(..)` into `Trait::method(&value, ..)`. */
  readonly substitutions: Substitution[];
  /** The receivers of those calls. */
  readonly receivers: Set<ExprId>;
}

/** The `&`, `&mut` and `*` that a method call applies to its receiver. */
function receiverPrefix({ types }: BodyTree, receiver: ExprId): string {
  if (adjustedType(types, receiver) === types.exprTypes[receiver] && !pointsMutably(types.exprTypes[receiver]))
    return "";
  return operatorsFor(types.adjustments.get(receiver) ?? []);
}

/** Undefined if a trait, or one of its arguments, cannot be named at the call. */
export function methodsOf({ tree, spot, instance, callee }: CallSite, inner: BodyTree): Methods | undefined {
  const { db } = tree;
  const scope = tree.scopeOf(spot.expr);
  const concrete = (type: TyId): TyId => normalize(db, scope, substitute(type, instance.args));
  const methods: Methods = { traits: new Set(), substitutions: [], receivers: new Set() };
  // Outer calls first, since they may start where an inner one does.
  for (const id of inner.exprsWithin([inner.body.root])) {
    const method = inner.types.callees.get(id);
    if (!method) continue;
    const expr = inner.body.exprs[id];
    const trait = parentOf(db, method.def);
    if (expr.kind !== "methodCall" || trait === undefined || kindOf(db, trait) !== "trait") continue;
    const self = concrete(method.args[0]);
    const traitArgs = method.args.slice(1, genericsOf(db, trait).params.length);
    const wasBound = isKind(tyData(method.args[0]), "param", "projection") && tyData(self).kind !== "param";
    const isContested = (): boolean =>
      traitArgs.length > 0 ||
      tyData(self).kind === "ref" ||
      methodsOn(db, scope, self, { name: expr.name }).some(({ def }) => def !== method.def);
    const call = wasBound && isContested() ? spotOf(inner, id) : undefined;
    if (
      call?.node.kind === "MethodCallExpr" &&
      call.node.text === callee.node.source.slice(call.range.start, call.range.end)
    ) {
      const { receiver, nameRef, genericArgList, argList, start } = call.node;
      const path = findPath(db, trait, scope.module);
      const args = traitArgs.map((arg) => writeType(db, concrete(arg), scope.module) ?? "_");
      if (path === undefined || !receiver || !argList) return undefined;
      const shift = call.range.start - start;
      const owner = args.length > 0 ? `${path}::${angled(args)}` : path;
      const head = `${owner}::${nameRef?.text}${genericArgList?.text ?? ""}`;
      methods.receivers.add(expr.receiver);
      methods.substitutions.push(insertion(call.range.start, `${head}(${receiverPrefix(inner, expr.receiver)}`), {
        range: { start: receiver.end + shift, end: argList.start + 1 + shift },
        with: argList.args.length > 0 ? ", " : "",
      });
      continue;
    }
    const sees = (module: typeof trait): boolean => traitsInScope(db, module).includes(trait);
    const isImportedInBody = sees(inner.scopeOf(id).module) && !sees(moduleOf(db, callee.def));
    if (isImportedInBody || sees(scope.module) || isKind(tyData(self), "param", "dyn")) continue;
    const path = findPath(db, trait, scope.module, { absolute: true });
    if (path === undefined) return undefined;
    methods.traits.add(path);
  }
  return methods;
}
