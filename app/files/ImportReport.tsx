import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { counted, lineOf } from '../../engine/formats/naming.ts';
import { useDocument } from '../store/document.ts';
import { revealNode } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFiles } from './commands.ts';
import { useLastImport } from './last-import.ts';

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
  const entries = [
    ...warnings.map((entry) => ({ ...entry, kind: 'Warning' })),
    ...skipped.map((entry) => ({ ...entry, kind: 'Skipped' })),
  ];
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
            {entries.map((entry, i) => (
              <tr key={i}>
                <td className={entry.kind === 'Warning' ? 'is-warning' : 'muted'}>{entry.kind}</td>
                <td className="numeric">{lineOf(entry)}</td>
                <td>{entry.reason}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
