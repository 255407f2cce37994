import type { Group } from 'h5wasm';
import type { Grid } from '../../../compute/mesh/grid.ts';
import { isContinuous } from '../../../compute/mesh/mesh.ts';
import { elementNodes, underworldOffsets } from '../elements.ts';
import { columnNames, commonType, interleave, type Chunk, type Results } from '../results.ts';
import { loadHdf5, withScratchFile, type Hdf5Library } from './library.ts';

const wholeNumbers = (values: readonly number[]): BigInt64Array => BigInt64Array.from(values, BigInt);

function describeMesh(group: Group, { resolution, min, max, order, deformed }: Grid): void {
  group.create_attribute('dimensions', wholeNumbers([resolution.length]), []);
  group.create_attribute('mesh resolution', wholeNumbers(resolution));
  group.create_attribute('min', Float64Array.from(min));
  group.create_attribute('max', Float64Array.from(max));
  group.create_attribute('regular', wholeNumbers([Number(!deformed)]), []);
  group.create_attribute('elementType', `Q${order}`);
}

function addTable(group: Group, name: string, columns: number, data: Float64Array | Int32Array): void {
  group.create_dataset({ name, data, shape: [data.length / columns, columns] });
}

function fill(file: Group, results: Results): void {
  const { count, dimension, fields, place, vertices } = results;
  const mesh = place?.kind === 'mesh' && vertices ? { ...place, vertices } : undefined;
  if (mesh && isContinuous(mesh.element) && fields.length === 0) {
    const offsets = underworldOffsets(mesh.grid);
    describeMesh(file, mesh.grid);
    addTable(file, 'vertices', dimension, mesh.vertices);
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
