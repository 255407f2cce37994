import { isHidden, MOST_FILES, suffixOf } from '../../engine/web/files.ts';
import { formatCount, ModelError } from '../../engine/web/model.ts';
import { engine } from '../store/engine.ts';

/** The same contents, under a name that says where in its folder it lies. Nothing is read. */
const atPath = (file: File, path: string): File => new File([file], path);

async function* entriesOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemFileEntry> {
  const reader = folder.createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    for (const entry of batch.filter(({ name }) => !isHidden(name))) {
      if (entry.isFile) yield entry as FileSystemFileEntry;
      else yield* entriesOf(entry as FileSystemDirectoryEntry);
    }
  }
}

async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const files: Promise<File[]>[] = [];
  for await (const entry of entriesOf(folder)) {
    // A file that cannot be read, such as a dangling link, counts as missing.
    const found = new Promise<File[]>((resolve) =>
      entry.file(
        (file) => resolve([atPath(file, entry.fullPath.slice(1))]),
        () => resolve([]),
      ),
    );
    if (files.push(found) > MOST_FILES)
      throw new ModelError(`${folder.name} has over ${formatCount(MOST_FILES)} files: drop a smaller folder`);
  }
  return (await Promise.all(files)).flat();
}

/** Files that were given, with those inside the folders and archives among them. These are named by their paths. */
export async function withContents(given: File[], folders: FileSystemDirectoryEntry[]): Promise<File[]> {
  const own = given
    .filter((file) => !folders.some(({ name }) => name === file.name))
    .filter(({ webkitRelativePath: path }) => !path.split('/').slice(1).some(isHidden))
    .map(async (file) => {
      if (file.webkitRelativePath) return atPath(file, file.webkitRelativePath);
      return suffixOf(file.name) === 'zip' ? engine.ask('unpack', file) : file;
    });
  return (await Promise.all([...own, ...folders.map(filesIn)])).flat();
}
