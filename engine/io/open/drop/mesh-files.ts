import { ModelError } from '../../../base/model/problem.ts';
import type { Wire } from '../../../base/model/types.ts';
import { toDigits } from '../../../base/util/numbers.ts';
import { formatCount } from '../../../base/util/wording.ts';
import { stridesOf } from '../../../compute/mesh/grid.ts';
import type { Element, SubElement } from '../../../compute/mesh/mesh.ts';
import type { CheckpointFile, SavedMesh } from '../../formats/hdf5/read.ts';
import { stemOf } from '../../formats/naming.ts';
import { tupleOf, type AdditionBuilder } from './addition.ts';
import { extentOf, scaled, type Extent } from './extent.ts';
import { guessResolution, linesUp, nodeCount } from './guess-mesh.ts';
import { addMesh, type KnownMesh } from './places.ts';

const ELEMENTS = ['Q1', 'Q2', 'dQ0', 'dPc1', 'dQ1'] as const;

export const rowsOf = ({ values, columns }: CheckpointFile): number => values.length / columns;

/** The elements that a file may be for: any, if it does not say. */
function elementsOf({ element }: CheckpointFile): readonly Element[] {
  const named = ELEMENTS.filter((known) => known.toUpperCase() === element?.split('/')[0]);
  return named.length > 0 ? named : ELEMENTS;
}

/** A mesh's pair of elements, given one of them. */
function pairOf(element: Element): { element: 'Q1' | 'Q2'; subElement: SubElement } {
  if (element === 'Q1' || element === 'dQ0') return { element: 'Q1', subElement: 'dQ0' };
  return { element: 'Q2', subElement: element === 'Q2' ? 'dPc1' : element };
}

function isRegular(vertices: Float64Array, { min, max }: Extent, counts: number[], precision: number): boolean {
  const strides = stridesOf(counts);
  return vertices.every((value, i) => {
    const axis = i % counts.length;
    const index = Math.floor(i / counts.length / strides[axis]) % counts[axis];
    const span = max[axis] - min[axis];
    return Math.abs(value - min[axis] - (index / (counts[axis] - 1)) * span) <= precision * span;
  });
}

/** A mesh as a file describes it, deformed if its nodes have moved. */
function addDescribed(
  builder: AdditionBuilder,
  name: string,
  file: CheckpointFile,
  saved: SavedMesh,
  pair: ReturnType<typeof pairOf>,
  isBoxOnly = false,
): KnownMesh {
  const { resolution, vertices } = saved;
  const columns = resolution.length;
  // A variable's units are those of its values, and not of its mesh.
  const columnUnits = vertices === file.values ? file.columnUnits : undefined;
  const extent = vertices && extentOf({ columns, values: vertices, columnUnits }, builder.model);
  const corner = (end: 'min' | 'max'): number[] =>
    (saved[end]?.length === columns ? saved[end] : extent?.[end]) ?? resolution.map(() => Number(end === 'max'));
  const box = { min: corner('min'), max: corner('max'), unit: extent?.unit };
  const counts = resolution.map((count) => nodeCount(pair.element, [count]));
  const isDeformed =
    !isBoxOnly && vertices && !isRegular(vertices, box, counts, file.storage === 'float' ? 1e-6 : 1e-13);
  const mesh = addMesh(builder, isDeformed ? `${name}_undeformed` : name, { resolution, ...box, ...pair });
  if (!isDeformed) return mesh;
  const position = builder.data(name, { source: file.source, columns, values: vertices, columnUnits });
  return Object.assign(mesh, extent && scaled(extent, builder.model), {
    wire: builder.add(name, 'deform', { mesh: mesh.wire, position }),
  });
}

/** `variables` are those that came with it, which alone tell what its submesh was. `isBoxOnly` leaves out where its nodes have moved to. */
export function addMeshFile(
  builder: AdditionBuilder,
  file: CheckpointFile,
  variables: readonly CheckpointFile[],
  isBoxOnly?: boolean,
): Wire {
  const rows = rowsOf(file);
  const elements = elementsOf(file).filter((element) => element[0] === 'Q');
  const resolution = file.mesh?.resolution ?? guessResolution(file, elements[0] ?? 'Q1') ?? [];
  const element = elements.find((known) => resolution.length === file.columns && nodeCount(known, resolution) === rows);
  if (!element || resolution.length < 2 || resolution.length > 3) {
    throw new ModelError(`its ${formatCount(rows)} vertices are not those of a Cartesian mesh of Q1 or Q2 elements`);
  }
  const used = (['dQ0', 'dPc1', 'dQ1'] as const).find((sub) =>
    variables.some((variable) => elementsOf(variable).includes(sub) && nodeCount(sub, resolution) === rowsOf(variable)),
  );
  const pair = { ...pairOf(element), ...(used && { subElement: used }) };
  return addDescribed(
    builder,
    stemOf(file.source),
    file,
    { ...file.mesh, resolution, vertices: file.values },
    pair,
    isBoxOnly,
  ).wire;
}

