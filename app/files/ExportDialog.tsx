import { useState, type ReactNode } from 'react';
import type { DataFormat } from '../../engine/web/files.ts';
import { definitionOf, fits, socketsOf, type Kind, type NodeReport, type Summary } from '../../engine/web/graph.ts';
import { formatCount, isWire, type Model } from '../../engine/web/model.ts';
import { useDocument } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { useReport } from '../store/report.ts';
import { useQuery } from '../store/use-query.ts';
import { useView } from '../store/view.ts';
import { usePlayhead, useShowing } from '../timeline/state.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { download } from '../ui/download.ts';
import { asSentence } from '../ui/format.ts';
import { useUnitChoices } from '../units/display.ts';
import { RadioGroup } from './RadioGroup.tsx';

const FORMATS: Record<DataFormat, { label: string; help: string }> = {
  vtu: { label: 'VTK (.vtu)', help: 'For ParaView' },
  csv: { label: 'CSV', help: 'Coordinates and values, with every digit' },
  npy: { label: 'NumPy (.npy)', help: 'The values, with a row for each point' },
  h5: { label: 'HDF5 (.h5)', help: 'For Underworld: a file each, and the mesh’s or swarm’s' },
};

const NUMBERS = {
  shown: { label: 'In the units shown', help: 'As the probe and the figures give them' },
  scaled: { label: 'Scaled', help: 'As Underworld holds them' },
};

interface Output {
  address: string;
  kind: Kind;
  summary?: Summary;
}

/** The outputs that can be exported or exported on: not those of the position or of raw data. Plain numbers come last. */
function listOutputs(model: Model, reports: Partial<Record<string, NodeReport>>): Output[] {
  const isPlain = ({ summary }: Output): number => Number(summary?.constant !== undefined);
  return model.nodes
    .filter(({ type }) => definitionOf(type)?.inputs ?? definitionOf(type)?.rowInputs)
    .flatMap((node) =>
      socketsOf(node, model).outputs.map(({ name, kind }, i) => ({
        address: i === 0 ? node.name : `${node.name}.${name}`,
        kind,
        summary: reports[node.name]?.outputs[name],
      })),
    )
    .toSorted((a, b) => isPlain(a) - isPlain(b));
}

/** The selected functions, or else those that the selected figures draw, or else what the last figure draws. */
function likelyFunctions(model: Model, outputs: Output[]): string[] {
  const { selection } = useView.getState();
  const isFunction = (address: string): boolean =>
    outputs.some((output) => output.address === address && output.kind === 'function');
  const shownBy = ({ name, inputs: { value } }: Model['nodes'][number]): string[] =>
    isFunction(name)
      ? [name]
      : isWire(value)
        ? [`${value.from}.${value.output}`, value.from].filter(isFunction).slice(0, 1)
        : [];
  const selected = model.nodes.filter(({ name }) => selection.includes(name)).flatMap(shownBy);
  const figures = model.nodes.filter((node) => socketsOf(node, model).outputs[0]?.kind === 'figure');
  return [...new Set(selected.length > 0 ? selected : figures.flatMap(shownBy).slice(-1))];
}

/** Which state of a model that solves something is written. */
function StateNote(): ReactNode {
  const isBeforeSolve = useShowing((showing) => showing.isBeforeSolve);
  const step = usePlayhead(({ shown }) => shown?.number);
  if (step === undefined) return null;
  const when = isBeforeSolve ? 'before the solve' : step > 0 ? `at step ${formatCount(step)}` : 'after the solve';
  return <p className="muted">The values are those {when}.</p>;
}

