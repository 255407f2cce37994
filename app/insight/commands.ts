import { capabilitiesOf } from '../../engine/web/graph.ts';
import type { ModelNode } from '../../engine/web/model.ts';
import { currentModel, edit } from '../store/document.ts';
import { useView } from '../store/view.ts';
import type { Command } from '../ui/command.ts';
import { startDrawing } from './drawing.ts';

function selectedConstants(nodes: readonly ModelNode[]): ModelNode[] {
  const { selection, groupPath } = useView.getState();
  return groupPath.length === 0
    ? nodes.filter((node) => capabilitiesOf(node).literal && selection.includes(node.name))
    : [];
}

export const clearProbeCommand: Command = {
  title: 'Clear the probe',
  menu: 'View',
  section: 'probe',
  isEnabled: () => useView.getState().probe !== undefined,
  run: () => useView.setState({ probe: undefined }),
};

export const insightCommands: Command[] = [
  {
    title: 'Pin or unpin as a slider',
    menu: 'Node',
    section: 'look',
    isEnabled: () => selectedConstants(currentModel().nodes).length > 0,
    run: () =>
      edit(({ nodes }) => {
        const constants = selectedConstants(nodes);
        const pinned = !constants.every(({ settings }) => settings.pinned);
        for (const { settings } of constants) settings.pinned = pinned;
      }),
  },
  {
    title: 'Draw a polygon on a figure',
    menu: 'Edit',
    section: 'shapes',
    run: startDrawing,
  },
  clearProbeCommand,
];
