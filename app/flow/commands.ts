import type { Command } from '../ui/command.ts';

export const addFlowCommand: Command = {
  title: 'Add flow',
  menu: 'Run',
  section: 'flow',
  keywords: ['Stokes', 'solve', 'velocity', 'gravity', 'run', 'simulate'],
  run: async () => (await import('./add-flow.tsx')).addFlow(),
};
