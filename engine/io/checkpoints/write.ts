import { elementCount, type Grid } from '../../compute/mesh/grid.ts';
import { isContinuous } from '../../compute/mesh/mesh.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import { movedIn, particleValues } from '../../graph/declaration/state.ts';
import { stateOf, type Step } from '../../graph/simulation/step.ts';
import { elementNodes, vtkOffsets } from '../formats/elements.ts';
import type { Results } from '../formats/results.ts';
import type { Inventory } from './stored.ts';
import { writeXdmf, type IndexedPlace, type Table } from './xdmf.ts';

/** By name: the numbers of an HDF5 file, or the text of an XDMF one. */
export type CheckpointFiles = Map<string, Results | string>;

type Extra = NonNullable<Results['extra']>;

const numbered = (name: string, { number }: Step, suffix = 'h5'): string =>
  `${name}.${String(number).padStart(5, '0')}.${suffix}`;

/** Whether a run of the model could write a file of this name. */
export function isWrittenBy({ places }: Inventory, file: string): boolean {
  const name = /^([^.]+)\.\d{5,}\.(?:h5|xdmf)$/.exec(file)?.[1];
  return places.some((stored) => [stored, ...stored.variables].some((each) => each.name === name));
}

/** The elements' nodes in ParaView's order, which is not Underworld's. It draws a particle only as a cell. */
function connectivity(grid: Grid | undefined, count: number): Extra {
  if (!grid) return { name: 'connectivity', columns: 1, values: new Int32Array(count).map((_, i) => i) };
  const offsets = vtkOffsets(grid);
  return { name: 'connectivity', columns: offsets.length, values: elementNodes(grid, offsets) };
}

/** ParaView takes one value for each element, so a submesh that has several nodes in each gives their mean too. */
function cellMeans(values: Float64Array, columns: number, cells: number): Extra {
  const inCell = values.length / columns / cells;
  const means = new Float64Array(cells * columns);
  values.forEach((value, i) => (means[Math.floor(i / columns / inCell) * columns + (i % columns)] += value / inCell));
  return { name: 'cell_means', columns, values: means };
}

const tableOf = (file: string, { name, columns, values }: Extra, isWhole?: boolean): Table => ({
  file,
  dataset: name,
  rows: values.length / columns,
  columns,
  isWhole,
});

/** The files of one step's checkpoint. Each index comes after all the files that it names. */
export function* checkpointOf(inventory: Inventory, step: Step): Task<CheckpointFiles> {
  const state = stateOf(step);
  const files: CheckpointFiles = new Map();
  const indexes: CheckpointFiles = new Map();
  for (const stored of inventory.places) {
    const place = movedIn(stored.place, state);
    const { dimension } = place;
    const positions = yield* need(place.coordinates);
    const [grid, vertices] = place.kind === 'mesh' ? [place.grid, positions] : [];
    const file = numbered(stored.name, step);
    const own: Results = { count: positions.length / dimension, dimension, positions, fields: [], place, vertices };
    const cells = connectivity(grid, own.count);
    files.set(file, { ...own, extra: cells });

    const variables: IndexedPlace['variables'] = [];
    for (const { name, identity, initial, on, type, size } of stored.variables) {
      const values = yield* need(
        on.kind === 'swarm'
          ? particleValues(state, on, identity, initial, size)
          : (state.get(identity)?.values ?? initial),
      );
      const isInCells = on.kind === 'mesh' && !isContinuous(on.element);
      const extra = isInCells && on.element !== 'dQ0' ? cellMeans(values, size, elementCount(on.grid)) : undefined;
      const fields = [{ name, type, size, values }];
      files.set(numbered(name, step), {
        ...own,
        count: values.length / size,
        fields,
        place: movedIn(on, state),
        extra,
      });
      const isWhole = type !== 'double' && values.every((value) => value === (value | 0));
      variables.push({
        name,
        isInCells,
        table: tableOf(numbered(name, step), extra ?? { name: 'data', columns: size, values }, isWhole),
      });
    }
    const points = tableOf(file, { name: grid ? 'vertices' : 'data', columns: dimension, values: positions });
    const index = { name: stored.name, time: step.time, points, cells: tableOf(file, cells, true), variables };
    indexes.set(numbered(stored.name, step, 'xdmf'), writeXdmf(index));
  }
  return new Map([...files, ...indexes]);
}
