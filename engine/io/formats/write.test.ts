import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Session } from '../../graph/lowering/session.ts';
import { fieldAt, resultsAt } from '../../service/api/results.ts';
import { buildModel, formula } from '../../testing.ts';
import { loadHdf5, withScratchFile } from './hdf5/library.ts';
import { readHdf5 } from './hdf5/read.ts';
import { readNpy } from './npy.ts';
import { bytesOf, type Results } from './results.ts';
import { loadWriter, type DataFormat } from './write.ts';

function resultsOn(on: string, names: string[], element = 'Q1/dQ0', resolution = '(2, 1)', max = '(2, 1)') {
  const session = new Session(
    buildModel({
      mesh: { type: 'mesh', inputs: { resolution, max }, settings: { element } },
      cells: { type: 'submesh' },
      swarm: { type: 'swarm', inputs: { count: 1 }, settings: { layout: 'Gauss' } },
      third: formula('x/3'),
      flow: formula('(y, -x)'),
      right: formula('x > 1'),
    }),
  );
  const place = session.place(on);
  return session.runtime.run(
    resultsAt(
      place,
      names.map((name) => session.runtime.run(fieldAt(session, name, place))),
    ),
  );
}

const written = async (format: DataFormat, results: Results) =>
  Buffer.concat(
    [...(await loadWriter(format))(results)].map((chunk) =>
      typeof chunk === 'string' ? Buffer.from(chunk) : bytesOf(chunk),
    ),
  );

async function vtuArrays(results: Results) {
  const text = String(await written('vtu', results));
  const types = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
  const arrays = [...text.matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>([^<]*)</g)].map(
    ([, type, name, base64]) => {
      const bytes = Buffer.from(base64, 'base64');
      expect(Number(bytes.readBigUInt64LE())).toBe(bytes.length - 8);
      return [name, [...new types[type](Uint8Array.from(bytes.subarray(8)).buffer)]];
    },
  );
  return { text, ...Object.fromEntries(arrays) };
}

it('writes CSV with every digit', async () => {
  expect(String(await written('csv', resultsOn('swarm', ['third', 'flow', 'right'])))).toBe(
    'x,y,third,flow_0,flow_1,right\n0.5,0.5,0.16666666666666666,0.5,-0.5,0\n1.5,0.5,0.5,0.5,-1.5,1\n',
  );
});

it('never lets a name become a formula or markup', async () => {
  const results = resultsOn('swarm', ['third']);
  results.fields[0].name = '=HYPERLINK("<a>")';
  expect(String(await written('csv', results))).toMatch(/^x,y,"'=HYPERLINK/);
  expect((await vtuArrays(results)).text).not.toContain('<a>');
});

it('writes .npy in the type of its values, and reads any order and byte order', async () => {
  const bools = await written('npy', resultsOn('swarm', ['right']));
  expect(String(bools)).toContain("{'descr': '|b1', 'fortran_order': False, 'shape': (2, 1), }");
  expect([...readNpy(await written('npy', resultsOn('swarm', ['flow', 'right'])), '').values]).toEqual([
    0.5, -0.5, 0, 0.5, -1.5, 1,
  ]);
  expect([...readNpy(readFileSync('engine/io/formats/fixtures/fortran-order.npy'), '').values]).toEqual([
    0, 1, 2, 3, 4, 5,
  ]);
});

describe('.vtu', () => {
  it('has a mesh’s elements, with their corners anticlockwise, and vectors of three components', async () => {
    const { connectivity, offsets, types, flow } = await vtuArrays(resultsOn('mesh', ['flow']));
    expect([connectivity, offsets, types]).toEqual([
      [0, 1, 4, 3, 1, 2, 5, 4],
      [4, 8],
      [9, 9],
    ]);
    expect(flow.slice(-3)).toEqual([1, -2, 0]);
  });

  it('orders a quadratic hexahedron as corners, edges, faces and centre', async () => {
    const { connectivity, Points } = await vtuArrays(resultsOn('mesh', [], 'Q2/dPc1', '(1, 1, 1)', '(2, 2, 2)'));
    const at = (node: number): number[] => Points.slice(3 * connectivity[node], 3 * connectivity[node] + 3);
    const middleOf = (a: number, b: number) => at(a).map((value, axis) => (value + at(b)[axis]) / 2);
    const between = '01 12 23 30 45 56 67 74 04 15 26 37 07 16 05 36 02 46 06'.split(' ');
    expect(between.map((_, i) => at(8 + i))).toEqual(between.map((pair) => middleOf(Number(pair[0]), Number(pair[1]))));
  });

  it.each([
    ['symmetric', [11, 22, 12], [11, 22, 0, 12, 0, 0]],
    ['symmetric', [11, 22, 33, 12, 13, 23], [11, 22, 33, 12, 23, 13]],
    ['tensor', [11, 12, 21, 22], [11, 12, 0, 21, 22, 0, 0, 0, 0]],
  ] as const)('has a %s of %j in the order that ParaView labels', async (shape, row, wanted) => {
    const values = Float64Array.of(...row, ...row);
    const fields: Results['fields'] = [{ name: 'stress', type: 'double', shape, size: row.length, values }];
    expect((await vtuArrays({ ...resultsOn('swarm', []), fields })).stress).toEqual([...wanted, ...wanted]);
  });

  it('puts values on dQ0 in the cells, and a swarm’s on vertices', async () => {
    expect((await vtuArrays(resultsOn('cells', ['right']))).text).toMatch(
      /NumberOfPoints="6" NumberOfCells="2".*<CellData/s,
    );
    expect(await vtuArrays(resultsOn('swarm', ['right']))).toMatchObject({ types: [1, 1], right: [0, 1] });
  });
});

describe('HDF5', () => {
  it('holds a mesh as Underworld saved it', async () => {
    const library = await loadHdf5();
    const contents = (bytes: Uint8Array) =>
      withScratchFile(library, (path) => {
        library.FS.writeFile(path, bytes);
        const file = new library.File(path, 'r');
        const entries = [...Object.entries(file.attrs), ...file.items()].map(([name, entry]) => [
          name,
          entry.json_value,
        ]);
        file.close();
        return Object.fromEntries(entries);
      });
    const { vertices, ...ours } = contents(
      await written('h5', resultsOn('mesh', [], 'Q2/dPc1', '(2, 3, 2)', '(2, 1, 1.5)')),
    );
    const { vertices: expected, ...theirs } = contents(readFileSync('engine/io/formats/fixtures/mesh-3d.h5'));
    expect(ours).toEqual(theirs);
    expect(vertices).toEqual(expected.map((value: number) => expect.closeTo(value, 14)));
  });

  it('holds variables that say what they are on', async () => {
    const read = async (results: Results) => readHdf5(await loadHdf5(), await written('h5', results), '');
    expect(await read(resultsOn('cells', ['flow']))).toMatchObject({
      kind: 'meshVariable',
      element: 'DQ0',
      columns: 2,
      values: Float64Array.of(0.5, -0.5, 0.5, -1.5),
      mesh: { resolution: [2, 1], max: [2, 1] },
    });
    expect(await read(resultsOn('swarm', ['right']))).toMatchObject({
      kind: 'particles',
      storage: 'int',
      values: Float64Array.of(0, 1),
    });
  });
});
