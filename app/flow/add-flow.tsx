import '../panels/inspector.css';
import { useState, type ReactNode } from 'react';
import type { Guess, Roles } from '../../engine/web/graph.ts';
import { fitView } from '../canvas/viewport.ts';
import { Property } from '../panels/Property.tsx';
import { currentModel, edit } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { useView } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog, showDialog } from '../ui/DialogHost.tsx';
import { notify, notifyError } from '../ui/Notices.tsx';

const QUESTIONS: { role: keyof Roles; label: string; none: string }[] = [
  { role: 'viscosity', label: 'Viscosity', none: 'the same everywhere' },
  { role: 'density', label: 'Density', none: 'from the temperature, if there is one' },
  { role: 'temperature', label: 'Temperature', none: 'none' },
];

function RolesDialog({ guess }: { guess: Guess }): ReactNode {
  const [roles, setRoles] = useState(guess.roles);
  function confirm(): void {
    closeDialog();
    addFlow(roles).catch(notifyError);
  }
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button look="primary" onClick={confirm}>
        Add flow
      </Button>
    </>
  );
  return (
    <Dialog title="Add flow" width={420} actions={actions}>
      <p className="muted">Which nodes should the flow be made from? Their names and units do not settle it.</p>
      {QUESTIONS.map(({ role, label, none }) => (
        <Property key={role} label={label}>
          <select
            aria-label={label}
            value={roles[role] ?? ''}
            onChange={({ target }) => setRoles({ ...roles, [role]: target.value || undefined })}
          >
            <option value="">({none})</option>
            {guess.options.map((address) => (
              <option key={address}>{address}</option>
            ))}
          </select>
        </Property>
      ))}
    </Dialog>
  );
}

export async function addFlow(roles?: Roles): Promise<void> {
  const model = currentModel();
  const added = await engine.ask('addFlow', { nodes: model.nodes, roles });
  // The answer is for a model that has been edited since.
  if (currentModel() !== model) return addFlow(roles);
  if ('guess' in added) return showDialog(<RolesDialog guess={added.guess} />);
  useView.setState({ groupPath: [], selection: [] });
  edit((draft) => {
    draft.nodes = added.nodes;
  });
  fitView();
  notify(['Added a flow.', ...added.notes].join(' '), { stays: added.notes.length > 0 });
}
