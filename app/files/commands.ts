import { createElement } from 'react';
import { currentModel } from '../store/document.ts';
import type { Command } from '../ui/command.ts';
import { showDialog } from '../ui/DialogHost.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import { notifyError } from '../ui/Notices.tsx';
import { saveModel } from './save.ts';

const ExportDialog = lazyComponent('ExportDialog', () => import('./ExportDialog.tsx'));

export function receiveFiles(files: File[], folders: FileSystemDirectoryEntry[] = []): void {
  if (files.length > 0)
    import('./dropped.ts').then(({ openDropped }) => openDropped(files, folders)).catch(notifyError);
}

function choose(what: { multiple: true } | { webkitdirectory: true }): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' }, what);
  input.addEventListener('change', () => receiveFiles([...(input.files ?? [])]));
  input.click();
}

export const chooseFiles = (): void => choose({ multiple: true });

export const saveCommand: Command = {
  title: 'Save',
  menu: 'File',
  section: 'save',
  keys: ['Mod+S'],
  run: () => saveModel(currentModel()),
};

export const exportDataCommand: Command = {
  title: 'Export data…',
  menu: 'File',
  section: 'export',
  keywords: ['ParaView', 'VTK', 'VTU', 'CSV', 'NumPy', 'NPY', 'HDF5', 'H5'],
  run: () => showDialog(createElement(ExportDialog)),
};

export const fileCommands: Command[] = [
  {
    title: 'Open…',
    menu: 'File',
    section: 'open',
    keys: ['Mod+O'],
    keywords: ['import', 'load', 'checkpoint', 'notebook', 'table'],
    run: chooseFiles,
  },
  {
    title: 'Open folder…',
    menu: 'File',
    section: 'open',
    keywords: ['results', 'output', 'checkpoints'],
    run: () => choose({ webkitdirectory: true }),
  },
  saveCommand,
  exportDataCommand,
];
