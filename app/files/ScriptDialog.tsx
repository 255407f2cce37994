import type { ReactNode } from 'react';
import { baseName } from '../../engine/web/files.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';

interface ScriptDialogProps {
  paths: string[];
  onChoose(path: string): void;
}

/** Asks which of several scripts is the model. */
export function ScriptDialog({ paths, onChoose }: ScriptDialogProps): ReactNode {
  function choose(path: string): void {
    closeDialog();
    onChoose(path);
  }
  return (
    <Dialog title="Which script is the model?" width={560}>
      <p className="muted">It can import and load the other files.</p>
      <ul className="script-choices">
        {paths.map((path) => (
          <li key={path}>
            <button type="button" onClick={() => choose(path)}>
              <span>{baseName(path)}</span>
              <span className="muted">{path.slice(0, -baseName(path).length - 1)}</span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
