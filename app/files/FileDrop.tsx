import './files.css';
import { FileUp } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { handles } from '../script/state.ts';
import { openLink } from '../storage/start.ts';
import { isForText } from '../ui/for-text.ts';
import { receiveFiles } from './commands.ts';
import { pastedFile } from './pasted.ts';

const carriesFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

/** Only some browsers have this. */
type ItemWithHandle = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };

function onDrop({ files, items }: DataTransfer): void {
  const folders = [...items].map((item) => item.webkitGetAsEntry()).filter((entry) => entry?.isDirectory);
  const dropped = [...files];
  const fileItems = [...items].filter(({ kind }) => kind === 'file') as ItemWithHandle[];
  dropped.forEach((file, i) => {
    const handle = fileItems[i]?.getAsFileSystemHandle?.();
    if (handle)
      handles.set(
        file,
        handle.catch(() => null),
      );
  });
  receiveFiles(dropped, folders as FileSystemDirectoryEntry[]);
}

function onPaste(event: ClipboardEvent): void {
  const { clipboardData, defaultPrevented } = event;
  if (!clipboardData || defaultPrevented || isForText(event)) return;
  if (openLink(clipboardData.getData('text/plain'))) return;
  // A spreadsheet copies a picture of its cells along with their text.
  const pasted = pastedFile(clipboardData.getData('text/plain'));
  const files = pasted ? [pasted] : [...clipboardData.files].filter(({ type }) => !type.startsWith('image/'));
  if (files.length === 0) return;
  event.preventDefault();
  receiveFiles(files);
}

/** Takes files dropped, and scripts and links pasted, anywhere on the page. Mount it once. */
export function FileDrop(): ReactNode {
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    // Each element that the pointer crosses is entered before the last is left.
    let depth = 0;
    function onDrag(event: DragEvent): void {
      if (!carriesFiles(event)) return;
      // Otherwise the browser leaves the page to show the file.
      event.preventDefault();
      event.stopPropagation();
      if (event.type === 'dragover') return;
      depth = event.type === 'drop' ? 0 : Math.max(0, depth + (event.type === 'dragenter' ? 1 : -1));
      setOver(depth > 0);
      if (event.type === 'drop') onDrop(event.dataTransfer as DataTransfer);
    }
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, onDrag, { signal, capture: true });
    addEventListener('paste', onPaste, { signal });
    return () => listening.abort();
  }, []);

  if (!isOver) return null;
  return (
    <div className="file-drop">
      <div>
        <FileUp size={28} aria-hidden />
        <strong>Drop to open</strong>
        <span className="muted">A model, a script or notebook, their folder or zip, a run’s output, or a table</span>
      </div>
    </div>
  );
}
