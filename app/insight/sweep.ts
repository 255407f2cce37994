import { create } from 'zustand';
import type { Literal } from '../../engine/web/model.ts';
import { beginGesture, currentModel, edit, endGesture } from '../store/document.ts';
import { engine, useEngine } from '../store/engine.ts';
import { fractionOf, literalAt, type Slider } from './slider.ts';

const SWEEP_MS = 5000;

/** The constant that is being swept. */
export const useSweep = create<{ name?: string }>(() => ({}));

export function setConstant(name: string, value: Literal): void {
  edit(({ nodes }) => {
    const node = nodes.find((other) => other.name === name);
    if (node) node.inputs.value = value;
  });
}

export const stopSweep = (): void => useSweep.setState({}, true);

/** Moves a slider to and fro, as one undo step, until it or the engine is stopped, or anything else changes the model. */
export async function sweep(name: string, slider: Slider): Promise<void> {
  useSweep.setState({ name }, true);
  const own = useSweep.getState();
  const start = performance.now() - fractionOf(slider) * SWEEP_MS;
  beginGesture();
  let model = currentModel();
  while (useSweep.getState() === own && model === currentModel() && !useEngine.getState().pause) {
    const phase = ((performance.now() - start) / SWEEP_MS) % 2;
    // Waiting for the figures means that a slow model skips values, and never starves them.
    if (!engine.isBehind()) setConstant(name, literalAt(slider, phase < 1 ? phase : 2 - phase));
    model = currentModel();
    await new Promise(requestAnimationFrame);
  }
  if (useSweep.getState() === own) stopSweep();
  if (!useSweep.getState().name) endGesture();
}
