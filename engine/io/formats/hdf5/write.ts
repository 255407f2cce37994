import type { Group } from 'h5wasm';
import { ModelError } from '../../../base/model/problem.ts';
import { unitPowers } from '../../../base/units/unit.ts';
import type { Grid } from '../../../compute/mesh/grid.ts';
import { elementNodes, underworldOffsets } from '../elements.ts';
import {
  asPositions,
  columnNames,
  commonType,
  interleave,
  type Chunk,
  type Results,
  type StatedUnit,
} from '../results.ts';
import { loadHdf5, withScratchFile, type Hdf5Library } from './library.ts';

const wholeNumbers = (values: readonly number[]): BigInt64Array => BigInt64Array.from(values, BigInt);

function describeMesh(group: Group, { resolution, min, max, order, deformed }: Grid, convert = (x: number) => x): void {
  group.create_attribute('dimensions', wholeNumbers([resolution.length]), []);
  group.create_attribute('mesh resolution', wholeNumbers(resolution));
  group.create_attribute('min', Float64Array.from(min, convert));
  group.create_attribute('max', Float64Array.from(max, convert));
  group.create_attribute('regular', wholeNumbers([Number(!deformed)]), []);
  group.create_attribute('elementType', `Q${order}`);
}

function addTable(group: Group, name: string, columns: number, data: Float64Array | Int32Array): void {
  group.create_dataset({ name, data, shape: [data.length / columns, columns] });
}

/** Underworld's `load` scales the numbers of a file that has `units`, which it gives to pint. */
function stateUnit(file: Group, unit: StatedUnit | undefined): void {
  if (!unit) return;
  if (!unit.convert) return file.create_attribute('scale', unit.label.replace('× ', ''));
  const powers = unitPowers(unit.label).map(({ unit: { name }, power }) =>
    power === 1 ? name : `${name} ** ${power}`,
  );
  file.create_attribute('units', powers.join(' * '));
}

function commonUnit({ fields, lengthUnit }: Results): StatedUnit | undefined {
  if (fields.length === 0) return lengthUnit;
  const [first] = fields;
  const other = fields.find(({ unit }) => unit?.label !== first.unit?.label);
  if (!other) return first.unit;
  if (!fields.some(({ unit }) => unit?.convert)) return undefined;
  throw new ModelError(
    `an HDF5 file has one unit, but those of ${first.name} and ${other.name} differ: write a file for each`,
  );
}

function fill(file: Group, results: Results): void {
  const { count, dimension, fields, place, vertices, extra } = results;
  if (extra) addTable(file, extra.name, extra.columns, extra.values);
  const mesh = place?.kind === 'mesh' && vertices ? { ...place, vertices } : undefined;
  stateUnit(file, commonUnit(results));
  // A submesh has no file of its own: Underworld makes it from its mesh's.
  if (mesh && fields.length === 0) {
    const offsets = underworldOffsets(mesh.grid);
    describeMesh(file, mesh.grid, results.lengthUnit?.convert);
    addTable(file, 'vertices', dimension, asPositions(mesh.vertices, results));
    addTable(file, 'en_map', offsets.length, elementNodes(mesh.grid, offsets));
    return;
  }

  const { columns, values } = interleave(results);
  const isWhole = commonType(results) !== 'double' && values.every((value) => value === (value | 0));
  addTable(file, 'data', columns, isWhole && !mesh ? new Int32Array(values) : values);
  if (fields.length > 0) file.create_attribute('columns', fields.flatMap(columnNames).join(' '));
  if (place?.kind === 'swarm') file.create_attribute('proc_offset', wholeNumbers([count]));
  if (!mesh) return;
  file.create_attribute('elementType', mesh.element.toUpperCase());
  // Underworld has a link to the mesh's file here, which dangles once either is moved. A description cannot.
  const own = file.create_group('mesh');
  describeMesh(own, mesh.grid);
  if (mesh.grid.deformed) addTable(own, 'vertices', dimension, mesh.vertices);
}

/** A variable as Underworld's `load` takes it. With no fields, the mesh or the swarm itself. */
function writeHdf5(library: Hdf5Library, results: Results): Chunk[] {
  return withScratchFile(library, (path) => {
    // Clusters keep old HDF5 libraries.
    const file = new library.File(path, 'w', { libver: ['earliest', 'v108'] });
    try {
      fill(file, results);
    } finally {
      file.close();
    }
    return [library.FS.readFile(path)];
  });
}

export const loadHdf5Writer = async (): Promise<(results: Results) => Chunk[]> =>
  writeHdf5.bind(undefined, await loadHdf5());
