import { createElement } from 'react';
import { emptyModel } from '../../engine/web/model.ts';
import { linkTo } from '../storage/start.ts';
import { currentModel, openModel, redo, undo, useDocument } from '../store/document.ts';
import { showPalette, togglePane, usePreferences, type ThemeChoice } from '../store/preferences.ts';
import { useView, type Drawer } from '../store/view.ts';
import type { Command } from '../ui/command.ts';
import { showDialog } from '../ui/DialogHost.tsx';
import { lazyComponent } from '../ui/lazy.ts';

const About = lazyComponent('About', () => import('./About.tsx'));
const CommandPalette = lazyComponent('CommandPalette', () => import('./CommandPalette.tsx'));
const Gallery = lazyComponent('Gallery', () => import('../gallery/Gallery.tsx'));
const RecentModels = lazyComponent('RecentModels', () => import('./RecentModels.tsx'));
const Share = lazyComponent('Share', () => import('./Share.tsx'));
const ShortcutSheet = lazyComponent('ShortcutSheet', () => import('./ShortcutSheet.tsx'));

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
  keywords: ['gallery', 'examples'],
  run: () => showDialog(createElement(Gallery)),
};

export const recentCommand: Command = {
  title: 'Recent models…',
  menu: 'File',
  section: 'open',
  keys: ['Alt+R'],
  run: () => showDialog(createElement(RecentModels)),
};

export const shareCommand: Command = {
  title: 'Share by link…',
  menu: 'File',
  section: 'save',
  async run() {
    const [{ packModel, packWithScript }, model] = [await import('../storage/link.ts'), currentModel()];
    const link = linkTo(await packModel({ ...model, source: undefined }));
    const packed = await packWithScript(model);
    showDialog(createElement(Share, { link, script: model.source?.name, withScript: packed && linkTo(packed) }));
  },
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

export const paletteCommand: Command = {
  ...paneCommand('palette', 'Node palette', ['[']),
  isChecked: () => usePreferences.getState().palette.isOpen && !useView.getState().isPaletteAway,
  run: () => showPalette(!paletteCommand.isChecked?.()),
};
export const sideCommand = paneCommand('side', 'Side panel', [']']);

/** Those that lead their menus. */
export const shellCommands: Command[] = [
  { title: 'New model', menu: 'File', section: 'open', keys: ['Alt+N'], run: () => openModel(emptyModel()) },
  undoCommand,
  redoCommand,
];

/** Those that close their menus. */
export const pageCommands: Command[] = [
  recentCommand,
  examplesCommand,
  shareCommand,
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

/** They list the other commands, and are handed them because importing them would make a cycle. */
export const helpCommands = (all: () => readonly Command[]): Command[] => [
  {
    title: 'Command palette…',
    menu: 'Help',
    keys: ['Mod+K'],
    run: () => showDialog(createElement(CommandPalette, { commands: all() })),
  },
  {
    title: 'Keyboard shortcuts',
    menu: 'Help',
    keys: ['?'],
    run: () => showDialog(createElement(ShortcutSheet, { commands: all() })),
  },
  { title: 'About Lithograph', menu: 'Help', section: 'about', run: () => showDialog(createElement(About)) },
];
