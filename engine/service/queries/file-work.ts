// The work behind the page's file queries. The worker loads it on demand. Files come as handles, so that
// the page never holds their contents.
import { asModelError, ModelError } from '../../base/model/problem.ts';
import type { Model, Source } from '../../base/model/types.ts';
import { hash } from '../../base/util/hash.ts';
import { rowAt } from '../../base/util/numbers.ts';
import type { OnProgress, Task } from '../../compute/runtime/resource.ts';
import { transferring } from '../../compute/runtime/transfer.ts';
import { withPositions } from '../../graph/edit/unplaced.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { loadHdf5 } from '../../io/formats/hdf5/library.ts';
import { readHdf5, type CheckpointFile } from '../../io/formats/hdf5/read.ts';
import { inFile, readProgress } from '../../io/formats/naming.ts';
import type { DecimalMark } from '../../io/formats/table/cells.ts';
import { likelyOrder } from '../../io/formats/table/columns.ts';
import { axisColumns } from '../../io/formats/table/headings.ts';
import { readTable, type NumberTable } from '../../io/formats/table/read.ts';
import { hasUnits } from '../../io/formats/units.ts';
import type { Addition } from '../../io/open/drop/addition.ts';
import { addCheckpoint } from '../../io/open/drop/checkpoint.ts';
import { likelyLayout, type MatrixLayout } from '../../io/open/drop/matrix.ts';
import { pathMeant } from '../../io/open/drop/project.ts';
import { addTable, likelyUse, type TableChoice, type TableUse } from '../../io/open/drop/table-uses.ts';
import { checkSize, LARGEST_MODEL, openDocument, partOfFolder } from '../../io/open/open.ts';
import type { Folder } from '../../io/open/script.ts';
import { keptFolder } from '../../io/open/source.ts';
import type { Hunk } from '../../io/patch/diff.ts';
import type { Patch } from '../../io/patch/patch.ts';
import type { Imported } from '../../io/python/types.ts';
import { immediate } from './query.ts';

/** Workers have this, and pages do not. */
declare const FileReaderSync: new () => { readAsArrayBuffer(file: File): ArrayBuffer };

function withinLimit(file: File, limit?: number): File {
  checkSize(file.name, file.size, limit);
  return file;
}

async function contentsOf(file: File, limit?: number): Promise<Uint8Array> {
  withinLimit(file, limit);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new ModelError(`cannot read ${file.name}: it may be a folder, or have been moved`);
  }
}

const arraysOf = (data: Model['data']): Float64Array[] => Object.values(data).map(({ values }) => values);

/** An archive's files, named as if it were a folder. */
export async function unpack(_: Session, archive: File): Promise<Task<File[]>> {
  const [bytes, { filesInArchive }] = await Promise.all([contentsOf(archive), import('../../io/open/archive.ts')]);
  const files = inFile(archive.name, () => filesInArchive(bytes));
  return immediate([...files].map(([path, contents]) => new File([contents as BlobPart], `${archive.name}/${path}`)));
}

interface Dropped {
  main: File;
  beside: File[];
}

function folderOf({ main, beside }: Dropped, onRead?: (file: File) => void): Folder {
  const byName = new Map(beside.map((file) => [file.name, file]));
  const paths = [...byName.keys()];
  function folder(path: string): Uint8Array | undefined {
    const file = byName.get(pathMeant(paths, main.name, path) ?? '');
    if (file) onRead?.(file);
    // Only what the script asks for is read, and a script's reader cannot wait.
    return file && new Uint8Array(new FileReaderSync().readAsArrayBuffer(withinLimit(file)));
  }
  return partOfFolder(main.name, paths, folder, (path) => pathMeant(paths, main.name, path) !== undefined);
}

/** `unread` has the names of the files beside it that it did not ask for. */
export async function openFiles(
  _: Session,
  { main, beside }: Dropped,
  onProgress?: OnProgress,
): Promise<Task<Imported & { unread: string[] }>> {
  const unread = new Set(beside.map(({ name }) => name));
  const dropped = folderOf({ main, beside }, ({ name }) => unread.delete(name));
  const imported = await openDocument(main.name, await contentsOf(main, LARGEST_MODEL), dropped, onProgress);
  const { model } = imported;
  return immediate(
    transferring({ ...imported, model: withPositions(model), unread: [...unread] }, arraysOf(model.data)),
  );
}

