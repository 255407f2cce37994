import { useEffect, useState, type ReactNode } from 'react';
import type { DecimalMark, MatrixLayout, TableUse } from '../../engine/web/files.ts';
import { counted } from '../../engine/web/model.ts';
import type { TableFile, TablePreview } from '../../engine/web/queries.ts';
import { engine, useEngine } from '../store/engine.ts';
import { useView } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { asSentence, formatNumber } from '../ui/format.ts';
import { applyAddition } from './add.ts';
import { RadioGroup } from './RadioGroup.tsx';

const USES: Record<TableUse, { label: string; help: string; roles: string[] }> = {
  points: { label: 'Points to evaluate at', help: 'The Data tab lists any function there', roles: ['x', 'y', 'z'] },
  particles: { label: 'Particles', help: 'Each other column becomes a swarm variable', roles: ['x', 'y', 'z'] },
  polygon: { label: 'Polygon', help: 'Its vertices, in order', roles: ['x', 'y'] },
  profile: { label: 'Profile f(x)', help: 'Straight lines between the rows', roles: ['x', 'f'] },
  grid: { label: 'Grid f(x, y)', help: 'Bilinear between the points of a full grid', roles: ['x', 'y', 'f'] },
  matrix: { label: 'Matrix f(x, y)', help: 'The same, with a row for each y and a column for each x', roles: [] },
};

const MATRIX_LAYOUTS: Record<MatrixLayout, string> = {
  labelled: 'x in the first row, y in the first column',
  'top first': 'over the whole mesh, first row at the top',
  'bottom first': 'over the whole mesh, first row at the bottom',
};

const NONE = -1;
const MOST_COLUMNS_SHOWN = 12;

/** A third coordinate is assumed only where the header names one. */
const likelyColumns = ({ order, axes }: TablePreview, use: TableUse): number[] =>
  USES[use].roles.map((role, i) => (role === 'z' && axes < 3 ? NONE : (order[i] ?? NONE)));

const headingOf = ({ names }: TablePreview, column: number): string => names?.[column] || `column ${column + 1}`;

