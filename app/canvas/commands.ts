import { allOffers, groupOf, groupsUsedBy, removeUnusedGroups, socketsOf, type Offer } from '../../engine/web/graph.ts';
import type { ModelNode } from '../../engine/web/model.ts';
import { currentModel, edit } from '../store/document.ts';
import { currentGraph } from '../store/graph.ts';
import { useView } from '../store/view.ts';
import type { Command } from '../ui/command.ts';
import * as actions from './actions.ts';
import { addOffer } from './adding.ts';
import { tidy } from './arranging.ts';
import { copyByMenu, pasteByMenu } from './clipboard.ts';
import { onlySelected, select, selectedNames, selectedNodes } from './selecting.ts';
import { hasMinimap, useCanvas } from './state.ts';
import { toggleThumbnails } from './thumbnails.ts';
import { fitView, graphPosition, middleOfScreen, surface, zoomBy } from './viewport.ts';

const hasSelection = (): boolean => selectedNames().length > 0;
const hasNodes = (): boolean => currentGraph().nodes.length > 0;
const depth = (): number => useView.getState().groupPath.length;
const isGroup = (node: ModelNode): boolean => groupOf(node, currentModel()) !== undefined;

/** The parts of a command that acts on the one selected node, if it passes a test. */
const onOne = (
  run: (node: ModelNode) => void,
  test = (_: ModelNode): boolean => true,
): Pick<Command, 'isEnabled' | 'run'> => ({
  isEnabled: () => selectedNames().length === 1 && selectedNodes().some(test),
  run: () => run(onlySelected() as ModelNode),
});

/** Commands that stand together in a menu. */
const section = (menu: Command['menu'], name: string, commands: Omit<Command, 'menu'>[]): Command[] =>
  commands.map((command) => ({ ...command, menu, section: name }));

function openQuickAdd(): void {
  const { pointer } = surface;
  useCanvas.setState({ overlay: { kind: 'add', at: pointer ?? middleOfScreen(), isPlaced: pointer !== undefined } });
}

function addNote(): void {
  const offer = allOffers(currentGraph()).find(({ id }) => id === 'note') as Offer;
  addOffer(offer, surface.pointer && graphPosition(surface.pointer));
}

const adding = section('Edit', 'add', [
  { title: 'Add a node…', keys: ['Shift+A'], run: openQuickAdd },
  { title: 'Add a note', keys: ['N'], run: addNote },
]);

const [cut, copy, paste] = section('Edit', 'clipboard', [
  { title: 'Cut', keys: ['Mod+X'], isEnabled: hasSelection, run: () => copyByMenu(true) },
  { title: 'Copy', keys: ['Mod+C'], isEnabled: hasSelection, run: () => copyByMenu(false) },
  { title: 'Paste', keys: ['Mod+V'], run: pasteByMenu },
]);

const finding = section('Edit', 'select', [
  {
    title: 'Select all',
    keys: ['Mod+A'],
    isEnabled: hasNodes,
    run: () => select(currentGraph().nodes.map(({ name }) => name)),
  },
  {
    title: 'Find a node…',
    keys: ['Mod+F', '/'],
    isEnabled: hasNodes,
    run: () => useCanvas.setState({ overlay: { kind: 'find', at: middleOfScreen() } }),
  },
  { title: 'Lay out automatically', keys: ['L'], isEnabled: hasNodes, run: tidy },
  {
    title: 'Remove unused groups',
    isEnabled: () => groupsUsedBy(currentModel().nodes, currentModel()).length < currentModel().groups.length,
    run: () => edit(removeUnusedGroups),
  },
]);

const deselect: Command = {
  title: 'Select nothing',
  menu: 'Edit',
  section: 'select',
  keys: ['Escape'],
  isEnabled: () => hasSelection() || useCanvas.getState().selectedWire !== undefined,
  run: () => select([]),
};

