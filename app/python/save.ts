import { strToU8, zipSync } from 'fflate';
import { stemOf, type Written } from '../../engine/web/files.ts';
import { counted } from '../../engine/web/model.ts';
import { leftOutOfExport } from '../../engine/web/script.ts';
import { saveChangesCommand } from '../script/commands.ts';
import { currentModel } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { revealNode, useView } from '../store/view.ts';
import { runCommand } from '../ui/command.ts';
import { download } from '../ui/download.ts';
import { notify } from '../ui/Notices.tsx';
import { writeOptions } from './options.ts';

function report(done: string, { leftOut, cautions }: Pick<Written, 'leftOut' | 'cautions'>): void {
  const [first] = [...leftOut.map(({ node }) => node), ...cautions.flatMap(({ nodes }) => nodes)];
  if (!first) return notify(done);
  const show = (): void => {
    useView.setState({ drawer: 'python' });
    revealNode(first);
  };
  const but =
    leftOut.length > 0 ? `leaves out ${counted(leftOut.length, 'node')}` : `has ${counted(cautions.length, 'caution')}`;
  notify(`${done} It ${but}.`, { action: { label: 'Show why', run: show } });
}

/** Saves the script or the notebook; with the arrays that it loads, as one archive. */
export async function savePython(suffix: 'py' | 'ipynb'): Promise<void> {
  const { title: own, source } = currentModel();
  // An export must not be taken for the script that the model came from, or be saved over it.
  const title = source ? `${stemOf(source.name)}_export` : own;
  const { text, files, ...remarks } = await engine.ask('exportPython', { ...writeOptions(), suffix });
  const what = suffix === 'py' ? 'script' : 'notebook';
  if (source) {
    const action = { label: 'Save changes instead', run: () => void runCommand(saveChangesCommand) };
    notify(`The export is a new ${what}. ${leftOutOfExport(source)}`, { action });
  }
  if (files.length === 0) {
    download(title, suffix, text);
    return report(`Saved the ${what}.`, remarks);
  }
  const entries = {
    [`${source ? title : 'model'}.${suffix}`]: strToU8(text),
    ...Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])),
  };
  // Doubles hardly compress, and trying would freeze the page.
  download(title, 'zip', zipSync(entries, { level: 0 }) as Uint8Array<ArrayBuffer>);
  report(`Saved the ${what} in an archive, with ${counted(files.length, 'array')} that it loads.`, remarks);
}

/** Safari copies only within the user's gesture, so the clipboard is given the text before that is known. */
async function copyLater(text: Promise<string>): Promise<boolean> {
  const blob = text.then((plain) => new Blob([plain], { type: 'text/plain' }));
  try {
    await Promise.all([blob, navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })])]);
    return true;
  } catch {
    return text
      .then((plain) => navigator.clipboard.writeText(plain))
      .then(
        () => true,
        () => false,
      );
  }
}

export async function copyScript(): Promise<void> {
  const script = engine.ask('script', { ...writeOptions(), isStandalone: true });
  const [{ files, ...remarks }, isCopied] = await Promise.all([script, copyLater(script.then(({ text }) => text))]);
  if (!isCopied) {
    return notify('The browser would not let the page copy. Select the script in the Python tab, or save it.', {
      isError: true,
    });
  }
  if (files.length === 0) return report('Copied the script.', remarks);
  notify(`Copied the script, but it will not run without ${files.join(', ')}: too many numbers to copy.`, {
    isError: true,
    action: { label: 'Save both', run: () => void savePython('py') },
  });
}
