import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { produce } from 'immer';
import { describe, expect, test } from 'vitest';
import { serialiseModel } from '../../base/model/file.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { NO_INPUT } from '../../compute/runtime/points.ts';
import { applyFix } from '../../graph/edit/add.ts';
import { check } from '../../graph/lowering/check.ts';
import { Session } from '../../graph/lowering/session.ts';
import { loadModel } from '../../index.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { loadHdf5 } from '../formats/hdf5/library.ts';
import { CheckpointFolder } from './folder.ts';
import { modelOfFolder } from './model.ts';
import { SavedRun } from './saved-run.ts';
import { sinker } from './testing.ts';

type Files = Record<string, Uint8Array>;
const library = await loadHdf5();
const filesIn = (path): Files =>
  Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name))]));

async function played(sketches) {
  const model = await loadModel({ name: 'a.json', contents: serialiseModel(buildModel(sketches)) });
  const out = mkdtempSync(join(tmpdir(), 'lithograph-'));
  for await (const { step } of model.run({ steps: 2, out, every: 1 })) expect(step).toBeLessThan(3);
  const files = filesIn(out);
  rmSync(out, { recursive: true });
  return { model, files };
}

function folderOf(files: Files, asked = new Set<string>()) {
  const listed = Object.entries(files).map(([path, { length }]) => ({ path, size: length, modified: 0 }));
  const read = ({ path }, start, end) => asked.add(path) && files[path].subarray(start, end);
  return new CheckpointFolder({ name: 'output', files: listed, read }, library);
}

function filled(model, files: Files) {
  const session = new Session(model);
  const run = new SavedRun(folderOf(files), session.lowering);
  const at = (step) => session.in(session.runtime.run(run.stateAt(step)));
  function values(step, name, on?) {
    const there = at(step);
    const { values: numbers, errors } = there.runtime.run(there.evaluate(name, on ? there.place(on) : NO_INPUT));
    if (errors.length > 0) throw errors[0];
    return numbers;
  }
  function failure(step, name, on?) {
    try {
      values(step, name, on);
    } catch (error) {
      return error.toProblem('');
    }
  }
  return { run, at, values, failure };
}

const renamed = (files: Files, rename: (name: string) => string | false): Files =>
  Object.fromEntries(Object.entries(files).flatMap(([name, bytes]) => (rename(name) ? [[rename(name), bytes]] : [])));
const without = (files: Files, pattern: RegExp) => renamed(files, (name) => !pattern.test(name) && name);
const fixed = (model, { fixes }) => produce(model, (draft) => void applyFix(draft, fixes[0]));

const MODEL = buildModel(sinker());
const { model: solved, files: FILES } = await played(sinker());
const MATERIAL = solved.evaluate('material', { on: 'swarm' }, 2).values;

