import type { Model } from '../../base/model/types.ts';
import { underworld2 } from './underworld2/index.ts';
import { underworld3 } from './underworld3/index.ts';
import { notebookOf, scriptOf, type Script, type Written } from './writer/documents.ts';
import type { WriterOptions } from './writer/writer.ts';

export type { Script, Written } from './writer/documents.ts';

export const TARGETS = { underworld2, underworld3 };

export type WriteOptions = WriterOptions & { target?: keyof typeof TARGETS };

export const writeScript = (model: Model, options: WriteOptions = {}): Script =>
  scriptOf(model, TARGETS[options.target ?? 'underworld2'], options);

export const writeNotebook = (model: Model, options: WriteOptions = {}): Written =>
  notebookOf(model, TARGETS[options.target ?? 'underworld2'], options);
