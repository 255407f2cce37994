import { CirclePause, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { saveCommand } from '../files/commands.ts';
import { useScript } from '../script/state.ts';
import { useStorage } from '../storage/saved-models.ts';
import { engine, useEngine } from '../store/engine.ts';
import { revealNode } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { runCommand } from '../ui/command.ts';
import { lazyComponent } from '../ui/lazy.ts';
import { describePause } from '../worker/pause.ts';
import { recentCommand } from './commands.ts';

const ScriptBanner = lazyComponent('ScriptBanner', () => import('../script/ScriptBanner.tsx'));

const REFUSALS = { full: "this browser's storage is full", forbidden: 'this browser does not allow storage' };

function StorageBanner(): ReactNode {
  const refusal = useStorage((storage) => storage.refusal);
  if (!refusal) return null;
  return (
    <div className="banner" role="alert">
      <TriangleAlert size={15} aria-hidden />
      <p>
        <strong>Autosave is not working:</strong> {REFUSALS[refusal]}. Save to a file to keep your work.
      </p>
      {refusal === 'full' && <Button onClick={() => void runCommand(recentCommand)}>Delete old models…</Button>}
      <Button onClick={() => void runCommand(saveCommand)}>Save to a file</Button>
    </div>
  );
}

function PauseBanner(): ReactNode {
  const pause = useEngine((status) => status.pause);
  if (!pause) return null;
  const { node } = pause;
  return (
    <div className="banner" role="alert">
      <CirclePause size={15} aria-hidden />
      <p>
        <strong>Evaluation is paused.</strong> {describePause(pause)}
      </p>
      {node && <Button onClick={() => revealNode(node)}>Show the node</Button>}
      <Button look="primary" onClick={() => engine.resume()}>
        Resume
      </Button>
    </div>
  );
}

/** What stays wrong until the user does something about it. */
export function Banners(): ReactNode {
  const isAdrift = useScript(({ held, key, isLost }) => Boolean(held ?? (key && isLost)));
  return (
    <div>
      <StorageBanner />
      <PauseBanner />
      {isAdrift && <ScriptBanner />}
    </div>
  );
}
