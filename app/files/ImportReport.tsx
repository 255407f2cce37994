import { useEffect, useMemo, type ReactNode } from 'react';
import './import-report.css';
import { useShallow } from 'zustand/shallow';
import { lineOf, type Skipped } from '../../engine/web/files.ts';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import { counted } from '../../engine/web/model.ts';
import { bytesOfSource, cellsIn } from '../../engine/web/script.ts';
import { useDocument } from '../store/document.ts';
import { Button } from '../ui/Button.tsx';
import { asSentence } from '../ui/format.ts';
import { NodeLink } from '../ui/NodeLink.tsx';
import { chooseFiles } from './commands.ts';
import { lastImport, useLastImport, type LastImport } from './last-import.ts';

const MOST_NAMED = 5;

/** The lines of a script, by cell. */
type Code = Map<number | undefined, string[]>;

function useCode(): Code {
  const source = useDocument(({ model }) => model.source);
  return useMemo(() => {
    const cells = source ? cellsIn(source.name, bytesOfSource(source)) : [];
    return new Map(cells.map(({ cell, code }) => [cell, code.split('\n')]));
  }, [source]);
}

interface RowsProps {
  statements: readonly Skipped[];
  code?: Code;
  label: 'Warning' | 'Skipped' | 'Note';
}

/** A row for each reason, with the statements that it holds for. */
function Rows({ statements, code, label }: RowsProps): ReactNode {
  return [...new Set(statements.map(({ reason }) => reason))].map((reason) => (
    <tr key={reason}>
      <td className={label === 'Warning' ? 'is-warning' : 'muted'}>{label}</td>
      <td>{asSentence(reason)}</td>
      <td>
        {statements
          .filter((statement) => statement.reason === reason)
          .map((statement, i) => {
            const text = code?.get(statement.cell)?.[statement.line - 1]?.trim();
            return (
              <div key={i} className="truncated" aria-description={text}>
                <span className="muted numeric">{lineOf(statement)}</span> <code>{text}</code>
              </div>
            );
          })}
      </td>
    </tr>
  ));
}

function Folded({ title, ...rows }: RowsProps & { title: string }): ReactNode {
  if (rows.statements.length === 0) return null;
  return (
    <details>
      <summary>
        {title}: {counted(rows.statements.length, 'statement')}
      </summary>
      <table aria-label={title}>
        <tbody>
          <Rows {...rows} />
        </tbody>
      </table>
    </details>
  );
}

function Placeholders(): ReactNode {
  const names = useDocument(
    useShallow(({ model }) =>
      model.nodes.flatMap((node) => (capabilitiesOf(node).isMissing?.(node) ? [node.name] : [])),
    ),
  );
  if (names.length === 0) return null;
  return (
    <p>
      Placeholders to fill in:
      {names.slice(0, MOST_NAMED).map((name) => (
        <NodeLink key={name} path={name} />
      ))}
      {names.length > MOST_NAMED && `and ${names.length - MOST_NAMED} more, under Problems`}
    </p>
  );
}

function Report({ name, skipped, warnings: noted }: LastImport): ReactNode {
  const code = useCode();
  const warnings = noted.filter((each) => each.code !== 'not-linked');
  const unread = skipped.filter((each) => each.code !== 'passed-over');
  const verdict =
    unread.length > 0 ? `${counted(unread.length, 'statement')} could not be read` : 'All of the set-up was read';
  return (
    <div className="import-report">
      <p>
        <strong>{name}</strong>
        {verdict}
        {warnings.length > 0 && `, with ${counted(warnings.length, 'warning')}`}.
      </p>
      <Placeholders />
      {unread.length + warnings.length > 0 && (
        <table aria-label="Import report">
          <tbody>
            <Rows statements={warnings} code={code} label="Warning" />
            <Rows statements={unread} code={code} label="Skipped" />
          </tbody>
        </table>
      )}
      <Folded
        title="Left to Underworld, such as output and plotting"
        statements={skipped.filter((each) => each.code === 'passed-over')}
        code={code}
        label="Skipped"
      />
      <Folded
        title="Worked out once, and not linked to Constants"
        statements={noted.filter((each) => each.code === 'not-linked')}
        code={code}
        label="Note"
      />
    </div>
  );
}

/** What the last import skipped, and what it warned of. */
export function ImportReport(): ReactNode {
  const last = useLastImport((state) => state.last);
  const opened = useDocument((document) => document.opened);
  useEffect(() => void lastImport(), [opened]);
  if (last) return <Report {...last} />;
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
