import type { Command } from '../ui/command.ts';
import { useFigures } from './state.ts';

export const figureCommands: Command[] = [
  {
    title: 'Reset the views of all figures',
    menu: 'View',
    section: 'probe',
    isEnabled: () => Object.values(useFigures.getState().poses).some(Boolean),
    run: () => useFigures.setState({ poses: {} }),
  },
];
