import { shownFigures } from '../figures/edits.ts';
import { currentModel } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { useSolver } from '../timeline/state.ts';
import type { Command } from '../ui/command.ts';
import { showDialog } from '../ui/DialogHost.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import type { Study } from './study.ts';

const SaveDialog = lazyComponent('SaveDialog', () => import('./SaveDialog.tsx'));

export const saveFigures = (names?: readonly string[], study?: Study): void =>
  showDialog(<SaveDialog {...{ names, study }} />);

export const hasFigures = (): boolean =>
  useView.getState().preview !== undefined || shownFigures(currentModel()).length > 0;

export const paperCommands: Command[] = [
  {
    title: 'Save figures…',
    menu: 'File',
    section: 'export',
    keywords: ['panels', 'paper', 'PDF', 'SVG', 'PNG'],
    isEnabled: hasFigures,
    run: () => saveFigures(),
  },
  {
    title: 'Save a movie…',
    menu: 'File',
    section: 'export',
    keywords: ['video', 'animation', 'frames'],
    isEnabled: () => hasFigures() && useSolver.getState().steps?.loop !== undefined,
    run: () => showDialog(<SaveDialog isMovie />),
  },
];
