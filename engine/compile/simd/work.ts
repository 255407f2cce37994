import type { Routine } from '../expression.ts';
import { BINARY, UNARY, type UnaryOp } from '../operations.ts';
import type { Bindings } from '../program.ts';
import type { Compiled } from './compile.ts';
import { BUFFER_BYTES } from './layout.ts';
import { mathsLoop } from './maths/library.ts';
import { heap } from './memory.ts';
import type { Loop } from './module.ts';
import type { Stage } from './stages.ts';

/** Does a stage for the block of `count` points that starts at `from`. `lanes` is the count, made even. */
export type Work = (lanes: number, from: number, count: number) => void;

// Places in this file count doubles from the start of the memory, where addresses count bytes.

function copyRows(array: Float64Array, stride: number, place: number): Work {
  const { doubles } = heap();
  return (lanes, from, count) => {
    doubles.set(array.subarray(from * stride, (from + count) * stride), place);
    // A spare lane repeats the last point, so that any index worked out from it is in range.
    const end = place + count * stride;
    if (lanes > count) doubles.copyWithin(end, end - stride, end);
  };
}

function callRoutine(routine: Routine, places: readonly number[], place: number, size: number): Work {
  const { doubles } = heap();
  const args = new Float64Array(places.length);
  const results = new Float64Array(size);
  const apart = BUFFER_BYTES / 8;
  return (lanes) => {
    for (let lane = 0; lane < lanes; lane++) {
      for (let i = 0; i < places.length; i++) args[i] = doubles[places[i] + lane];
      routine(args, results);
      for (let i = 0; i < size; i++) doubles[place + i * apart + lane] = results[i];
    }
  };
}

function readTable(table: Float64Array, [index, shift]: readonly number[], offset: number, place: number): Work {
  const { doubles } = heap();
  return (lanes) => {
    for (let i = 0; i < lanes; i++) doubles[place + i] = table[doubles[index + i] + doubles[shift + i] + offset];
  };
}

/** The vector loop, and then the plain operation for whatever that left as NaN. */
function applyMaths(op: UnaryOp | 'pow', loop: Loop | undefined, [a, b = a]: readonly number[], place: number): Work {
  const { doubles } = heap();
  const plain: (x: number, y: number) => number = op === 'pow' ? BINARY.pow : UNARY[op];
  return (lanes) => {
    if (loop?.(8 * lanes, 8 * a, 8 * b, 8 * place) === 0) return;
    for (let i = 0; i < lanes; i++) {
      if (!loop || Number.isNaN(doubles[place + i])) doubles[place + i] = plain(doubles[a + i], doubles[b + i]);
    }
  };
}

export function workOf(stage: Stage, compiled: Compiled, bindings: Bindings, uniforms: Float64Array): Work {
  const { steps, roles, layout, loops } = compiled;
  const [first] = stage.steps;
  if (stage.kind === 'copy') {
    const array = first === 0 ? bindings.points : bindings.columns[first - 1];
    return copyRows(array, layout.strides[first], layout.sources[first] / 8);
  }
  if (stage.kind === 'loop') {
    const loop = loops.get(stage) as Loop;
    return (lanes) => loop(8 * lanes, 0, 0, 0);
  }
  const { op, args, operand, detail } = steps[first];
  const [place, ...places] = [first, ...args].map((index) => (layout.buffers.get(index) as number) / 8);
  if (op === 'call') return callRoutine(bindings.routines[operand], places, place, detail);
  if (op === 'load') return readTable(bindings.tables[operand], places, detail, place);
  const exponent = roles[args[1]] === 'uniform' ? uniforms[args[1]] : undefined;
  return applyMaths(op as UnaryOp | 'pow', mathsLoop(op, exponent), places, place);
}
