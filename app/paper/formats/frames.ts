import { zipSync } from 'fflate';
import { pngOf } from './png.ts';

export interface SavedFile {
  suffix: string;
  contents: BlobPart;
}

/** Takes what a canvas shows, frame after frame. They count from 0. */
export interface FrameWriter {
  add(number: number): Promise<void>;
  finish(): Promise<SavedFile>;
  cancel?(): Promise<void>;
}

/** A zip of PNG files, numbered with no gaps, as video programs want them. */
export function framesWriter(canvas: HTMLCanvasElement): FrameWriter {
  const files: Record<string, Uint8Array> = {};
  return {
    add: async (number) => void (files[`frame-${String(number).padStart(5, '0')}.png`] = await pngOf(canvas)),
    finish: async () => ({ suffix: 'zip', contents: zipSync(files, { level: 0 }) as Uint8Array<ArrayBuffer> }),
  };
}
