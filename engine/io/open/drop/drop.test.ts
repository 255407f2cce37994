// The fixtures were saved by Underworld 2.16, but for the bare ones, which h5py wrote with no attributes.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { emptyModel, type Model } from '../../../base/model/types.ts';
import { Session } from '../../../graph/lowering/session.ts';
import { dropCheckpoint, dropTable, previewTable } from '../../../service/queries/file-work.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../../testing.ts';
import { openDocument } from '../open.ts';
import type { Addition } from './addition.ts';
import { guessResolution } from './guess-mesh.ts';
import type { TableUse } from './table-uses.ts';

const fileAt = (path: string) => new File([readFileSync(path)], basename(path));
const fixture = (name: string) => fileAt(`engine/io/formats/fixtures/${name}.h5`);

function applied(before: Model, addition: Addition) {
  const { fills, nodes, data } = addition;
  const filled = before.nodes.map((node) =>
    fills[node.name] ? { ...node, inputs: { value: fills[node.name] } } : node,
  );
  const model = { ...before, nodes: [...filled, ...nodes], data: { ...before.data, ...data } };
  return { ...addition, model, node: (name: string) => model.nodes.find((node) => node.name === name)! };
}

async function drop(files: File[], before = emptyModel()) {
  const session = new Session(before);
  return applied(before, session.runtime.run(await dropCheckpoint(session, files)));
}