describe('on its model', () => {
  test.each([{}, { isOpen: true }, { element: 'Q2/dPc1' }])(
    '%j: a function that was not saved is as in the run',
    async (options) => {
      const { model, files } = await played(sinker(options));
      const { values, run } = filled(buildModel(sinker(options)), files);
      for (const [name, on] of [['work'], ['clock'], ['power', 'swarm'], ['p', 'mesh']])
        expect(values(2, name, on)).toEqual(model.evaluate(name, on && { on }, 2).values);
      expect(run.warnings).toEqual([]);
    },
  );

  test("a Materials node's index is saved and filled under its name", async () => {
    const rocks = {
      type: 'materials',
      rows: ['r1', 'r2'],
      inputs: { 'shape.r2': wire('upper') },
      settings: { stored: true },
    };
    const sketches = { ...sinker(), upper: formula('y > 0.5'), rocks };
    const { model, files } = await played(sketches);
    const wanted = model.evaluate('rocks', { on: 'swarm' }, 2).values;
    expect([new Set(wanted).size, 'rocks.00002.h5' in files]).toEqual([2, true]);
    expect(filled(buildModel(sketches), files).values(2, 'rocks', 'swarm')).toEqual(wanted);
  });

  test('opening it and going to a step reads no other step but the first', () => {
    const asked = new Set<string>();
    const session = new Session(MODEL);
    session.runtime.run(new SavedRun(folderOf(FILES, asked), session.lowering).stateAt(2));
    expect([...asked].filter((name) => name.includes('00001'))).toEqual([]);
  });

  test.each([
    ['missing', without(FILES, /material.00001/), 'no file of material for step 1'],
    ['cut short', { ...FILES, 'material.00001.h5': FILES['material.00001.h5'].subarray(0, 3000) }, 'cut short'],
    ['empty', { ...FILES, 'material.00001.h5': new Uint8Array() }, 'material.00001.h5'],
    ['without its swarm', without(FILES, /swarm.00001.h5/), 'no file of swarm for step 1'],
    ['of other points', { ...FILES, 'material.00001.h5': FILES['p.00001.h5'] }, 'not saved together'],
  ])('a file that is %s spoils only what needs it, at its step', (_, files, words) => {
    const { values, failure } = filled(MODEL, files);
    expect(failure(1, 'work').message).toContain(words);
    expect(values(1, 'v', 'mesh')).toEqual(solved.evaluate('v', { on: 'mesh' }, 1).values);
    expect(values(2, 'material', 'swarm')).toEqual(MATERIAL);
  });

  test('what was not saved never passes for its initial condition', () => {
    const { failure } = filled(MODEL, without(FILES, /^(material|p)\./));
    expect(failure(2, 'material', 'swarm')).toMatchObject({ node: 'material', code: 'not-saved' });
    expect(failure(2, 'p', 'cells')).toMatchObject({ node: 'p', code: 'not-saved' });
    expect(filled(MODEL, without(FILES, /^swarm/)).failure(2, 'material', 'swarm').code).toBe('not-saved');
    const oneMesh = renamed(without(FILES, /mesh.0000[12]/), (name) => name.replace('mesh.00000', 'mesh'));
    expect(filled(MODEL, oneMesh).values(2, 'work')).toEqual(solved.evaluate('work', undefined, 2).values);
    expect(filled(buildModel(sinker({ isOpen: true })), oneMesh).failure(2, 'work')).toMatchObject({ node: 'mesh' });
  });

  test('a mesh variable that nothing changes keeps its values, with a warning', () => {
    const { run, values } = filled(
      buildModel({ ...sinker(), k: { type: 'meshVariable', inputs: { value: 3 } } }),
      FILES,
    );
    expect([values(2, 'k', 'mesh')[0], run.warnings]).toMatchObject([3, [{ node: 'k', severity: 'warning' }]]);
  });

  test('a swarm is found by its variables, and a name by its gist', () => {
    const files = renamed(without(FILES, /xdmf/), (name) =>
      name.replace('swarm', 'xy').replace('material', 'MaterialVar'),
    );
    expect(filled(MODEL, files).values(2, 'material', 'swarm')).toEqual(MATERIAL);
  });

  test.each([
    ['which files are its own', renamed(FILES, (name) => name.replace(/^material/, 'rock'))],
    [
      'whether one swarm file is for every step',
      renamed(without(FILES, /xdmf|swarm.0000[01]/), (name) => name.replace('swarm.00002', 'swarm')),
    ],
  ])('it asks %s', (_, files) => {
    const problem = filled(MODEL, files).failure(2, 'material', 'swarm');
    expect(filled(fixed(MODEL, problem), files).values(2, 'material', 'swarm')).toEqual(MATERIAL);
  });

  test('a mesh with as many nodes in another shape is refused, with its fix', () => {
    const turned = buildModel(sinker({ resolution: '(4, 6)' }));
    const problem = filled(turned, FILES).failure(2, 'v', 'mesh');
    expect(problem.message).toContain('had 6 × 4 elements');
    expect(filled(fixed(turned, problem), FILES).values(2, 'work')).toEqual(
      solved.evaluate('work', undefined, 2).values,
    );
  });

  test('a field can be given a unit', () => {
    const v = { ...sinker().v, settings: { savedUnit: 'km/s' } };
    const { values, at } = filled(buildModel({ ...sinker(), v }), FILES);
    expect(values(2, 'v', 'mesh')).toEqual(solved.evaluate('v', { on: 'mesh' }, 2).values.map((value) => value * 1000));
    expect(at(2).lowering.fn('v', { dimension: 2 }).units).toEqual(parseUnit('m/s').dimension);
  });

  test('a time that no file states is not made up', () => {
    const zeroed = { ...without(FILES, /xdmf/), 'mesh.00002.xdmf': FILES['mesh.00000.xdmf'] };
    expect([FILES, zeroed].map((files) => filled(MODEL, files).run.timeAt(2))).toEqual([1, undefined]);
  });
});

describe('alone', () => {
  const typesIn = (model) => Object.fromEntries(model.nodes.map(({ name, type }) => [name, type]));

  test('it becomes a small model that holds none of its numbers', () => {
    const model = modelOfFolder(folderOf(FILES));
    expect(typesIn(model)).toMatchObject({
      v: 'meshVariable',
      v_arrows: 'arrows',
      material_figure: 'points',
      p_figure: 'surface',
    });
    expect([model.data, check(new Session(model).lowering).problems]).toEqual([{}, []]);
    expect(filled(model, FILES).values(2, 'material', 'swarm')).toEqual(MATERIAL);
  });

  test('where two swarms would suit a variable it asks, unless XDMF says', async () => {
    const twin = {
      other: { type: 'swarm', inputs: { count: 12 } },
      age: { type: 'swarmVariable', inputs: { swarm: wire('other') } },
    };
    const { files } = await played({ ...sinker(), ...twin });
    const swarmOf = (given) =>
      modelOfFolder(folderOf(given)).nodes.find(({ name }) => name === 'age').inputs.swarm.from;
    expect(swarmOf(files)).toBe('other');
    const unsure = modelOfFolder(folderOf(renamed(without(files, /xdmf/), (name) => name.replace('other', 'tracers'))));
    expect(check(new Session(unsure).lowering).problems[0].message).toContain('is on swarm or tracers');
  });

  test("UWGeodynamics' output keeps its units and its time, and its viscosity has a log scale", () => {
    const files = filesIn(join(import.meta.dirname, 'fixtures'));
    const model = modelOfFolder(folderOf(files));
    expect(check(new Session(model).lowering).problems).toEqual([]);
    expect(model.nodes.find(({ name }) => name === 'projViscosityField_figure').settings).toEqual({ log: true });
    const { run, values, at } = filled(model, files);
    expect(run.timeAt(1) / parseUnit('yr').factor).toBeCloseTo(348862.8856, 3);
    expect(Math.min(...values(1, 'projViscosityField', 'mesh')) / 1e20).toBeCloseTo(1, 9);
    expect(at(1).lowering.fn('velocityField', { dimension: 2 }).units).toEqual(parseUnit('m/s').dimension);
    expect(values(1, 'Moho_global_index', 'Moho')).toHaveLength(10);
  });
});
