import { create } from 'zustand';
import type { Imported } from '../../engine/web/files.ts';
import { onOpening } from '../store/document.ts';

export interface LastImport extends Imported {
  name: string;
  /** What was dropped, so that it can be read again with a file that it lacked. */
  files?: { main: File; beside: File[] };
}

/** The import that made the open document, if one did. */
export const useLastImport = create<{ last?: LastImport }>(() => ({}));

onOpening(() => useLastImport.setState({ last: undefined }));
