import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { lineOf } from '../../engine/formats/naming.ts';
import { counted } from '../../engine/model/wording.ts';
import type { Skipped } from '../../engine/python/read/types.ts';
import { useDocument } from '../store/document.ts';
import { revealNode } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFiles } from './commands.ts';
import { useLastImport } from './last-import.ts';

/** A row for each reason. Solvers and output are passed over in every script, so they come after what is news. */
function byReason(kind: string, statements: Skipped[]): { kind: string; reason: string; lines: string[] }[] {
  const lines = new Map<string, string[]>();
  for (const statement of statements)
    lines.set(statement.reason, [...(lines.get(statement.reason) ?? []), lineOf(statement)]);
  const isRoutine = (reason: string): number => Number(reason.includes('passed over'));
  return [...lines]
    .map(([reason, found]) => ({ kind, reason, lines: found }))
    .toSorted((a, b) => isRoutine(a.reason) - isRoutine(b.reason));
}

/** What the last import skipped, and what it warned of. */
export function ImportReport(): ReactNode {
  const last = useLastImport((state) => state.last);
  const placeholders = useDocument(
    useShallow(({ model }) =>
      model.nodes.flatMap(({ name, type, inputs }) => (type === 'placeholder' && !('value' in inputs) ? [name] : [])),
    ),
  );
  if (!last) {
    return (
      <div className="import-report">
        <p>
          <span className="muted">
            Open, drop or paste an Underworld script or notebook, and what could not be read is listed here.
          </span>
          <Button onClick={chooseFiles}>Open…</Button>
        </p>
      </div>
    );
  }
  const { name, model, skipped, warnings } = last;
  const entries = [...byReason('Warning', warnings), ...byReason('Skipped', skipped)];
  return (
    <div className="import-report">
      <p>
        <strong>{name}</strong>
        <span className="muted">
          {counted(model.nodes.length, 'node')}, {counted(skipped.length, 'statement')} skipped,{' '}
          {counted(warnings.length, 'warning')}
        </span>
      </p>
      {placeholders.length > 0 && (
        <p>
          To fill in, by hand or by dropping the missing file:
          {placeholders.map((placeholder) => (
            <Button key={placeholder} onClick={() => revealNode(placeholder)}>
              {placeholder}
            </Button>
          ))}
        </p>
      )}
      {entries.length > 0 && (
        <table aria-label="Import report">
          <tbody>
            {entries.map(({ kind, reason, lines }) => (
              <tr key={kind + reason}>
                <td className={kind === 'Warning' ? 'is-warning' : 'muted'}>{kind}</td>
                <td>{reason}</td>
                <td className="muted numeric">{lines.join(' · ')}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
