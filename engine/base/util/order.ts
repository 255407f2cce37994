/**
 * Every item reachable from `roots`, each after those it depends on; a cycle is cut where it closes.
 * It keeps its own stack, because graphs run deeper than the call stack.
 */
export function dependenciesFirst<T>(roots: Iterable<T>, dependenciesOf: (item: T) => readonly T[]): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const stack: { item: T; dependencies: readonly T[]; next: number }[] = [];

  function visit(item: T): void {
    if (seen.has(item)) return;
    seen.add(item);
    stack.push({ item, dependencies: dependenciesOf(item), next: 0 });
  }

  for (const root of roots) {
    visit(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      if (top.next < top.dependencies.length) {
        visit(top.dependencies[top.next++]);
      } else {
        order.push(top.item);
        stack.pop();
      }
    }
  }
  return order;
}
