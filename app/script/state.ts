import { create } from 'zustand';
import type { Imported } from '../../engine/web/files.ts';
import { useSlot } from '../storage/autosave.ts';
import { tryStorage } from '../storage/local.ts';
import { onOpening } from '../store/document.ts';

/** A version of the script on disk that the model has not taken, and why. */
export interface Held {
  /** Absent if the file cannot be read at all. */
  reading?: Imported;
  fault?: { reason: string; line?: number; cell?: number };
  /** What has been changed both there and in the page. */
  conflicts?: string[];
}

interface ScriptState {
  /** The secret of the command line that serves the open model's script. */
  key?: string;
  /** The script's file, where the browser has handed it over. */
  handle?: FileSystemFileHandle;
  held?: Held;
  /** The server that was being followed does not answer. */
  isLost?: boolean;
  /** The Python tab shows the script itself, and not the export. */
  showsOriginal?: boolean;
}

/** How the open model is tied to its script's file. */
export const useScript = create<ScriptState>(() => ({}));

onOpening(() => useScript.setState(({ showsOriginal }) => ({ showsOriginal }), true));

/** Those of dropped files, where the browser gives them. */
export const handles = new WeakMap<File, Promise<FileSystemHandle | null>>();

const SERVED = 'lithograph.served.';

/** Ties the open document to the script that the command line serves, for as long as this tab lives. */
export function rememberServed(key: string): void {
  tryStorage(() => sessionStorage.setItem(SERVED + useSlot.getState().id, key));
}

export const servedKey = (): string | undefined =>
  tryStorage(() => sessionStorage.getItem(SERVED + useSlot.getState().id)) ?? undefined;