/** Reads another version of a model's script. `files` are what was dropped with the first, if that is still at hand. */
export async function readScriptAgain(
  _: Session,
  { source, bytes, files }: { source: Source; bytes: Uint8Array; files?: Dropped },
): Promise<Task<Imported>> {
  return immediate(await openDocument(source.name, bytes, keptFolder(source, files && folderOf(files))));
}

export type ShownPatch = Patch & { hunks: Hunk[] };

/** The worker's own copy of a model has its data, and not its source. */
export async function patchScript(
  session: Session,
  { model, files }: { model: Model; files?: Dropped },
): Promise<Task<ShownPatch>> {
  const [patching, { hunksBetween }] = await Promise.all([
    import('../../io/patch/patch.ts'),
    import('../../io/patch/diff.ts'),
  ]);
  const source = model.source as Source;
  const folder = keptFolder(source, files && folderOf(files));
  const patch = await patching.patchScript({ ...model, data: session.model.data }, folder);
  return immediate({ ...patch, hunks: hunksBetween(source, patch.saved) });
}

function* handedOver(task: Task<Addition>, refusals: string[] = []): Task<Addition> {
  const addition = yield* task;
  return transferring({ ...addition, refusals: [...refusals, ...addition.refusals] }, arraysOf(addition.data));
}

export async function dropCheckpoint(
  session: Session,
  files: File[],
  onProgress?: OnProgress,
): Promise<Task<Addition>> {
  const library = await loadHdf5();
  const saved: CheckpointFile[] = [];
  const refusals: string[] = [];
  for (const file of files) {
    try {
      const bytes = await contentsOf(file);
      saved.push(inFile(file.name, () => readHdf5(library, bytes, file.name, readProgress(file.name, onProgress))));
    } catch (error) {
      refusals.push(asModelError(error).message);
    }
  }
  return handedOver(addCheckpoint(session, saved), refusals);
}

export interface TableFile {
  file: File;
  decimal?: DecimalMark;
}

/** It is kept in the cache, so that adding a table after its preview does not read it again. */
async function tableIn(
  { runtime: { cache } }: Session,
  { file, decimal }: TableFile,
  onProgress?: OnProgress,
): Promise<NumberTable> {
  const key = hash('table', file.name, file.size, file.lastModified, decimal);
  const known = cache.get(key);
  if (known) return known.value as NumberTable;
  const bytes = await contentsOf(file);
  const table = inFile(file.name, () =>
    readTable(bytes, file.name, { decimal, onRead: readProgress(file.name, onProgress) }),
  );
  cache.set(key, table);
  return table;
}

export interface TablePreview extends Omit<NumberTable, 'values'> {
  rows: number;
  head: number[][];
  use: TableUse;
  /** Its columns, those that are likely to be coordinates first. */
  order: number[];
  /** How many are headed as coordinates. */
  axes: number;
  /** Whether the units in its headings suit the model. */
  appliesUnits: boolean;
  /** How it would most likely be read as a matrix. */
  matrix: MatrixLayout;
}

const PREVIEW_ROWS = 6;

export async function previewTable(
  session: Session,
  source: TableFile,
  onProgress?: OnProgress,
): Promise<Task<TablePreview>> {
  const table = await tableIn(session, source, onProgress);
  const { values, ...rest } = table;
  const { columns } = table;
  if (columns < 2)
    throw new ModelError(`cannot use ${source.file.name}: it has one column of numbers, and at least two are needed`);
  const rows = values.length / columns;
  const head = Array.from({ length: Math.min(rows, PREVIEW_ROWS) }, (_, row) => rowAt(values, columns, row));
  return immediate({
    ...rest,
    rows,
    head,
    use: likelyUse(table),
    order: likelyOrder(table),
    axes: axisColumns(table).length,
    appliesUnits: hasUnits(session.lowering) ?? true,
    matrix: likelyLayout(table),
  });
}

export async function dropTable(
  session: Session,
  args: TableFile & TableChoice,
  onProgress?: OnProgress,
): Promise<Task<Addition>> {
  const table = await tableIn(session, args, onProgress);
  // The page may be handed this array, and the cache keeps its own.
  return handedOver(addTable(session, { ...table, values: table.values.slice() }, args));
}

export { exportData, planExport } from './export-data.ts';
export { modelForFolder } from './results.ts';
