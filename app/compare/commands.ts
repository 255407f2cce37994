import { create } from 'zustand';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import { isLiteral, type Model, type ModelNode } from '../../engine/web/model.ts';
import { hasFigures } from '../paper/commands.tsx';
import { currentModel, onOpening } from '../store/document.ts';
import { useView } from '../store/view.ts';
import type { Command } from '../ui/command.ts';

/** The Constant whose values are being compared, and what was last typed for each. It is never saved, and never undone. */
export const useComparison = create<{ constant?: string; typed?: Record<string, string> }>(() => ({}));

onOpening(() => useComparison.setState({}, true));

export const compare = (constant: string | undefined): void => useComparison.setState({ constant });

/** One that only a part of its graph follows would give variants that mean nothing. */
export const comparableIn = ({ nodes }: Model): ModelNode[] =>
  nodes.filter((node) => capabilitiesOf(node).literal && isLiteral(node.inputs.value ?? 1) && !node.settings.unlinked);

export const compareCommand: Command = {
  title: 'Compare values of a Constant',
  menu: 'Run',
  section: 'compare',
  keywords: ['variants', 'side by side', 'parameter study', 'sensitivity'],
  isEnabled: () => hasFigures() && comparableIn(currentModel()).length > 0,
  run() {
    const all = comparableIn(currentModel());
    const selected = all.find(({ name }) => useView.getState().selection.includes(name));
    compare((selected ?? all.find(({ settings }) => settings.pinned) ?? all[0]).name);
  },
};
