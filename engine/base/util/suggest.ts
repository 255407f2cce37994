/** Edits that turn one word into another, where a swap of neighbours is one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The names that a word may be a slip for, the likeliest first. Among equals, the list's own order holds. */
export function namesLike(typed: string, names: readonly string[]): string[] {
  const wanted = typed.toLowerCase().slice(0, 100);
  const mostEdits = wanted.length / 3;
  function editsTo(name: string): number {
    const known = name.toLowerCase().slice(0, 100);
    const edits = Math.abs(known.length - wanted.length) > mostEdits ? Infinity : distance(wanted, known);
    return Math.min(edits, wanted.length > 3 && known.includes(wanted) ? 1.3 : Infinity);
  }
  return names
    .map((name) => ({ name, edits: editsTo(name) }))
    .filter(({ edits }) => edits <= mostEdits)
    .toSorted((a, b) => a.edits - b.edits)
    .map(({ name }) => name);
}

const MOST_LISTED = 12;

/** The end of a message about an unknown name: those that it may be a slip for, or else all, if they are few. */
export function suggestion(typed: string, names: readonly string[]): string {
  const near = namesLike(typed, names).slice(0, 3);
  if (near.length > 0) return `; did you mean ${near.join(' or ')}?`;
  return names.length > 0 && names.length <= MOST_LISTED ? `; choose from ${names.join(', ')}` : '';
}
