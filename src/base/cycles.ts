/** The groups of nodes that all lead to one another, among those that `roots` lead to. */
export function cyclesFrom<Node>(roots: Iterable<Node>, successors: (node: Node) => readonly Node[]): Node[][] {
  const cycles: Node[][] = [];
  visitGroups(roots, successors, (group, isCycle) => isCycle && cycles.push(group));
  return cycles;
}

/** Visits each cycle, and each node that is in none, after all that it leads to. Takes linear time and no stack. */
export function visitGroups<Node>(
  roots: Iterable<Node>,
  successors: (node: Node) => readonly Node[],
  visit: (group: Node[], isCycle: boolean) => unknown,
): void {
  /** The position in `open`, or `Infinity` once the node's group is complete. */
  const positions = new Map<Node, number>();
  const open: Node[] = [];
  const enter = (node: Node): { position: number; lowest: number; ahead: Node[]; isLoop: boolean } => {
    const position = open.push(node) - 1;
    positions.set(node, position);
    const ahead = [...successors(node)];
    return { position, lowest: position, ahead, isLoop: ahead.includes(node) };
  };
  for (const root of roots) {
    const path = positions.has(root) ? [] : [enter(root)];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.ahead.length > 0) {
        const next = top.ahead.pop() as Node;
        const known = positions.get(next);
        if (known === undefined) path.push(enter(next));
        else top.lowest = Math.min(top.lowest, known);
        continue;
      }
      path.pop();
      if (top.lowest < top.position) {
        const below = path[path.length - 1];
        below.lowest = Math.min(below.lowest, top.lowest);
        continue;
      }
      const group = open.splice(top.position);
      for (const node of group) positions.set(node, Infinity);
      visit(group, group.length > 1 || top.isLoop);
    }
  }
}
