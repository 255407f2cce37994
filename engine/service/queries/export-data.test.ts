import { expect, test } from 'vitest';
import { Session } from '../../graph/lowering/session.ts';
import { loadHdf5 } from '../../io/formats/hdf5/library.ts';
import { readHdf5 } from '../../io/formats/hdf5/read.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { exportData, planExport } from './export-data.ts';

const session = new Session(
  buildModel(
    {
      mesh: { type: 'mesh', inputs: { resolution: '(2, 1)', min: '(-100, -50) km', max: '(100, 0) km' } },
      cells: { type: 'submesh' },
      swarm: { type: 'swarm', inputs: { count: 1 }, settings: { layout: 'Gauss' } },
      heat: { type: 'meshVariable', inputs: { value: '1300 °C' } },
      pressure: { type: 'meshVariable', inputs: { mesh: wire('cells'), value: '30 MPa' } },
      speed: { type: 'swarmVariable', inputs: { value: '2 cm/yr' } },
      right: formula('x > 0'),
    },
    { scaling: { length: '100 km', temperature: '1000 K', time: '1 Myr' } },
  ),
);

async function exported(addresses, format, more = {}) {
  const files = session.runtime.run(await exportData(session, { addresses, format, numbers: 'shown', ...more }));
  return Promise.all(files.map(async ({ name, blob }) => ({ name, bytes: Buffer.from(await blob.arrayBuffer()) })));
}

async function firstRow(addresses, more = {}) {
  const [{ bytes }] = await exported(addresses, 'csv', more);
  const [headings, cells] = String(bytes)
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(headings.map((heading, i) => [heading, Number(Number(cells[i]).toPrecision(12))]));
}

test('numbers are written as they are shown, or scaled, and the file says which', async () => {
  expect(await firstRow(['heat', 'right'])).toEqual({ 'x (km)': -100, 'y (km)': -50, 'heat (°C)': 1300, right: 0 });
  expect(await firstRow(['heat'], { numbers: 'scaled' })).toEqual({
    'x (× 100 km)': -1,
    'y (× 100 km)': -0.5,
    'heat (× 1000 K)': 1.57315,
  });
  expect(await firstRow(['heat'], { choices: { m: 'scaled', K: 'K' } })).toMatchObject({
    'x (× 100 km)': -1,
    'heat (K)': 1573.15,
  });
});

test('a VTK file has its mesh in the unit that it names', async () => {
  const [{ bytes }] = await exported(['pressure'], 'vtu');
  expect(String(bytes)).toContain('<CellData Scalars="pressure (MPa)">');
  const [, points] = /Name="Points \(km\)"[^>]*>([^<]*)/.exec(String(bytes));
  expect(Buffer.from(points, 'base64').readDoubleLE(8)).toBe(-100);
});

test('each variable goes to HDF5 on its own points, with the files of its mesh and its swarm', async () => {
  const library = await loadHdf5();
  const files = await exported(['heat', 'pressure', 'speed'], 'h5');
  const read = files.map(({ name, bytes }) => readHdf5(library, bytes, name));
  expect(read.map(({ source, element, units, values }) => [source, element, units, values.length, values[0]])).toEqual([
    ['heat', 'Q1', 'kelvin', 6, expect.closeTo(1573.15, 9)],
    ['pressure', 'DQ0', 'megapascal', 2, expect.closeTo(30, 9)],
    ['speed', undefined, 'centimeter * year ** -1', 2, expect.closeTo(2, 9)],
    ['mesh', 'Q1', 'kilometer', 12, -100],
    ['swarm', undefined, 'kilometer', 4, -50],
  ]);
  const [, , scaled] = await exported(['heat', 'right'], 'h5', { numbers: 'scaled', on: 'cells' });
  expect(readHdf5(library, scaled.bytes, '')).toMatchObject({
    kind: 'mesh',
    units: undefined,
    mesh: { min: [-1, -0.5] },
  });
});

test.each([
  [['pressure'], 'cells'],
  [['pressure', 'heat'], 'mesh'],
  [['heat', 'speed'], 'swarm'],
  [['right'], 'mesh'],
  [[], 'mesh'],
])('one file of %j is on %s', async (addresses, on) => {
  expect(session.runtime.run(await planExport(session, { addresses, format: 'csv', numbers: 'shown' })).on).toBe(on);
});