describe('a dropped checkpoint', () => {
  it('is paired up whatever the order of its files', async () => {
    const { model, refusals } = await drop(
      ['material', 'drift', 'pressure', 'temperature', 'swarm', 'mesh'].map(fixture),
    );
    expect([refusals, problemsOf(model)]).toEqual([[], []]);
    // Only the deformed mesh reaches this deep.
    expect(valuesOf(model, 'temperature', [[1.9, -1.4]])[0][0]).toBeCloseTo(1.9 - 2.8, 12);
    expect(valuesOf(model, 'pressure', [[0.3, -0.1]])).toEqual([[25]]);
    expect(valuesOf(model, 'material', 'swarm').flat().filter(Boolean)).toHaveLength(64);
    expect(valuesOf(model, 'drift', [[0.05, -0.95]])[0][0]).toBeCloseTo(0.25 * (1 - 1 / Math.sqrt(3)), 6);
  });

  it('goes on the mesh and the swarm that an earlier drop made', async () => {
    const first = await drop(['mesh', 'swarm'].map(fixture));
    const { node, model } = await drop(['temperature', 'drift'].map(fixture), first.model);
    expect([node('temperature').inputs.mesh, node('drift').inputs.swarm]).toEqual([wire('mesh'), wire('swarm')]);
    expect(problemsOf(model)).toEqual([]);
  });

  it('gives a 3D Q2 mesh the submesh of its variable', async () => {
    const { model, node } = await drop(['mesh-3d', 'pressure-3d'].map(fixture));
    expect(node('mesh_3d').settings.element).toBe('Q2/dPc1');
    expect(valuesOf(model, 'pressure_3d', [[0.3, 0.6, 1.1]])[0][0]).toBeCloseTo(1.1, 12);
  });

  it('proposes a mesh for a variable alone, and says that it guessed', async () => {
    const { model, node, notes } = await drop([fixture('bare-compressed')]);
    expect(node('mesh').inputs).toEqual({ resolution: '(6, 12)', min: '(0, 0)', max: '(0.5, 1)' });
    expect(notes[0]).toContain('are a guess');
    expect(valuesOf(model, 'bare_compressed', [[0.25, 0.5]])[0][0]).toBeCloseTo(0.75, 6);
  });

  it('reads a file that h5py compressed with LZF', async () => {
    const { model } = await drop([fixture('bare-lzf')]);
    expect(valuesOf(model, 'bare_lzf', 'mesh').flat()).toEqual(Array.from({ length: 91 }, (_, i) => Math.floor(i / 7)));
  });

  it('does not put a variable on a mesh of its count on which its rows do not line up', async () => {
    const withMesh = (resolution: string) => buildModel({ box: { type: 'mesh', inputs: { resolution } } });
    const [upright, wide] = await Promise.all(
      ['(6, 12)', '(12, 6)'].map((resolution) => drop([fixture('bare-compressed')], withMesh(resolution))),
    );
    expect([upright, wide].map(({ node }) => node('bare_compressed').inputs.mesh)).toEqual([wire('box'), wire('mesh')]);
    expect(wide.notes[0]).toContain('do not line up on 12 × 6 elements');
  });

  it('is scaled by the units that it was saved with, as Underworld loads it', async () => {
    const scaling = { length: '100 km', time: '10 Myr' };
    const { model, node } = await drop(['velocity-cm-yr', 'mesh-km'].map(fixture), { ...emptyModel(), scaling });
    expect(node('mesh_km_undeformed').inputs.max).toBe('(200, 0) kilometer');
    expect(valuesOf(model, 'velocity_cm_yr', [[1.9, -1.4]])).toEqual([[5.7, -4.2].map((v) => expect.closeTo(v, 12))]);
    const [[inSi]] = valuesOf({ ...model, scaling: {} }, 'velocity_cm_yr', [[190e3, -140e3]]);
    expect(inSi * 31_557_600).toBeCloseTo(0.057, 12);
  });

  it('reads a mesh with no attributes from its vertices', async () => {
    const { node } = await drop(['bare-compressed', 'bare-mesh'].map(fixture));
    expect(node('bare_mesh').inputs).toEqual({ resolution: '(6, 12)', min: '(0, 0)', max: '(1, 3)' });
    expect(node('bare_compressed').inputs.mesh).toEqual(wire('bare_mesh'));
  });

  it('says what does not fit, and takes the rest', async () => {
    const cut = new File([readFileSync('engine/io/formats/fixtures/swarm.h5').subarray(0, 3000)], 'cut.h5');
    const { refusals, node } = await drop([cut, fixture('material'), fixture('mesh')]);
    expect(refusals).toEqual([
      'cannot read cut.h5: it is an HDF5 file, but it is damaged or cut short',
      "cannot use material.h5: it has values for 128 particles, and no swarm has that many. Drop its swarm's file with it",
    ]);
    expect(node('mesh').type).toBe('deform');
  });

  it('fills the placeholders that an import left for its files', async () => {
    const script = `import underworld as uw
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(8, 4), minCoord=(0., -1.), maxCoord=(2., 0.))
mesh.load("out/mesh.h5")
T = mesh.add_variable(1)
T.load("out/temperature.h5")
before = mesh.add_variable(1)
before.load("out/old-temperature.h5")
swarm = uw.swarm.Swarm(mesh)
material = swarm.add_variable("int", 1)
swarm.load("out/swarm.h5")
material.load("out/material.h5")
`;
    const imported = await openDocument('restart.py', script, () => undefined);
    const { model } = await drop(['temperature', 'material', 'mesh', 'swarm'].map(fixture), imported.model);
    expect(valuesOf(model, 'T', [[1.9, -1.4]])[0][0]).toBeCloseTo(1.9 - 2.8, 12);
    expect(valuesOf(model, 'material', 'swarm').flat().filter(Boolean)).toHaveLength(64);
    expect(() => valuesOf(model, 'before', 'mesh')).toThrow('old-temperature.h5 is missing');
  });

  const SHARED = '../shared/data';

  it.skipIf(!existsSync(SHARED))(
    `gives the Nusselt number of steady convection (skipped without ${SHARED})`,
    async () => {
      const { model } = await drop([fileAt(`${SHARED}/tempfield_inp_64_Ra1e4.h5`)]);
      const T = wire('tempfield_inp_64_Ra1e4');
      const { nodes } = buildModel({
        slope: { type: 'gradient', inputs: { value: T } },
        upwards: formula('g[1]', { g: wire('slope') }),
        top: { type: 'wall', settings: { wall: 'Top' } },
        bottom: { type: 'wall', settings: { wall: 'Bottom' } },
        flux: { type: 'integral', inputs: { value: wire('upwards'), over: wire('top') } },
        heat: { type: 'integral', inputs: { value: T, over: wire('bottom') } },
        nusselt: formula('-flux/heat', { flux: wire('flux'), heat: wire('heat') }),
      });
      expect(valuesOf({ ...model, nodes: [...model.nodes, ...nodes] }, 'nusselt')[0][0]).toBeCloseTo(4.85690222, 8);
    },
  );

  it.skipIf(!existsSync(SHARED))(`makes a mesh around a swarm alone (skipped without ${SHARED})`, async () => {
    const { model, node } = await drop(
      ['plastic_strain', 'particle_coords'].map((name) => fileAt(`${SHARED}/${name}.h5`)),
    );
    expect(node('mesh').inputs).toMatchObject({ min: '(-2, 0)', max: '(2, 1)' });
    expect(valuesOf(model, 'plastic_strain', 'particle_coords')).toHaveLength(28_800);
  });
});

describe('the resolution of a variable alone', () => {
  function sampled(shape: number[], f: (x: number, y: number, z: number) => number) {
    const [nx, ny, nz = 1] = shape;
    const values = new Float64Array(nx * ny * nz).map((_, i) =>
      f((i % nx) / nx, (Math.floor(i / nx) % ny) / ny, Math.floor(i / nx / ny) / nz),
    );
    return { source: '', columns: 1, values };
  }
  const smooth = (x: number, y: number, z: number) => Math.sin(3 * x) + y * y + z;

  it.each([
    ['Q1', [129, 65], [128, 64]],
    ['Q1', [65, 129], [64, 128]],
    ['Q1', [9, 9, 9], [8, 8, 8]],
    ['Q1', [27, 27], [26, 26]],
    ['Q2', [97, 33], [48, 16]],
    ['dQ0', [256, 16], [256, 16]],
    ['dQ0', [32, 16, 8], [32, 16, 8]],
  ] as const)('is found for %s values in rows of %j', (element, shape, resolution) => {
    expect(guessResolution(sampled([...shape], smooth), element)).toEqual(resolution);
  });

  it('is found for layers, is the squarest for a constant, and is none for a prime count', () => {
    expect(
      guessResolution(
        sampled([96, 32], (_, y) => Math.exp(y)),
        'dQ0',
      ),
    ).toEqual([96, 32]);
    expect(
      guessResolution(
        sampled([65, 65], () => 1),
        'Q1',
      ),
    ).toEqual([64, 64]);
    expect(guessResolution(sampled([4229, 1], smooth), 'Q1')).toBeUndefined();
  });
});

