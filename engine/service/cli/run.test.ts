import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll, describe, expect, it } from 'vitest';
import { storeData } from '../../base/model/data.ts';
import { serialiseModel } from '../../base/model/file.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { command } from './testing.ts';
import { writeWhole } from './write-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'lithograph-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, contents?: string | Uint8Array) {
  if (contents !== undefined) writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const MODEL = file(
  'model.json',
  serialiseModel(
    buildModel({
      mesh: { type: 'mesh', inputs: { resolution: '(2, 1)' } },
      slope: { type: 'constant', inputs: { value: 2 } },
      height: formula('slope*x + y', { slope: wire('slope') }),
      inside: formula('x < 0'),
      inverse: formula('(1/x, 0/x)'),
      extremes: { type: 'minMax', inputs: { value: wire('height') } },
      broken: { type: 'add', inputs: { a: '(1, 2)', b: 1 } },
    }),
  ),
);

/** The words of `call` are split at spaces, and MODEL stands for the model above. */
const lithograph = (call: string, ...more: string[]) =>
  command(...call.split(' ').map((word) => (word === 'MODEL' ? MODEL : word)), ...more);

const json = async (call: string, ...more: string[]) =>
  JSON.parse((await lithograph(call, ...more, '--format=json')).out);

describe('eval', () => {
  it('prints a table, whatever is wrong elsewhere in the model', async () => {
    expect(await lithograph('eval MODEL --node height --node inside --at -1,2 --at=0.125,1e9')).toEqual({
      status: 0,
      out: '    x    y  height  inside\n   -1    2       0    true\n0.125  1e9     1e9   false\n',
      err: '',
    });
  });

  it('answers for each node in JSON, though some fail', async () => {
    const { status, out } = await lithograph('eval MODEL --node broken inverse inside hieght --at 0,0 --format json');
    expect(status).toBe(1);
    expect(JSON.parse(out)).toEqual({
      broken: { error: expect.stringMatching(/^broken: /) },
      inverse: { type: 'double', values: [['Infinity', 'NaN']] },
      inside: { type: 'bool', values: [[false]] },
      hieght: { error: 'there is no node named hieght; did you mean height?' },
    });
  });

  it('sets constants and sockets, and reaches outputs', async () => {
    const answers = await json('eval MODEL --node extremes.max --set slope=10 --set mesh.max=(3,1)');
    expect(answers['extremes.max'].values).toEqual([[31]]);
    expect((await json('eval MODEL --node slope --set slope=2km')).slope.values).toEqual([[2000]]);
  });

  it('evaluates on a mesh, and at the rows of a table', async () => {
    expect((await json('eval MODEL --node height --on mesh')).height.values.flat()).toEqual([0, 1, 2, 1, 2, 3]);
    const points = file('points.csv', 'depth;Y;X\n7;0,5;1\n');
    expect((await json('eval MODEL --node height --points', points)).height.values).toEqual([[2.5]]);
    expect((await json('eval MODEL --node height --columns x,depth --points', points)).height.values).toEqual([[9]]);
  });

  it("applies the units in a table's headings to a model that has units", async () => {
    const points = file('wells.csv', 'x (km),y (m)\n1,5\n');
    expect((await json('eval MODEL --node height --points', points)).height.values).toEqual([[7]]);
    const inKm = await json('eval MODEL --node height --set mesh.max=(9,9)km --points', points);
    expect(inKm.height.values).toEqual([[2005]]);
  });

  it('says that a function needs points', async () => {
    expect(await lithograph('eval MODEL --node height')).toMatchObject({
      status: 1,
      err: expect.stringContaining('give --at'),
    });
  });

  it('writes the format of the suffix, but never one array with a column missing', async () => {
    await lithograph('eval MODEL --node height --at 1,1 --out', file('out.csv'));
    expect(readFileSync(file('out.csv'), 'utf8')).toBe('x,y,height\n1,1,3\n');
    expect((await lithograph('eval MODEL --node broken height --on mesh --out', file('out.npy'))).status).toBe(1);
    expect(existsSync(file('out.npy'))).toBe(false);
  });
});

it('checks a model', async () => {
  expect(await json('check MODEL')).toMatchObject({
    nodes: 7,
    problems: [
      { node: 'broken', severity: 'error' },
      { node: 'inverse', severity: 'warning', code: 'not-a-number' },
    ],
    skipped: [],
  });
  expect(await lithograph('check MODEL')).toMatchObject({
    status: 1,
    out: expect.stringContaining('7 nodes, 1 error, 1 warning'),
  });
  expect((await lithograph('check MODEL --set broken.a=1')).status).toBe(0);
});

it('converts a model to a script and back, and says what it left out', async () => {
  expect(await lithograph('convert MODEL', file('model.py'))).toMatchObject({
    status: 1,
    err: expect.stringContaining('broken'),
  });
  expect((await lithograph('convert', file('model.py'), file('again.json'))).status).toBe(0);
  expect((await json('eval', file('again.json'), '--node=height', '--at=1,1')).height.values).toEqual([[3]]);
  expect((await lithograph('convert', file('model.py'), file('model.py'))).err).toContain('would be lost');
});

it('converts a model for Underworld 3, and names the targets that there are', async () => {
  await lithograph('convert MODEL', file('three.py'), '--target=underworld3');
  expect(readFileSync(file('three.py'), 'utf8')).toContain('import underworld3 as uw');
  expect((await lithograph('convert MODEL', file('four.py'), '--target=uw4')).err).toContain(
    'underworld2, underworld3',
  );
});

it('times a function', async () => {
  expect(await json('time MODEL --node height --on mesh')).toEqual({
    firstMs: expect.any(Number),
    bestMs: expect.any(Number),
    sum: 9,
  });
});

it('has help with examples for each command', async () => {
  for (const command of ['eval', 'check', 'convert', 'time']) {
    expect((await lithograph(`${command} --help`)).out).toContain(`Examples:\n  lithograph ${command} `);
  }
});

it.each([
  ['evl MODEL', 'did you mean eval?'],
  ['eval', 'eval needs MODEL'],
  ['eval MODEL', 'needs --node'],
  ['eval MODEL --nod height', 'did you mean --node'],
  ['eval MODEL --node --at 1', '--node needs a value'],
  ['eval absent.json --node a', 'cannot read absent.json: there is no such file'],
  ['eval MODEL --node height --at 1,2 --on mesh', 'only one of'],
  ['eval MODEL --node height --at 1,2 --at 3', 'equally many numbers'],
  ['eval MODEL --node height --at 1,two', '"two" is not a number'],
  ['eval MODEL --node height --on msh', 'did you mean mesh?'],
  ['eval MODEL --node height --on slope', 'slope is not a mesh'],
  ['eval MODEL --node height --format xml', 'choose from table, json'],
  ['eval MODEL --node height --format csv --out a.vtu', 'does not agree'],
  ['eval MODEL --node slope --out MODEL', 'would be lost'],
  ['eval MODEL --node slope --out absent/a.csv', 'cannot write absent/a.csv'],
  ['eval MODEL --node slope --set slope', 'needs NAME=VALUE'],
  ['eval MODEL --node slope --set slope=fast', 'slope cannot be "fast"'],
  ['eval MODEL --node slope --set mesh=1', 'mesh.resolution'],
  ['check MODEL --at 1', '--at does not go with check'],
  ['convert MODEL a.txt', 'must end in'],
  ['--port http', 'from 0 to 65535'],
])('refuses %s', async (call, message) => {
  const { status, out, err } = await lithograph(call);
  expect([status, out]).toEqual([2, '']);
  expect(err).toContain(message);
  expect(err).toMatch(/^lithograph: .*\n$/);
});

it('leaves an earlier file as it was when writing fails part of the way', async () => {
  function* failing() {
    yield 'new';
    throw new Error('stopped');
  }
  await expect(writeWhole(file('kept.txt', 'old'), failing())).rejects.toThrow('stopped');
  expect(readFileSync(file('kept.txt'), 'utf8')).toBe('old');
  expect(readdirSync(folder).filter((name) => name.includes('kept'))).toEqual(['kept.txt']);
});

describe('files', () => {
  const MESH =
    'import underworld as uw, numpy as np\nmesh = uw.mesh.FeMesh_Cartesian(elementRes=(24, 24))\nT = mesh.add_variable(1)\n';
  const valueOf = async (path: string) => (await json('eval --node T --at 0,0', path)).T.values[0][0];

  it('keeps the values of the other points where one fails', async () => {
    const script = file('outside.py', `${MESH}T.data[:] = 3.`);
    const { status, out, err } = await lithograph('eval --node T --at 0,0 --at 5,0', script);
    expect([status, out]).toEqual([1, 'x  y       T\n0  0       3\n5  0  failed\n']);
    expect(err).toBe('T: it is evaluated outside its mesh: 1 of 2 points failed, the first at (5, 0)\n');
    expect((await lithograph('eval --node T --at 0,0 --at 5,0 --format csv', script)).out).toBe('x,y,T\n0,0,3\n5,0,\n');
    expect((await json('eval --node T --at 0,0 --at 5,0', script)).T).toHaveProperty('error');
  });

  it('writes shown units when asked, in a table that it reads back', async () => {
    const rift = 'eval public/examples/rift.json --node T --format csv';
    expect((await lithograph(`${rift} --at 0km,-120km`)).out).toMatch(/^x,y,T\n0,-1\.2\d*,1\.2101/);
    const { out } = await lithograph(`${rift} --at 0km,-120km --units shown`);
    const [headings, row] = out.split('\n');
    expect(headings).toBe('x (km),y (km),T (°C)');
    expect(row.split(',').map(Number)).toEqual([0, expect.closeTo(-120, 9), expect.closeTo(1300, 6)]);
    expect((await lithograph(`${rift} --units shown --points`, file('shown.csv', out))).out).toBe(out);
  });

  it.each([
    ['модель.py', 'пример.py'],
    ['a b.py', 'a_b.py'],
    ['twin.py', 'twin.ipynb'],
  ])('exports %s and %s with arrays of their own, again and again', async (...names) => {
    for (const [i, name] of [...names, names[0]].entries()) {
      const values = new Float64Array(625).map((_, node) => i + node);
      const data = {};
      const table = storeData(data, { source: 'T', columns: 1, values });
      const nodes = {
        mesh: { type: 'mesh', inputs: { resolution: '(24, 24)' } },
        stored: { type: 'data', settings: { table } },
        T: { type: 'meshVariable', inputs: { value: wire('stored') } },
      };
      await lithograph('convert', file('source.json', serialiseModel(buildModel(nodes, { data }))), file(name));
    }
    expect([await valueOf(file(names[0])), await valueOf(file(names[1]))]).toEqual([2, 1]);
  });

  it('opens an archive, and says what is wrong with one', async () => {
    const script = strToU8(`${MESH}T.data[:] = np.loadtxt("data/k.txt")[1]`);
    const archive = zipSync({
      'run/model.py': script,
      'run/data/k.txt': strToU8('1\n7\n'),
      '__MACOSX/run/._model.py': script,
    });
    expect(await valueOf(file('run.zip', archive))).toBe(7);
    expect((await lithograph('check', file('cut.zip', archive.slice(0, 90)))).err).toContain('it is damaged');
    expect((await lithograph('check', file('two.zip', zipSync({ 'a.py': script, 'b.py': script })))).err).toContain(
      'both a.py and b.py',
    );
  });

  it('gives both counts for a variable’s file that does not fit', async () => {
    file('material.h5', readFileSync('engine/io/formats/fixtures/material.h5'));
    const swarm =
      'swarm = uw.swarm.Swarm(mesh)\nm = swarm.add_variable("int", 1)\nswarm.populate_using_layout(uw.swarm.layouts.PerCellGaussLayout(swarm, 2))\n';
    const { out } = await lithograph('check', file('unfit.py', `${MESH}${swarm}m.load("material.h5")`));
    expect(out).toContain('material.h5 has 128 rows, but the variable has 2,304 points');
  });
});
