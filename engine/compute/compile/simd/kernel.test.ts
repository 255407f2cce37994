import { afterEach, expect, test, vi } from 'vitest';
import { Session } from '../../../graph/lowering/session.ts';
import { buildModel, formula, wire } from '../../../testing.ts';
import { givenArray, givenPoints } from '../../runtime/points.ts';
import { quickResource } from '../../runtime/resource.ts';
import { Runtime } from '../../runtime/runtime.ts';
import { backEnd } from '../back-end.ts';
import { bindProgram } from '../evaluate.ts';
import { add, call, constant, input, load, lt, mul, parameter, select, type Routine } from '../expression.ts';
import { buildProgram } from '../program.ts';
import { runOn, simdKernel } from '../testing.ts';
import { MOST_CACHED } from './compile.ts';
import { RESIDENT_BYTES } from './heap.ts';
import { SimdBackEnd } from './kernel.ts';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const ramp = (length) => Float64Array.from({ length }, (_, i) => i);

function countCompilations() {
  const { Module } = WebAssembly;
  return vi.spyOn(WebAssembly, 'Module').mockImplementation(function (bytes) {
    return new Module(bytes);
  });
}

function counted(key) {
  const routine = vi.fn<Routine>((args, results) => results.set(args));
  return {
    routine,
    of: (value) =>
      call(
        quickResource(key, () => routine),
        [value],
        1,
      )[0],
  };
}

test('changing a number never recompiles, and rebuilds only what lies downstream', () => {
  const modelWith = ({ factor = 5, power = 2, key = 1, corner = 0.5, cells = 20 }) =>
    buildModel({
      mesh: { type: 'mesh', inputs: { resolution: `(${cells}, 20)` } },
      swarm: { type: 'swarm' },
      depth: formula('1 - y'),
      T: { type: 'meshVariable', inputs: { value: wire('depth') } },
      shape: {
        type: 'polygon',
        settings: {
          vertices: [
            [0, 0],
            [1, 0],
            [corner, 1],
          ],
        },
      },
      creep: formula(`exp(${factor}*T) + x**${power}`, { T: wire('T') }),
      result: { type: 'map', inputs: { key: wire('shape'), 'key.a': key, 'value.a': wire('creep'), otherwise: 0 } },
    });
  const session = new Session();
  const totalWith = (numbers) => {
    session.setModel(modelWith(numbers));
    return session.runtime.run(session.evaluate('result', session.place('swarm'))).values.reduce((a, b) => a + b);
  };
  const compilations = countCompilations();
  const totals = [totalWith({})];
  expect(compilations).toHaveBeenCalled();
  compilations.mockClear();

  const built = vi.spyOn(session.runtime.cache, 'set');
  totals.push(totalWith({ factor: 0 }));
  expect(built).toHaveBeenCalledOnce();
  const edits = [
    { factor: 1 },
    { power: 0.5 },
    { power: 3 },
    { power: 0.37 },
    { key: 0 },
    { corner: 1 },
    { cells: 33 },
  ];
  totals.push(...edits.map(totalWith));
  expect(compilations).not.toHaveBeenCalled();
  expect(new Set(totals).size).toBe(totals.length);
});

test('only so many kernels are kept, and the least recently used goes', () => {
  const run = (n) => runOn(simdKernel, [mul(input(0), constant(n + 0.25))], 1, [1]);
  for (let n = 0; n <= MOST_CACHED; n++) run(n);
  const compilations = countCompilations();
  run(1);
  expect(compilations).not.toHaveBeenCalled();
  run(0);
  expect(compilations).toHaveBeenCalledOnce();
});

test('uniform work is done once, and a branch only for the blocks that take it', () => {
  const [uniform, branch] = [counted('uniform'), counted('branch')];
  const x = input(0);
  const { values } = runOn(simdKernel, [select(lt(x, 100), branch.of(x), uniform.of(parameter(7)))], 1, ramp(20_000));
  expect([values[99], values[100], values[19_999]]).toEqual([99, 7, 7]);
  expect(uniform.routine).toHaveBeenCalledOnce();
  expect(branch.routine.mock.calls.length).toBeLessThanOrEqual(2048);
});

test('kernels that take turns keep their own numbers and tables', () => {
  // Each table needs more than half of the room for copies, so each turn evicts the other's.
  const kernels = [1, 2].map((n) => {
    const table = quickResource(`table ${n}`, () => new Float64Array(RESIDENT_BYTES / 14).fill(10 * n, 0, 4));
    const program = buildProgram([add(load(table, input(0)), parameter(n))]);
    return simdKernel(program, new Runtime().run(bindProgram(program, givenPoints(1, ramp(4)))));
  });
  const values = new Float64Array(4);
  for (let point = 0; point < 4; point++) kernels[point % 2](point, point + 1, values, new Uint32Array(0));
  expect([...values]).toEqual([11, 22, 11, 22]);
});

test('a back end shares neither memory nor code with another', () => {
  const program = buildProgram([add(input(0), parameter(1))]);
  const bindings = new Runtime().run(bindProgram(program, givenPoints(1, ramp(4))));
  const first = simdKernel(program, bindings);
  const compilations = countCompilations();
  const values = new Float64Array(4);
  [first, new SimdBackEnd().kernel(program, bindings), first].forEach((kernel, i) => kernel(i, i + 1, values));
  expect([...values]).toEqual([1, 2, 3, 0]);
  expect(compilations).toHaveBeenCalled();
});

test('a table too large to copy is read where it is', () => {
  const last = RESIDENT_BYTES / 8 + 5;
  const large = quickResource('large', () => new Float64Array(last + 1).fill(3, last));
  const parts = [load(large, input(0), parameter(last - 3), 1), load(givenArray(ramp(3)), input(0))];
  expect([...runOn(simdKernel, parts, 1, [1, 2]).values]).toEqual([0, 1, 3, 2]);
});

test('the plain back end serves a few points, and a program too large to compile', () => {
  const compilations = countCompilations();
  expect(runOn(backEnd, [add(input(0), 0.125)], 1, ramp(10)).values[9]).toBe(9.125);
  const program = buildProgram([Array.from({ length: 60_000 }).reduce((sum) => add(sum, 1), input(0))]);
  const values = new Float64Array(2);
  backEnd(program, { dimension: 1, points: ramp(2000), columns: [], tables: [], routines: [] })(0, 2, values);
  expect([...values]).toEqual([60_000, 60_001]);
  expect(compilations).not.toHaveBeenCalled();
});

test('the plain back end serves where WebAssembly is missing', async () => {
  vi.resetModules();
  const fresh = await import('../back-end.ts');
  vi.stubGlobal('WebAssembly', undefined);
  expect(runOn(fresh.backEnd, [add(input(0), 0.5)], 1, ramp(2000)).values[999]).toBe(999.5);
});
