import type { Spans } from '../../engine/web/inspect.ts';
import { counted } from '../../engine/web/model.ts';
import { goTo, usePlayhead, useSolver } from '../timeline/state.ts';
import { notify } from '../ui/Notices.tsx';
import type { FrameWriter, SavedFile } from './formats/frames.ts';
import { paintOn } from './formats/png.ts';
import { PAPER_FONT } from './formats/vector.ts';
import { jointSpans } from './joint.ts';
import { drawSheet, spansOf, survey } from './sheet.ts';
import { settled } from './study.ts';
import type { SheetRequest } from './use-sheet.ts';

interface Filming {
  lastStep: number;
  writerFor(canvas: HTMLCanvasElement): FrameWriter | Promise<FrameWriter>;
  signal: AbortSignal;
  onProgress(words: string): void;
}

/** A frame for each kept step, all of one size and on one colour scale. The playhead is put back afterwards. */
export async function movieOf({ figures, study, options }: SheetRequest, filming: Filming): Promise<SavedFile> {
  const { lastStep, writerFor, signal, onProgress } = filming;
  const start = usePlayhead.getState().target;
  const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  let writer: FrameWriter | undefined;

  async function visit(step: number, words: string): Promise<void> {
    signal.throwIfAborted();
    onProgress(words);
    goTo(step);
    await Promise.race([settled(study), aborted]);
    signal.throwIfAborted();
  }

  try {
    await visit(lastStep, `Running to step ${lastStep}`);
    const steps = useSolver.getState().steps?.kept.filter((step) => step <= lastStep) ?? [];
    const held: Record<string, Spans> = {};
    const [sound, problems]: [number[], string[]] = [[], []];
    for (const [i, step] of steps.entries()) {
      await visit(step, `Finding the colour ranges: ${i + 1} of ${steps.length}`);
      const found = await survey(figures, study, true);
      if (found.problems.length === 0) sound.push(step);
      else problems.push(`At step ${step}, ${found.problems[0]}`);
      for (const { name } of figures) held[name] = jointSpans([held[name] ?? {}, ...spansOf(found.samples, name)]);
    }
    if (sound.length === 0) throw new Error(problems[0] ?? 'the run has no steps');

    const canvas = document.createElement('canvas');
    // Encoders need an even number of pixels.
    const even = (height: number): number => (2 * Math.ceil((height * options.ratio) / 2)) / options.ratio;
    await visit(sound[sound.length - 1], 'Laying out');
    const height = even((await drawSheet(figures, study, { ...options, held, isDraft: true })).height);
    for (const [i, step] of sound.entries()) {
      await visit(step, `Drawing frame ${i + 1} of ${sound.length}`);
      paintOn(canvas, await drawSheet(figures, study, { ...options, held, height }), options.ratio, PAPER_FONT);
      writer ??= await writerFor(canvas);
      await writer.add(i);
    }
    if (problems.length > 0)
      notify(`The movie lacks ${counted(problems.length, 'step')}. ${problems[0]}`, { isError: true });
    return await (writer as FrameWriter).finish();
  } catch (error) {
    await writer?.cancel?.();
    throw error;
  } finally {
    goTo(start);
  }
}
