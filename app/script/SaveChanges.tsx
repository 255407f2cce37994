import './script.css';
import { Copy } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { counted, type Model } from '../../engine/web/model.ts';
import type { ShownPatch } from '../../engine/web/queries.ts';
import { lastImport } from '../files/last-import.ts';
import { useDocument } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { asSentence } from '../ui/format.ts';
import { notify, notifyError } from '../ui/Notices.tsx';
import { catchUp } from './follow.ts';
import { useScript } from './state.ts';
import { CAN_CHOOSE_FILE, chooseFile, downloadPatch, writePatch } from './write.ts';

/** The patch for just this model, once it has been worked out. */
function usePatch(model: Model): { patch?: ShownPatch; failure?: Error } {
  const [made, setMade] = useState<{ model: Model; patch?: ShownPatch; failure?: Error }>();
  useEffect(() => {
    let isWanted = true;
    lastImport()
      .then((last) => engine.ask('patchScript', { model: { ...model, data: {} }, files: last?.files }))
      .then(
        (patch) => isWanted && setMade({ model, patch }),
        (failure: Error) => isWanted && setMade({ model, failure }),
      );
    return () => void (isWanted = false);
  }, [model]);
  return made?.model === model ? made : {};
}

const ELEMENTS: Partial<Record<string, 'del' | 'ins'>> = { '-': 'del', '+': 'ins' };

function Diff({ hunks }: Pick<ShownPatch, 'hunks'>): ReactNode {
  return (
    <div className="script-diff" role="group" aria-label="Changes" tabIndex={0}>
      {hunks.map(({ cell, oldStart, lines }) => (
        <div key={`${cell} ${oldStart}`}>
          <h3>{cell ? `Cell ${cell}, from line ${oldStart}` : `From line ${oldStart}`}</h3>
          {lines.map((line, i) => {
            const Line = ELEMENTS[line[0]] ?? 'span';
            return <Line key={i}>{`${line[0]} ${line.slice(1)}`}</Line>;
          })}
        </div>
      ))}
    </div>
  );
}

const copy = (text: string): void =>
  void navigator.clipboard.writeText(text).then(() => notify('Copied the Python.'), notifyError);

function Unplaced({ unplaced }: Pick<ShownPatch, 'unplaced'>): ReactNode {
  return (
    <section className="script-unplaced" aria-label="Edits that cannot be put back">
      <h3>{counted(unplaced.length, 'edit')} cannot be put back, and will stay in the model</h3>
      <ul>
        {unplaced.map(({ address, reason, python }) => (
          <li key={address}>
            <strong>{address}</strong>: {reason}.
            {python && (
              <div>
                <pre tabIndex={0}>{python}</pre>
                <IconButton icon={Copy} label={`Copy the Python for ${address}`} onClick={() => copy(python)} />
              </div>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Shows how the model's edits would change its script, and then writes it or downloads it. */
export function SaveChanges(): ReactNode {
  const model = useDocument((document) => document.model);
  const { key, handle, held, isLost } = useScript();
  const { patch, failure } = usePatch(model);
  const [refusal, setRefusal] = useState<Error>();
  const [isWriting, setWriting] = useState(false);
  useEffect(() => void (handle && catchUp(handle).catch(setRefusal)), [handle]);
  const { source } = model;
  if (!source) return null;
  const { name } = source;
  const ready = patch && patch.hunks.length > 0 ? patch : undefined;
  const canWrite = handle !== undefined || (key !== undefined && !isLost);
  const error = refusal ?? failure;

  function finish(done: string, { unplaced }: ShownPatch): void {
    closeDialog();
    notify(unplaced.length > 0 ? `${done}, without ${counted(unplaced.length, 'edit')}.` : `${done}.`);
  }
  const save = (made: ShownPatch): void => {
    setWriting(true);
    writePatch(source, made)
      .then(() => finish(`Saved ${name}`, made), setRefusal)
      .finally(() => setWriting(false));
  };
  function download(made: ShownPatch): void {
    downloadPatch(made);
    finish(`Downloaded ${name}`, made);
  }

  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      {!canWrite && CAN_CHOOSE_FILE && (
        <Button disabled={!ready} onClick={() => void chooseFile(source).then(() => setRefusal(undefined), setRefusal)}>
          Choose the file to write to…
        </Button>
      )}
      <Button look={canWrite ? 'plain' : 'primary'} disabled={!ready} onClick={() => ready && download(ready)}>
        Download
      </Button>
      {canWrite && (
        <Button look="primary" disabled={!ready || Boolean(held) || isWriting} onClick={() => ready && save(ready)}>
          Save
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={`Save changes to ${name}`} width={760} actions={actions}>
      {error && (
        <p className="script-refusal" role="alert">
          {asSentence(error.message)}
        </p>
      )}
      {held && (
        <p className="script-refusal" role="alert">
          {name} has changed on disk, and will not be overwritten. Close this, and answer the notice at the top of the
          page.
        </p>
      )}
      {!patch && !failure && (
        <p className="muted" aria-busy>
          Placing each edit, and reading the script back…
        </p>
      )}
      {ready && <Diff hunks={ready.hunks} />}
      {patch && !ready && patch.unplaced.length === 0 && <p>The script already says all that the model does.</p>}
      {patch && patch.consequences.length > 0 && (
        <p>In the script, that also changes {patch.consequences.join(', ')}.</p>
      )}
      {patch && patch.unplaced.length > 0 && <Unplaced unplaced={patch.unplaced} />}
      {patch && (
        <p className="muted">
          {ready && 'Every other byte of the file stays as it is. '}Positions, frames, notes, sliders and the title are
          kept only in the model.
        </p>
      )}
    </Dialog>
  );
}
