import type { Command } from '../ui/command.ts';
import {
  goTo,
  playOrPause,
  showBeforeSolve,
  showResults,
  stopSolving,
  usePlayhead,
  useShowing,
  useSolver,
} from './state.ts';
import { stepTowards } from './track.ts';

const solves = (): boolean => useSolver.getState().isOutdated || useSolver.getState().steps !== undefined;
const ON_A_RUN = {
  menu: 'Run',
  section: 'play',
  isEnabled: () => useSolver.getState().steps?.loop !== undefined,
} as const;

const stepBy = (change: number) => (): void => {
  const [{ steps }, { target }] = [useSolver.getState(), usePlayhead.getState()];
  if (steps) goTo(stepTowards(steps, target, target + change));
};

export const playCommand: Command = {
  ...ON_A_RUN,
  title: 'Play or pause',
  keys: ['K'],
  keywords: ['run', 'simulate'],
  run: playOrPause,
};
export const nextCommand: Command = { ...ON_A_RUN, title: 'Next step', keys: ['.'], run: stepBy(1) };
export const previousCommand: Command = { ...ON_A_RUN, title: 'Previous step', keys: [','], run: stepBy(-1) };
export const restartCommand: Command = {
  ...ON_A_RUN,
  title: 'Restart',
  keys: ['<'],
  keywords: ['rewind', 'first step'],
  run: () => goTo(0),
};

export const holdCommand: Command = {
  title: 'Hold the colour ranges',
  menu: 'Run',
  section: 'look',
  keys: ['H'],
  keywords: ['lock', 'freeze', 'scale'],
  isEnabled: solves,
  isChecked: () => useShowing.getState().holdsRanges ?? false,
  run: () => useShowing.setState(({ holdsRanges }) => ({ holdsRanges: !holdsRanges })),
};

export const closeResultsCommand: Command = {
  title: 'Close the results',
  menu: 'Run',
  section: 'look',
  keywords: ['folder', 'checkpoints', 'preview'],
  isEnabled: () => useShowing.getState().folder !== undefined,
  run: () => showResults(undefined),
};

export const timelineCommands: Command[] = [
  playCommand,
  nextCommand,
  previousCommand,
  restartCommand,
  {
    ...ON_A_RUN,
    title: 'Go to the furthest step',
    keys: ['>'],
    run: () => goTo(useSolver.getState().steps?.furthest.number ?? 0),
  },
  {
    title: 'Stop solving',
    menu: 'Run',
    section: 'play',
    isEnabled: () => solves() && !useSolver.getState().stopped,
    run: stopSolving,
  },
  {
    title: 'Show the state before the solve',
    menu: 'Run',
    section: 'look',
    keys: ['B'],
    keywords: ['initial', 'unsolved'],
    isEnabled: solves,
    isChecked: () => useShowing.getState().isBeforeSolve ?? false,
    run: () => showBeforeSolve(!useShowing.getState().isBeforeSolve),
  },
  holdCommand,
  closeResultsCommand,
  {
    title: 'Use the full size',
    menu: 'Run',
    section: 'look',
    keywords: ['resolution', 'coarser', 'preview'],
    isEnabled: () => Boolean(useSolver.getState().preview?.changes.length),
    isChecked: () => useShowing.getState().isFullSize ?? false,
    run: () => useShowing.setState(({ isFullSize }) => ({ isFullSize: !isFullSize })),
  },
];
