import { createElement } from 'react';
import { emptyModel } from '../../engine/model/types.ts';
import { openDocument } from '../storage/open.ts';
import { redo, undo, useDocument } from '../store/document.ts';
import { togglePane, usePreferences, type ThemeChoice } from '../store/preferences.ts';
import { useView, type Drawer } from '../store/view.ts';
import type { Command } from '../ui/command.ts';
import { showDialog } from '../ui/Dialog.tsx';

export const DRAWERS: Record<Drawer, string> = {
  problems: 'Problems',
  python: 'Python',
  data: 'Data',
  import: 'Import',
};

export const toggleDrawer = (name: Drawer): void =>
  useView.setState(({ drawer }) => ({ drawer: drawer === name ? undefined : name }));

export const undoCommand: Command = {
  title: 'Undo',
  menu: 'Edit',
  section: 'history',
  keys: ['Mod+Z'],
  isEnabled: () => useDocument.getState().past.length > 0,
  run: undo,
};

export const redoCommand: Command = {
  title: 'Redo',
  menu: 'Edit',
  section: 'history',
  keys: ['Mod+Shift+Z', 'Mod+Y'],
  isEnabled: () => useDocument.getState().future.length > 0,
  run: redo,
};

export const examplesCommand: Command = {
  title: 'Open an example…',
  menu: 'File',
  section: 'open',
  run: async () => showDialog(createElement((await import('../gallery/Gallery.tsx')).Gallery)),
};

const themeCommand = (theme: ThemeChoice, title: string): Command => ({
  title,
  menu: 'View',
  section: 'theme',
  isChecked: () => usePreferences.getState().theme === theme,
  run: () => usePreferences.setState({ theme }),
});

const paneCommand = (name: 'palette' | 'side' | 'inspector', title: string, keys?: string[]): Command => ({
  title,
  menu: 'View',
  section: 'panes',
  keys,
  isChecked: () => usePreferences.getState()[name].isOpen,
  run: () => togglePane(name),
});

export const paletteCommand = paneCommand('palette', 'Node palette', ['[']);
export const sideCommand = paneCommand('side', 'Side panel', [']']);

/** Those that lead their menus. */
export const shellCommands: Command[] = [
  { title: 'New model', menu: 'File', section: 'open', keys: ['Alt+N'], run: () => openDocument(emptyModel()) },
  examplesCommand,
  undoCommand,
  redoCommand,
];

/** Those that close their menus. */
export const pageCommands: Command[] = [
  paletteCommand,
  sideCommand,
  paneCommand('inspector', 'Inspector'),
  ...(Object.keys(DRAWERS) as Drawer[]).map((name, index): Command => ({
    title: DRAWERS[name],
    menu: 'View',
    section: 'drawer',
    keys: [`Alt+${index + 1}`],
    isChecked: () => useView.getState().drawer === name,
    run: () => toggleDrawer(name),
  })),
  themeCommand('light', 'Light theme'),
  themeCommand('dark', 'Dark theme'),
  themeCommand('system', 'System theme'),
];
