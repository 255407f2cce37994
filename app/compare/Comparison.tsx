import './compare.css';
import { Download, X } from 'lucide-react';
import { useEffect, useRef, useState, useSyncExternalStore, type ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { asModelError, type ModelNode } from '../../engine/web/model.ts';
import { shownPictures, useAppearance, useIsMoving } from '../figures/state.ts';
import { saveFigures } from '../paper/commands.tsx';
import { usualColumns } from '../paper/grid.ts';
import { watch, type Study } from '../paper/study.ts';
import { useNamedFigures, useSheet } from '../paper/use-sheet.ts';
import { useDocument } from '../store/document.ts';
import { keepPace, usePlayhead } from '../timeline/state.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { useIsDialogShown } from '../ui/DialogHost.tsx';
import { asSentence } from '../ui/format.ts';
import { useBox } from '../ui/use-box.ts';
import { comparableIn, compare, useComparison } from './commands.ts';
import { useStudy } from './use-study.ts';
import { usualValues, valuesIn } from './values.ts';

const PADDING = 12;

const isChart = (name: string): boolean => 'panels' in (shownPictures.get(name) ?? {});

/** The values whose runs have yet to reach the playhead. */
function useAwaited(study: Study): string {
  return useSyncExternalStore(
    (onChange) => watch(study, onChange),
    () => study.cases.flatMap(({ value, variant }) => (variant.isSettled() ? [] : value)).join(', '),
  );
}

function Panels({ study, names }: { study: Study; names: readonly string[] }): ReactNode {
  const [box, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [{ size }, { theme, ratio }, isDraft] = [useBox(box), useAppearance(), useIsMoving()];
  const figures = useNamedFigures().filter(({ name }) => names.includes(name));
  const [awaited, isCovered] = [useAwaited(study), useIsDialogShown()];
  const width = (size?.width ?? 0) - 2 * PADDING;
  const columns = usualColumns(
    names.map((name) => shownPictures.get(name)),
    study.cases.length,
    width,
  );
  const options = { width, columns, theme, ratio, isDraft, showsTime: true, showsLines: names.some(isChart) };
  const { sheet, problems, isBusy, redraw } = useSheet(
    canvas,
    size && !isCovered ? { figures, study, options } : undefined,
  );

  useEffect(() => {
    // Waiting must end when the user pauses, or an edit starts the run again.
    const untilMoved = (): Promise<void> =>
      new Promise((resolve) => {
        const stop = usePlayhead.subscribe(() => resolve(stop()));
      });
    keepPace(() => Promise.race([redraw(), untilMoved()]));
    return () => keepPace(undefined);
  }, [redraw]);

  return (
    <div className="comparison-panels" ref={box} style={{ padding: PADDING }} aria-busy={isBusy}>
      {awaited && <output className="comparison-awaited">Computing {awaited}…</output>}
      {problems.map((words) => (
        <p key={words} role="alert">
          {words}
        </p>
      ))}
      <canvas ref={canvas} role="img" aria-label={sheet?.description} hidden={!sheet} style={{ width }} />
      {figures.length === 0 && <div className="empty">Choose a figure to compare.</div>}
    </div>
  );
}

function read(text: string, node: ModelNode): { values: string[]; refusal?: string } {
  try {
    return { values: valuesIn(text, node.inputs.value === undefined ? 1 : String(node.inputs.value)) };
  } catch (error) {
    return { values: [], refusal: asSentence(asModelError(error).message) };
  }
}

interface VariantsProps {
  node: ModelNode;
  constants: readonly ModelNode[];
  names: readonly string[];
  /** The choice of figures. */
  children: ReactNode;
}

function Variants({ node, constants, names, children }: VariantsProps): ReactNode {
  const { name } = node;
  const [usual] = useState(() => usualValues(node));
  const text = useComparison(({ typed }) => typed?.[name] ?? usual);
  const { values, refusal } = read(text, node);
  const study = useStudy(name, values, String(node.inputs.value ?? 1));
  // Each value starts a run, so the list is taken only when it is finished.
  const take = (list: string): void => useComparison.setState(({ typed }) => ({ typed: { ...typed, [name]: list } }));
  return (
    <>
      <header>
        <strong>Compare</strong>
        <select className="field" aria-label="Constant" value={name} onChange={({ target }) => compare(target.value)}>
          {constants.map((each) => (
            <option key={each.name}>{each.name}</option>
          ))}
        </select>
        <span className="muted">=</span>
        <input
          className="field numeric"
          aria-label="Values to compare"
          aria-invalid={refusal !== undefined}
          defaultValue={text}
          spellCheck={false}
          ref={focusAndSelect}
          onBlur={({ target }) => take(target.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        />
        <IconButton
          icon={Download}
          label="Save the comparison…"
          disabled={!study}
          onClick={() => saveFigures(names, study)}
        />
        <IconButton icon={X} label="Close the comparison" onClick={() => compare(undefined)} />
      </header>
      {children}
      {study && !refusal ? (
        <Panels {...{ study, names }} />
      ) : (
        refusal && (
          <p className="empty" role="alert">
            {refusal}
          </p>
        )
      )}
    </>
  );
}

function focusAndSelect(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}

/** The figures of the open model for several values of one Constant. It fills its parent. */
export function Comparison(): ReactNode {
  const constants = useDocument(useShallow(({ model }) => comparableIn(model)));
  const constant = useComparison((state) => state.constant);
  const all = useNamedFigures().map(({ name }) => name);
  const [names, setNames] = useState(() => {
    const fields = all.filter((name) => !isChart(name)).slice(0, all.some(isChart) ? 1 : 3);
    return all.filter((name) => isChart(name) || fields.includes(name));
  });
  const node = constants.find(({ name }) => name === constant);

  useEffect(() => {
    if (!node) compare(undefined);
  }, [node]);

  return (
    node && (
      <section className="comparison" aria-label="Comparison">
        <Variants key={node.name} {...{ node, constants }} names={all.filter((name) => names.includes(name))}>
          <div className="comparison-figures" role="group" aria-label="Figures to compare">
            {all.map((name) => (
              <Button
                key={name}
                look="quiet"
                className="small"
                aria-pressed={names.includes(name)}
                onClick={() =>
                  setNames(names.includes(name) ? names.filter((other) => other !== name) : [...names, name])
                }
              >
                {name}
              </Button>
            ))}
          </div>
        </Variants>
      </section>
    )
  );
}