function Rows({ preview }: { preview: TablePreview }): ReactNode {
  const { head, rows, reading, omissions, shortHeader } = preview;
  const columns = [...head[0].keys()].slice(0, MOST_COLUMNS_SHOWN);
  return (
    <>
      <p className="muted">{[counted(rows, 'row'), ...reading].join(' · ')}</p>
      {[shortHeader ?? [], omissions].flat().map((caution) => (
        <p key={caution} role="note">
          {asSentence(caution)}
        </p>
      ))}
      <div className="table-preview" role="region" aria-label="First rows" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column}>{headingOf(preview, column)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {head.map((row, i) => (
              <tr key={i}>
                {columns.map((column) => (
                  <td key={column}>{formatNumber(row[column], 10)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

function Reading(): ReactNode {
  const fraction = useEngine(({ progress }) => (progress?.doing ? progress.fraction : undefined));
  return (
    <p className="muted">Reading… {fraction !== undefined && <progress aria-label="Reading" value={fraction} />}</p>
  );
}

function OneTable({ file, onDone }: { file: File; onDone(): void }): ReactNode {
  const [source, setSource] = useState<TableFile>({ file });
  const [preview, setPreview] = useState<TablePreview>();
  const [choice, setChoice] = useState<{ use: TableUse; columns: number[] }>();
  const [chosenMatrix, setMatrix] = useState<MatrixLayout>();
  const [wantsUnits, setWantsUnits] = useState<boolean>();
  const [failure, setFailure] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const fail = (error: Error): void => setFailure(error.message);

  useEffect(() => {
    let isCurrent = true;
    engine.ask('previewTable', source).then(
      (found) => isCurrent && setPreview(found),
      (error: Error) => isCurrent && setFailure(error.message),
    );
    return () => void (isCurrent = false);
  }, [source]);

  const use = choice?.use ?? preview?.use ?? 'points';
  const columns = choice?.columns ?? (preview ? likelyColumns(preview, use) : []);
  const picked = columns.filter((column) => column !== NONE);
  const matrix = chosenMatrix ?? preview?.matrix ?? 'top first';
  const appliesUnits = wantsUnits ?? preview?.appliesUnits ?? false;
  const units = new Set(use === 'matrix' ? [] : preview?.columnUnits?.filter(Boolean));
  const lacking = USES[use].roles.find((role, i) => role !== 'z' && columns[i] === NONE);
  const cellError = picked.map((column) => preview?.cellErrors[column]).find(Boolean);
  const error = failure ?? cellError ?? (lacking && `there is no column for ${lacking}`);

  /** The last attempt's failure says nothing about other choices. */
  function changing<T>(set: (value: T) => void, value: T): void {
    set(value);
    setFailure(undefined);
  }

  async function add(): Promise<void> {
    setBusy(true);
    applyAddition(
      await engine.ask('dropTable', { ...source, use, picked, matrix, appliesUnits }).finally(() => setBusy(false)),
    );
    if (use === 'points') useView.setState({ drawer: 'data' });
    onDone();
  }

  const actions = (
    <>
      <Button onClick={onDone}>Cancel</Button>
      <Button
        key={String(!preview)}
        autoFocus
        look="primary"
        disabled={!preview || isBusy || Boolean(error)}
        onClick={() => void add().catch(fail)}
      >
        Add
      </Button>
    </>
  );
  return (
    <Dialog title={file.name} width={540} actions={actions}>
      <div className="file-form">
        {!preview && !failure && <Reading />}
        {preview && (
          <>
            <Rows preview={preview} />
            <RadioGroup
              legend="Use it as"
              choices={USES}
              value={use}
              onChange={(next) => changing(setChoice, { use: next, columns: likelyColumns(preview, next) })}
            />
            <div className="file-fields">
              {USES[use].roles.map((role, i) => (
                <label key={role}>
                  {role}
                  <select
                    className="field"
                    value={columns[i]}
                    onChange={({ target }) =>
                      changing(setChoice, { use, columns: columns.with(i, Number(target.value)) })
                    }
                  >
                    {(role === 'z' || columns[i] === NONE) && <option value={NONE}>none</option>}
                    {preview.head[0].map((_, column) => (
                      <option key={column} value={column}>
                        {headingOf(preview, column)}
                      </option>
                    ))}
                  </select>
                </label>
              ))}
              {use === 'matrix' && (
                <label className="is-wide">
                  Coordinates
                  <select
                    className="field"
                    value={matrix}
                    onChange={({ target }) => changing(setMatrix, target.value as MatrixLayout)}
                  >
                    {Object.entries(MATRIX_LAYOUTS).map(([layout, label]) => (
                      <option key={layout} value={layout}>
                        {label}
                      </option>
                    ))}
                  </select>
                </label>
              )}
              <label>
                Decimal mark
                <select
                  className="field"
                  value={source.decimal ?? ''}
                  onChange={({ target }) =>
                    changing(setSource, { file, decimal: (target.value as DecimalMark) || undefined })
                  }
                >
                  <option value="">as found</option>
                  <option value=".">point</option>
                  <option value=",">comma</option>
                </select>
              </label>
            </div>
            {units.size > 0 && (
              <label className="file-flag">
                <input
                  type="checkbox"
                  checked={appliesUnits}
                  onChange={({ target }) => changing(setWantsUnits, target.checked)}
                />
                Apply the units in its headings: {[...units].join(', ')}
              </label>
            )}
          </>
        )}
        {error && <p role="alert">{asSentence(error)}</p>}
      </div>
    </Dialog>
  );
}

/** Shows how each table was read, one after another, and asks what it should become. */
export function TableDialog({ files }: { files: File[] }): ReactNode {
  const [index, setIndex] = useState(0);
  return (
    <OneTable
      key={index}
      file={files[index]}
      onDone={() => (index + 1 < files.length ? setIndex(index + 1) : closeDialog())}
    />
  );
}
