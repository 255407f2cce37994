// Values that were last set on index sets are the rows of a mesh variable.
import {
  clausesOf,
  isConditional,
  isKind,
  isSym,
  joined,
  sym,
  withRows,
  type Operand,
  type Sym,
} from '../core/terms.ts';

/** The test of a choice between a value on an index set and another elsewhere. */
export function setTest(term: Operand): Sym | undefined {
  const test = isSym(term) && isConditional(term) && term.rows?.length === 1 ? clausesOf(term)[0][0] : undefined;
  return isKind(test, 'membership') ? test : undefined;
}

/** Contents as the values that were last set on index sets, in order, and what lies under those. */
export function onSets(contents: Operand[]): { rows: Record<string, Operand>[]; base: Operand } {
  const rows: Record<string, Operand>[] = [];
  let parts = contents;
  for (let test = parts.map(setTest).find(Boolean); test; test = parts.map(setTest).find(Boolean)) {
    const taking = (socket: string): Operand[] =>
      parts.map((part) => (setTest(part) === test ? (part as Sym).inputs[socket] : part));
    rows.unshift({ on: test.inputs.set, is: joined(taking('then.r1')) });
    parts = taking('otherwise');
  }
  return { rows, base: joined(parts) };
}

export function withSetRows(mesh: Sym, contents: Operand[]): Sym {
  const { rows, base: value } = onSets(contents);
  return rows.length > 0 ? withRows('meshVariable', rows, { mesh, value }) : sym('meshVariable', { mesh, value });
}