/** The element of `mesh` or of its submesh that has a node for each of a variable's rows. */
export const elementThatFits = (
  mesh: Pick<KnownMesh, 'resolution' | 'element' | 'subElement'>,
  file: CheckpointFile,
): Element | undefined =>
  elementsOf(file).find(
    (element) =>
      [mesh.element, mesh.subElement].includes(element) && nodeCount(element, mesh.resolution) === rowsOf(file),
  );

export function proposeMesh(builder: AdditionBuilder, file: CheckpointFile, box: Extent | undefined): KnownMesh {
  for (const element of elementsOf(file)) {
    const pair = pairOf(element);
    const { mesh: own } = file;
    if (own && nodeCount(element, own.resolution) === rowsOf(file)) {
      const isQ2 = own.vertices
        ? own.vertices.length === nodeCount('Q2', own.resolution) * own.resolution.length
        : pair.element === 'Q2';
      return addDescribed(builder, 'mesh', file, own, { ...pair, element: isQ2 ? 'Q2' : 'Q1' });
    }
    const resolution = own ? undefined : guessResolution(file, element);
    if (!resolution) continue;
    const { min, max, unit }: Extent =
      box?.min.length === resolution.length
        ? box
        : { min: resolution.map(() => 0), max: resolution.map((count) => toDigits(count / resolution[1], 12)) };
    const mesh = addMesh(builder, 'mesh', { resolution, min, max, unit, ...pair });
    builder.note(
      mesh.wire,
      `${file.source} does not describe its mesh. ${resolution.join(' × ')} ${pair.element} elements fit its ` +
        `${formatCount(rowsOf(file))} values, but the corners ${tupleOf(min, unit)} and ${tupleOf(max, unit)} are a guess: check them.`,
    );
    return mesh;
  }
  throw new ModelError(
    `no mesh fits its ${formatCount(rowsOf(file))} values: neither one in the model, nor any Cartesian mesh. Drop its mesh's file with it`,
  );
}

/** `box` is where the particles that came with it lie. */
export function addMeshVariable(builder: AdditionBuilder, file: CheckpointFile, box: Extent | undefined): void {
  const name = stemOf(file.source);
  const agrees = ({ resolution, min, max }: KnownMesh): boolean =>
    !file.mesh ||
    (String(resolution) === String(file.mesh.resolution) &&
      (Boolean(file.mesh.vertices) || String([min, max]) === String([file.mesh.min ?? min, file.mesh.max ?? max])));
  const isInModel = ({ wire }: KnownMesh): boolean => builder.model.nodes.some((node) => node.name === wire.from);
  const suits = (mesh: KnownMesh): boolean =>
    Boolean(file.mesh) || linesUp(file, elementThatFits(mesh, file) as Element, mesh.resolution);
  const fitting = builder.places.meshes.filter((mesh) => elementThatFits(mesh, file) && agrees(mesh));
  // A mesh that came with it is taken on trust.
  const known = fitting.find((mesh) => !isInModel(mesh)) ?? fitting.find(suits);
  if (!known && fitting.length > 0) {
    const [{ wire, resolution }] = fitting;
    builder.addition.notes.push(
      `${wire.from} has a node for each value of ${file.source}, but they do not line up on ${resolution.join(' × ')} elements.`,
    );
  }
  const mesh = known ?? proposeMesh(builder, file, box);
  const isOnSubmesh = elementThatFits(mesh, file) !== mesh.element;
  const on = isOnSubmesh ? builder.add(`${mesh.wire.from}_submesh`, 'submesh', { mesh: mesh.wire }) : mesh.wire;
  const variable = builder.add(name, 'meshVariable', { mesh: on, value: builder.data(name, file) });
  if (known && isInModel(known)) {
    builder.addition.notes.push(
      `${file.source} was put on the mesh named ${known.wire.from}, which has a node for each of its ${formatCount(rowsOf(file))} values.`,
    );
  }
  builder.draw(variable, file.columns, { mesh: mesh.wire });
}