describe('a dropped table', () => {
  async function add(text: string, use?: TableUse, before = emptyModel()) {
    const session = new Session(before);
    const file = new File([text], 'survey.csv');
    const preview = session.runtime.run(await previewTable(session, { file }));
    use ??= preview.use;
    const picked = preview.order.slice(0, use === 'grid' ? 3 : 2);
    const choice = { ...preview, file, use, picked };
    return { use, ...applied(before, session.runtime.run(await dropTable(session, choice))) };
  }

  it('becomes a grid, in any order of rows and columns', async () => {
    const { use, model } = await add('height,y,x\n4,1,0\n0,0,0\n9,1,3\n1,0,1\n3,0,3\n7,1,1');
    expect([use, problemsOf(model)]).toEqual(['grid', []]);
    expect(
      valuesOf(model, 'survey', [
        [0.5, 0.5],
        [2, 0.25],
        [9, -1],
      ]),
    ).toEqual([[3], [3.5], [3]]);
  });

  it('becomes a profile, though it runs downwards', async () => {
    const { use, model } = await add('0 10\n-1 20\n-3 60');
    expect([use, valuesOf(model, 'survey', [[-2]])]).toEqual(['profile', [[40]]]);
  });

  it('becomes a polygon when it closes', async () => {
    const { use, model } = await add('0 0\n1 0\n0 1\n0 0');
    expect([
      use,
      valuesOf(model, 'survey', [
        [0.2, 0.2],
        [0.8, 0.8],
      ]),
    ]).toEqual(['polygon', [[1], [0]]]);
  });

  it('becomes particles with a variable for each other column', async () => {
    const { use, model, refusals } = await add('x,y,age (rank),class\n0,5,10,1\n2,5,20,?\n7,5,30,1');
    expect([use, valuesOf(model, 'age', 'survey')]).toEqual(['particles', [[10], [20], [30]]]);
    expect(refusals).toEqual(['the column class is left out: line 3 has "?" in column 4, where a number belongs']);
  });

  it.each([',0,1,3\n1,4,7,9\n0,0,1,3', 'y\\x;0;1;3\n0;0;1;3\n1;4;7;9'])(
    'becomes a grid from the matrix %j',
    async (text) => {
      const { use, model } = await add(text);
      expect([use, valuesOf(model, 'survey', [[2, 0.25]])]).toEqual(['matrix', [[3.5]]]);
    },
  );

  it('spreads a matrix with no labels over the mesh, with its first row at the top', async () => {
    const before = buildModel({ mesh: { type: 'mesh', inputs: { min: '(10, -4)', max: '(30, 0)' } } });
    const { model, node } = await add('1 2 3\n4 5 6', 'matrix', before);
    expect(valuesOf(model, 'survey', [[25, -1]])).toEqual([[3.25]]);
    expect(node('survey_figure').inputs.mesh).toEqual(wire('mesh'));
  });

  it.each([3, 300])('has the units of its headings in %i rows, whatever the scaling becomes', async (count) => {
    const rows = Array.from({ length: count }, (_, i) => `${i},${-500 * i},${10 * i}`);
    const { model } = await add(`x (km),y_m,T [°C]\n${rows.join('\n')}`, 'particles');
    const scaled = { ...model, scaling: { length: '2 km', temperature: '100 K' } };
    expect(valuesOf(model, 'T', [[2000, -1000]])).toEqual([[293.15]]);
    expect(valuesOf(scaled, 'T', [[1, -0.5]])).toEqual([[expect.closeTo(2.9315, 12)]]);
    expect(valuesOf(scaled, 'T', 'survey')).toHaveLength(count);
  });

  it('keeps its own numbers in a model that has no units, and degrees always', async () => {
    const bare = await add('x (km),f (km)\n0,0\n1,5', 'profile', buildModel({ mesh: { type: 'mesh' } }));
    const degrees = await add('lon (deg),f\n0,0\n1,5', 'profile');
    for (const { model } of [bare, degrees]) expect(valuesOf(model, 'survey', [[0.5]])).toEqual([[2.5]]);
  });

  it('is refused as what it cannot be', async () => {
    await expect(add('0 0 1\n1 0 1\n0 1 1\n1 1 1\n0 2 1\n0 2 1', 'grid')).rejects.toThrow('two rows for (0, 2)');
    await expect(add('0 0 1\n1 0 1\n0 1 1', 'grid')).rejects.toThrow('do not fill a grid');
    await expect(add('0 0\n1 0\n0 1', 'profile')).rejects.toThrow('two rows where x is 0');
  });
});