const onNodes = section('Node', 'node', [
  {
    title: 'Preview',
    keys: ['P'],
    ...onOne(
      ({ name }) => actions.togglePreview(name),
      (node) => actions.canPreview(socketsOf(node, currentModel()).outputs),
    ),
  },
  { title: 'Rename', keys: ['F2'], ...onOne(actions.startRenaming) },
  { title: 'Duplicate', keys: ['Mod+D', 'Shift+D'], isEnabled: hasSelection, run: actions.duplicate },
  {
    title: 'Bypass',
    keys: ['M'],
    isEnabled: hasSelection,
    isChecked: () => selectedNodes().some(({ bypass }) => bypass),
    run: actions.toggleBypass,
  },
]);

const wiring = section('Node', 'wire', [
  {
    title: 'Wire its output to…',
    keys: ['W'],
    ...onOne(
      () => actions.wireSelected('outputs'),
      (node) => actions.defaultPort(node, 'outputs') !== undefined,
    ),
  },
  {
    title: 'Wire its next input from…',
    keys: ['Shift+W'],
    ...onOne(
      () => actions.wireSelected('inputs'),
      (node) => actions.defaultPort(node, 'inputs') !== undefined,
    ),
  },
  { title: 'Disconnect', keys: ['Alt+W'], isEnabled: hasSelection, run: actions.disconnectSelection },
]);

const grouping = section('Node', 'group', [
  { title: 'Put in a frame', keys: ['Shift+F', 'Mod+J'], isEnabled: hasSelection, run: actions.frameSelection },
  { title: 'Group', keys: ['Mod+G'], isEnabled: hasSelection, run: actions.groupSelection },
  { title: 'Enter the group', keys: ['Enter'], ...onOne(actions.enterGroup, isGroup) },
  {
    title: 'Ungroup',
    keys: ['Mod+Shift+G', 'Mod+Alt+G'],
    isEnabled: () => selectedNodes().some(isGroup),
    run: actions.ungroupSelection,
  },
]);

const formulae = section('Node', 'formula', [
  {
    title: 'Expand formula into nodes',
    keys: ['E'],
    isEnabled: () => actions.expandable().length > 0,
    run: actions.expand,
  },
  { title: 'Collapse into a formula', keys: ['Shift+E'], isEnabled: hasSelection, run: actions.collapse },
]);

const [remove, heal] = section('Node', 'delete', [
  {
    title: 'Delete',
    keys: ['Delete', 'Backspace', 'X'],
    isEnabled: deselect.isEnabled,
    run: () => actions.deleteSelection(),
  },
  {
    title: 'Delete and heal',
    keys: ['Shift+Delete', 'Shift+Backspace', 'Mod+Delete', 'Mod+Backspace'],
    isEnabled: hasSelection,
    run: () => actions.deleteSelection({ heal: true }),
  },
]);

const viewing = section('View', 'canvas', [
  { title: 'Fit to view', keys: ['Home'], run: () => fitView() },
  { title: 'Zoom in', keys: ['+', '='], run: () => zoomBy(1.25) },
  { title: 'Zoom out', keys: ['-'], run: () => zoomBy(0.8) },
  {
    title: 'Minimap',
    keys: ['Shift+M'],
    isChecked: () => hasMinimap(useCanvas.getState()),
    run: () => useCanvas.setState((state) => ({ wantsMinimap: !hasMinimap(state) })),
  },
  {
    title: 'Thumbnails on nodes',
    keys: ['T'],
    isChecked: () => useCanvas.getState().thumbnails !== undefined,
    run: toggleThumbnails,
  },
  { title: 'Fit the selection', keys: ['F'], run: () => fitView(hasSelection() ? selectedNames() : undefined) },
  {
    title: 'Leave the group',
    keys: ['Escape'],
    isEnabled: () => depth() > 0,
    run: () => actions.goOutTo(depth() - 1),
  },
]);

export const [fitAll, zoomIn, zoomOut, minimap] = viewing;

export const canvasCommands: Command[] = [
  ...adding,
  cut,
  copy,
  paste,
  ...finding,
  deselect,
  ...onNodes,
  ...wiring,
  ...grouping,
  ...formulae,
  remove,
  heal,
  ...viewing,
];

/** Beside the Node menu's commands, on a node. */
export const nodeMenuExtras = [cut, copy];
export const wireMenu = [remove];
export const canvasMenu = [...adding, paste, ...finding, fitAll];