function ExportForm(): ReactNode {
  const model = useDocument((document) => document.model);
  const outputs = listOutputs(
    model,
    useReport(({ nodes }) => nodes),
  );
  const [likely] = useState(() => likelyFunctions(model, outputs));
  const isLikely = ({ address }: Output): number => Number(likely.includes(address));
  const functions = outputs.filter(({ kind }) => kind === 'function').toSorted((a, b) => isLikely(b) - isLikely(a));
  const places = outputs.filter(({ kind }) => fits(kind, 'place'));
  const [checked, setAddresses] = useState(likely);
  const [chosenPlace, setPlace] = useState<string>();
  const [format, setFormat] = useState<DataFormat>('vtu');
  const [failure, setFailure] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const [chosenNumbers, setNumbers] = useState<keyof typeof NUMBERS>();
  // The model can change under the dialog, by a sweep or a dropped file.
  const addresses = checked.filter((wanted) => functions.some(({ address }) => address === wanted));
  const place = places.find(({ address }) => address === chosenPlace)?.address;
  const numbers = chosenNumbers ?? (format === 'h5' ? 'scaled' : 'shown');
  const request = { addresses, on: place, format, numbers, choices: useUnitChoices() };
  const { result: plan, problem } = useQuery('planExport', request, 'immediate');
  const on = place ?? plan?.on ?? '';

  async function save(): Promise<void> {
    setBusy(true);
    setFailure(undefined);
    const files = await engine.ask('exportData', request).finally(() => setBusy(false));
    if (files.length === 0) throw new Error('the model has no mesh or swarm without an error: see Problems');
    for (const { name, blob } of files) download(name, format, blob);
    closeDialog();
  }

  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button
        look="primary"
        disabled={places.length === 0 || isBusy}
        onClick={() => void save().catch((error: Error) => setFailure(error.message))}
      >
        {isBusy ? 'Exporting…' : 'Export'}
      </Button>
    </>
  );
  return (
    <Dialog title="Export data" width={540} actions={actions}>
      {places.length === 0 ? (
        <p>Values are exported on a mesh or a swarm, and this model has neither. Add a Mesh first.</p>
      ) : (
        <div className="file-form">
          <fieldset className="file-choices">
            <legend>Functions</legend>
            <div className="file-list">
              {functions.map(({ address, summary }) => (
                <label key={address}>
                  <input
                    type="checkbox"
                    checked={addresses.includes(address)}
                    onChange={({ target }) =>
                      setAddresses(
                        target.checked ? [...addresses, address] : addresses.filter((other) => other !== address),
                      )
                    }
                  />
                  <span>{address}</span>
                  <span className="muted">{summary?.words}</span>
                </label>
              ))}
              {functions.length === 0 && <span className="muted">There are none, so only the points are written.</span>}
            </div>
          </fieldset>
          <div className="file-fields">
            <label>
              On
              <select className="field" value={on} onChange={({ target }) => setPlace(target.value)}>
                {!place && !plan?.on && (
                  <option value="">{plan?.files.length ? 'Each variable’s own points' : ''}</option>
                )}
                {places.map(({ address, summary }) => (
                  <option key={address} value={address}>
                    {summary ? `${address}: ${summary.words}` : address}
                  </option>
                ))}
              </select>
            </label>
          </div>
          <RadioGroup legend="Format" choices={FORMATS} value={format} onChange={setFormat} />
          {plan && plan.units.length > 0 && (
            <>
              <RadioGroup<keyof typeof NUMBERS>
                legend="Numbers"
                choices={NUMBERS}
                value={numbers}
                onChange={setNumbers}
              />
              <p className="muted">
                {plan.units.map(({ name, label }) => `${name}: ${label}`).join(' · ')}
                {format === 'npy' && '. A NumPy file cannot name these, so note them.'}
              </p>
            </>
          )}
          <StateNote />
          {(failure ?? problem) && <p role="alert">{asSentence(failure ?? problem?.message ?? '')}</p>}
        </div>
      )}
    </Dialog>
  );
}

/** It starts afresh if another model is opened under it. */
export function ExportDialog(): ReactNode {
  return <ExportForm key={useDocument(({ opened }) => opened)} />;
}
