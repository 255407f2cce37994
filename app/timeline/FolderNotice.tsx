import { FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted } from '../../engine/web/model.ts';
import { Button } from '../ui/Button.tsx';
import { runCommand } from '../ui/command.ts';
import { notifyError } from '../ui/Notices.tsx';
import { closeResultsCommand } from './commands.ts';
import { useShowing, useSolver } from './state.ts';

const MOST_NAMED = 4;

const listed = (names: readonly string[]): string =>
  names.length > MOST_NAMED
    ? `${names.slice(0, MOST_NAMED - 1).join(', ')} and ${names.length - MOST_NAMED + 1} more`
    : names.join(', ');

/** Says that the steps are a folder's, and what of the model it fills. */
export function FolderNotice(): ReactNode {
  const folder = useShowing((showing) => showing.folder);
  const steps = useSolver((status) => status.steps);
  if (!folder) return null;
  const { filled = [], unused = [] } = steps?.folder ?? {};
  const openAlone = (): void =>
    void import('../files/results.ts').then(({ openResults }) => openResults(folder, true)).catch(notifyError);
  return (
    <div className="run-notice">
      <FolderOpen size={14} aria-hidden />
      <p>
        <strong>Results in {folder.name}</strong>
        {steps && `: ${counted(steps.kept.length, 'step')}`}
        {filled.length > 0 && ` of ${listed(filled)}`}.
        {unused.length > 0 && ` The model has no node for ${listed(unused)}.`}
      </p>
      {unused.length > 0 && (
        <Button className="small" onClick={openAlone}>
          Open the folder by itself
        </Button>
      )}
      <Button
        className="small"
        aria-label={closeResultsCommand.title}
        onClick={() => void runCommand(closeResultsCommand)}
      >
        Close
      </Button>
    </div>
  );
}
