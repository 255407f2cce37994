import { ModelError } from '../problem.ts';

const DEEPEST = 40;

function checkDepth(value: unknown, depth = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > DEEPEST) throw new ModelError('this is not a saved model: it is nested too deeply');
  for (const member of Object.values(value)) checkDepth(member, depth + 1);
}

const lineAt = (text: string, position: number): number => text.slice(0, position).split('\n').length;

function syntaxFault(text: string, message: string): string {
  if (text.trim() === '') return 'it is empty';
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) return `line ${lineAt(text, conflict)} starts a merge conflict, which must be resolved first`;
  if (!text.trimStart().startsWith('{')) return 'this is not a saved model, which is JSON';
  const position = Number(/at position (\d+)/.exec(message)?.[1]);
  if (position >= text.trimEnd().length || /end of (?:JSON|data)/i.test(message)) return 'it is cut short';
  return position >= 0
    ? `its JSON is damaged at line ${lineAt(text, position)}: ${message.replace(/ in JSON.*/s, '')}`
    : `its JSON is damaged: ${message}`;
}

/** `JSON.parse`, with errors that say where the damage is. */
export function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new ModelError(syntaxFault(text, (error as Error).message));
  }
  checkDepth(value);
  return value;
}

/** The same members in the order of their keys, at every depth. */
export function sorted<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted) as T;
  const entries = Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, member]) => [key, sorted(member)])) as T;
}

/** Their members change one at a time, and so have a line each. */
const LINE_BY_LINE = new Set(['inputs', 'settings', 'scaling']);

function printScalar(value: unknown): string {
  if (typeof value !== 'number') return JSON.stringify(value ?? null);
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0.0' : String(value);
  return Number.isNaN(value) ? '"nan"' : value > 0 ? '"inf"' : '"-inf"';
}

/** Indented JSON in which a position, a wire or a table's row takes one line, so that an edit is a small diff. */
export function printJson(value: unknown, indent = '', key = ''): string {
  if (typeof value !== 'object' || value === null) return printScalar(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, member]) => isList || member !== undefined);
  const members = entries.map(
    ([name, member]) => (isList ? '' : `${JSON.stringify(name)}: `) + printJson(member, `${indent}  `, name),
  );
  const [open, close] = isList ? '[]' : '{}';
  if (members.length === 0) return open + close;
  if (!LINE_BY_LINE.has(key) && entries.every(([, member]) => typeof member !== 'object')) {
    return isList ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
  }
  return `${open}\n${indent}  ${members.join(`,\n${indent}  `)}\n${indent}${close}`;
}
