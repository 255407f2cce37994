/** Adds an item to the list that a map holds under a key. */
export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!map.get(key)?.push(item)) map.set(key, [item]);
}

/** Items that have the same key, together. Node 20 has no `Map.groupBy`. */
export function groupedBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return [...groups.values()];
}

/** The first of the items that have each key. */
export const distinctBy = <Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[] =>
  groupedBy(items, keyOf).map(([first]) => first);

export function joinBytes(pieces: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const piece of pieces) bytes.set(piece, (end += piece.length) - piece.length);
  return bytes;
}
