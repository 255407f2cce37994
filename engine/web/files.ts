// What the page needs to open and save files.
export { isCheckpointName, isRun, listingOf, MOST_IN_STEP, type FolderHandle } from '../io/checkpoints/series.ts';
export type { WriteOptions, Written } from '../io/export/index.ts';
export { awaitsFile, baseName, isScriptName, stemOf, suffixOf } from '../io/formats/naming.ts';
export type { DecimalMark } from '../io/formats/table/cells.ts';
export type { DataFormat } from '../io/formats/write.ts';
export type { Addition } from '../io/open/drop/addition.ts';
export type { MatrixLayout } from '../io/open/drop/matrix.ts';
export { isHidden, mainScripts, MOST_FILES } from '../io/open/drop/project.ts';
export type { TableUse } from '../io/open/drop/table-uses.ts';
export { lineOf, type Imported, type ScriptEvent, type Skipped } from '../io/python/types.ts';
