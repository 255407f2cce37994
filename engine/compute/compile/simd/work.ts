import { BINARY, UNARY, type UnaryOp } from '../../../base/arithmetic/operations.ts';
import type { Bindings } from '../program.ts';
import type { Work } from './block-runner.ts';
import type { Compiled } from './compile.ts';
import type { Heap } from './heap.ts';
import { placesWritten } from './layout.ts';
import type { Loop } from './module.ts';
import { emptyBox, routinePass, type Box } from './routine-pass.ts';
import type { Scans } from './scans.ts';
import type { Stage } from './stages.ts';

function copyRows({ doubles }: Heap, { isFlat }: Scans, array: Float64Array, stride: number, place: number): Work {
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
): Work {
  return (lanes) => {
    for (let i = 0; i < lanes; i++) doubles[place + i] = table[doubles[index + i] + doubles[shift + i] + offset];
    return false;
  };
}

/** The vector loop, and then the plain operation for whatever that left as NaN. */
function applyMaths({ doubles }: Heap, op: string, loop: Loop | undefined, [a, b = a]: number[], place: number): Work {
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
function runLoop({ isFlat }: Scans, loop: Loop, results?: readonly number[]): Work {
  return (lanes) => {
    loop(8 * lanes, 0, 0, 0);
    return results !== undefined && results.every((place) => isFlat(place, lanes));
  };
}

/** Gives each of a kernel's stages its work, with these arrays, routines and values of the uniform steps. */
export function bindStages(compiled: Compiled, bindings: Bindings, uniforms: Float64Array): (stage: Stage) => Work {
  const { machine, steps, roles, layout, loops, roots } = compiled;
  const { heap, scans, mathsLoop } = machine;
  const sources = [bindings.points, ...bindings.columns];
  const boxes = new Map<string, Box>();

  function boxAround(args: readonly number[]): Box {
    if (!boxes.has(String(args))) boxes.set(String(args), emptyBox(args.length));
    return boxes.get(String(args)) as Box;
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
    const exponent = roles[args[1]] === 'uniform' ? uniforms[args[1]] : undefined;
    return applyMaths(heap, op, mathsLoop(op, exponent), places, place);
  };
}
