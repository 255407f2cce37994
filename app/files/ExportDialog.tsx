import { useState, type ReactNode } from 'react';
import type { DataFormat } from '../../engine/web/files.ts';
import { definitionOf, fits, socketsOf, type Kind, type Summary } from '../../engine/web/graph.ts';
import { isWire, upstreamOf, type Model } from '../../engine/web/model.ts';
import { currentModel } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { useReport } from '../store/report.ts';
import { useView } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { download } from '../ui/download.ts';
import { asSentence } from '../ui/format.ts';
import { RadioGroup } from './RadioGroup.tsx';

const FORMATS: Record<DataFormat, { label: string; help: string }> = {
  vtu: { label: 'VTK (.vtu)', help: 'For ParaView' },
  csv: { label: 'CSV', help: 'Coordinates and values, with every digit' },
  npy: { label: 'NumPy (.npy)', help: 'The values, with a row for each point' },
  h5: { label: 'HDF5 (.h5)', help: 'For Underworld: a file each, and the mesh’s or swarm’s' },
};

interface Output {
  address: string;
  kind: Kind;
  summary?: Summary;
}

/** The outputs that can be exported or exported on: not those of the position or of raw data. Plain numbers come last. */
function listOutputs(model: Model): Output[] {
  const reports = useReport.getState().nodes;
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

/** The swarm or the mesh that some functions are made from. */
function likelyPlace(model: Model, outputs: Output[], addresses: string[]): string | undefined {
  const roots = model.nodes.filter(({ name }) => addresses.some((address) => address.split('.')[0] === name));
  const upstream = upstreamOf(model.nodes, roots)
    .filter(({ name }) => !outputs.find(({ address }) => address === name)?.summary?.isSubmesh)
    .map(({ name }) => name);
  const kind = outputs.some(({ address, summary }) => addresses.includes(address) && summary?.onParticles)
    ? 'swarm'
    : 'mesh';
  const places = outputs.filter((output) => output.kind === kind).map(({ address }) => address);
  return upstream.findLast((name) => places.includes(name)) ?? places[0];
}

export function ExportDialog(): ReactNode {
  const [model] = useState(currentModel);
  const [outputs] = useState(() => listOutputs(model));
  const [likely] = useState(() => likelyFunctions(model, outputs));
  const isLikely = ({ address }: Output): number => Number(likely.includes(address));
  const functions = outputs.filter(({ kind }) => kind === 'function').toSorted((a, b) => isLikely(b) - isLikely(a));
  const places = outputs.filter(({ kind }) => fits(kind, 'place'));
  const [addresses, setAddresses] = useState(likely);
  const [chosenPlace, setPlace] = useState<string>();
  const [format, setFormat] = useState<DataFormat>('vtu');
  const [failure, setFailure] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const on = chosenPlace ?? likelyPlace(model, outputs, addresses);

  async function save(place: string): Promise<void> {
    setBusy(true);
    setFailure(undefined);
    // Underworld loads one variable from a file, and a swarm variable only after its swarm.
    const sets = format === 'h5' ? [...addresses.map((address) => [address]), []] : [addresses];
    const files = await Promise.all(
      sets.map((set) => engine.ask('exportData', { addresses: set, on: place, format })),
    ).finally(() => setBusy(false));
    sets.forEach((set, i) => download(set.length === 1 ? set[0] : place, format, files[i]));
    closeDialog();
  }

  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button
        look="primary"
        disabled={!on || isBusy}
        onClick={() => void (on && save(on).catch((error: Error) => setFailure(error.message)))}
      >
        {isBusy ? 'Exporting…' : 'Export'}
      </Button>
    </>
  );
  return (
    <Dialog title="Export data" width={540} actions={actions}>
      {on === undefined ? (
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
                {places.map(({ address, summary }) => (
                  <option key={address} value={address}>
                    {summary ? `${address}: ${summary.words}` : address}
                  </option>
                ))}
              </select>
            </label>
          </div>
          <RadioGroup legend="Format" choices={FORMATS} value={format} onChange={setFormat} />
          {Object.keys(model.scaling).length > 0 && (
            <p className="muted">Numbers are scaled, as Underworld holds them.</p>
          )}
          {failure && <p role="alert">{asSentence(failure)}</p>}
        </div>
      )}
    </Dialog>
  );
}
