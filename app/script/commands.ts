import { createElement } from 'react';
import { currentModel } from '../store/document.ts';
import type { Command } from '../ui/command.ts';
import { showDialog } from '../ui/DialogHost.tsx';
import { lazyComponent } from '../ui/lazy.ts';

const SaveChanges = lazyComponent('SaveChanges', () => import('./SaveChanges.tsx'));

export const saveChangesCommand: Command = {
  title: 'Save changes to the script…',
  menu: 'File',
  section: 'save',
  keys: ['Mod+Shift+S'],
  keywords: ['patch', 'diff', 'notebook', 'original', 'Python'],
  isEnabled: () => currentModel().source !== undefined,
  run: () => showDialog(createElement(SaveChanges)),
};
