import { BINARY, UNARY, type UnaryOp } from '../../../base/arithmetic/operations.ts';
import type { Bindings } from '../program.ts';
import type { StageFunction } from './block-runner.ts';
import type { Compiled } from './compile.ts';
import type { Heap } from './heap.ts';
import { placesWritten } from './layout.ts';
import type { Loop } from './module.ts';
import { emptyBounds, routinePass, type ArgumentBounds } from './routine-pass.ts';
import type { Scans } from './scans.ts';
import type { Stage } from './stages.ts';

function copyRows(
  { doubles }: Heap,
  { isFlat }: Scans,
  array: Float64Array,
  stride: number,
  place: number,
): StageFunction {
  return (lanes, { from, count }) => {
    doubles.set(array.subarray(from * stride, (from + count) * stride), place);
    // Spare lanes repeat the first point, so that any index worked out from them is in range.
    for (let lane = count; lane < lanes; lane++) doubles.copyWithin(place + lane * stride, place, place + stride);
    return isFlat(place, lanes * stride);
  };
}

function readTable(
  { doubles }: Heap,
  table: Float64Array,
  [index, shift]: number[],
  offset: number,
  place: number,
): StageFunction {
  return (lanes) => {
    for (let i = 0; i < lanes; i++) doubles[place + i] = table[doubles[index + i] + doubles[shift + i] + offset];
    return false;
  };
}

/** The vector loop, and then the plain operation for whatever that left as NaN. */
function applyMaths(
  { doubles }: Heap,
  op: string,
  loop: Loop | undefined,
  [a, b = a]: number[],
  place: number,
): StageFunction {
  const plain: (x: number, y: number) => number = op === 'pow' ? BINARY.pow : UNARY[op as UnaryOp];
  return (lanes) => {
    if (loop?.(8 * lanes, 8 * a, 8 * b, 8 * place) === 0) return false;
    for (let i = 0; i < lanes; i++) {
      if (!loop || Number.isNaN(doubles[place + i])) doubles[place + i] = plain(doubles[a + i], doubles[b + i]);
    }
    return false;
  };
}

/** It looks whether `results` came out flat, which would spare the stages that read them. */
function runLoop({ isFlat }: Scans, loop: Loop, results?: readonly number[]): StageFunction {
  return (lanes) => {
    loop(8 * lanes, 0, 0, 0);
    return results !== undefined && results.every((place) => isFlat(place, lanes));
  };
}

/** Gives each of a kernel's stages its work, with these arrays, routines and values of the uniform steps. */
export function bindStages(
  compiled: Compiled,
  bindings: Bindings,
  uniforms: Float64Array,
): (stage: Stage) => StageFunction {
  const { machine, steps, stepKinds, layout, loops, roots } = compiled;
  const { heap, scans, mathsLoop } = machine;
  const sources = [bindings.points, ...bindings.columns];
  const boxes = new Map<string, ArgumentBounds>();

  function boxAround(args: readonly number[]): ArgumentBounds {
    if (!boxes.has(String(args))) boxes.set(String(args), emptyBounds(args.length));
    return boxes.get(String(args)) as ArgumentBounds;
  }

  return (stage) => {
    const [first] = stage.steps;
    if (stage.kind === 'copy')
      return copyRows(heap, scans, sources[first], layout.strides[first], layout.sources[first] / 8);
    const written = placesWritten(layout, stage.steps);
    if (stage.kind === 'loop')
      return runLoop(scans, loops.get(stage) as Loop, roots.includes(stage) ? undefined : written);
    const { op, args, operand, detail } = steps[first];
    const [place, ...places] = [first, ...args].map((index) => (layout.buffers.get(index) as number) / 8);
    if (op === 'call') return routinePass(machine, bindings.routines[operand], places, written, boxAround(args));
    if (op === 'load') return readTable(heap, bindings.tables[operand], places, detail, place);
    const exponent = stepKinds[args[1]] === 'uniform' ? uniforms[args[1]] : undefined;
    return applyMaths(heap, op, mathsLoop(op, exponent), places, place);
  };
}
