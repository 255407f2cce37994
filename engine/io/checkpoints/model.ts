// A small model that shows a folder of checkpoints. It holds none of their numbers.
import { ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import { emptyModel, type Json, type Model, type Wire } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import { chosenUnit, sameDimension } from '../../base/units/dimension.ts';
import { parseUnit } from '../../base/units/unit.ts';
import type { Hdf5Header } from '../formats/hdf5/read.ts';
import { AdditionBuilder, tupleOf } from '../open/drop/addition.ts';
import { extentOf, roundedOut } from '../open/drop/extent.ts';
import { addMeshFile, elementThatFits, proposeMesh } from '../open/drop/mesh-files.ts';
import { meshAround, type KnownMesh } from '../open/drop/places.ts';
import type { CheckpointFolder } from './folder.ts';
import { surveyOf, type Role, type Surveyed } from './survey.ts';

const MOST_FIGURES = 6;
/** What a modeller looks at first. */
const INTERESTS = [
  /^mat/i,
  /^(temperature|temp|T)(Field)?$/i,
  /^(vel|[uv](Field)?$)/i,
  /visc|^eta/i,
  /strain.?rate/i,
  /^(pressure|p(Field)?$)/i,
];

interface Added {
  surveyed: Surveyed;
  value: Wire;
  place: { mesh: Wire } | { swarm: Wire };
  dimension?: number;
}

/** Ones in the files' unit, so that the graph is checked in it, and a log scale has something to show. */
function standIn({ columns, columnUnits: [unit] = [] }: Pick<Hdf5Header, 'columns' | 'columnUnits'>): string {
  const ones = Array<number>(columns).fill(1);
  const literal = (label = ''): string => (columns === 1 ? `1 ${label}`.trim() : tupleOf(ones, label));
  const stated = unit && literal(chosenUnit(parseUnit(unit).dimension, {}).replace(/^1\//, '/'));
  return stated && tryOrUndefined(() => parseLiteral(stated)) ? stated : literal();
}

function isViscosity({ series, header: { columnUnits: [unit] = [] } }: Surveyed): boolean {
  return unit ? sameDimension(parseUnit(unit).dimension, parseUnit('Pa s').dimension) : INTERESTS[3].test(series.name);
}

function draw(builder: AdditionBuilder, { surveyed, value, place, dimension }: Added): void {
  const { columns } = surveyed.header;
  const figure = builder.draw(value, columns, place, isViscosity(surveyed) ? { log: true } : {});
  if (columns === dimension) builder.add(`${value.from}_arrows`, 'arrows', { value, ...place, over: figure });
}

export function modelOfFolder(folder: CheckpointFolder): Model {
  const builder = new AdditionBuilder(emptyModel(), { meshes: [], swarms: [] });
  const survey = [...surveyOf(folder).values()];
  const ofRole = (role: Role): Surveyed[] =>
    survey.filter((each) => each.role === role && (each.series.steps.size > 0 || role === 'mesh' || role === 'swarm'));
  function add(
    { series: { name } }: Surveyed,
    type: string,
    inputs: Parameters<typeof builder.add>[2],
    settings: Record<string, Json> = {},
  ): Wire {
    const wire = builder.add(name, type, inputs, settings);
    if (wire.from !== name) settings.savedAs = name;
    return wire;
  }

  const onMeshes = ofRole('meshVariable').map((surveyed) => ({ surveyed, file: folder.read(surveyed.file) }));
  for (const { file, series } of ofRole('mesh'))
    addMeshFile(
      builder,
      { ...folder.read(file), source: `${series.name}.h5` },
      onMeshes.map((each) => each.file),
      true,
    );
  const [first] = ofRole('swarm').toSorted((a, b) => b.header.rows - a.header.rows);
  const points = first && builder.places.meshes.length === 0 ? folder.read(first.file) : undefined;

  const submeshes = new Map<KnownMesh, Wire>();
  const added = onMeshes.flatMap(({ surveyed, file }): Added[] => {
    const box = points && roundedOut(extentOf(points, builder.model));
    const described = { ...file, mesh: file.mesh && { ...file.mesh, vertices: undefined } };
    const mesh =
      builder.places.meshes.find((known) => elementThatFits(known, file)) ??
      tryOrUndefined(() => proposeMesh(builder, described, box));
    if (!mesh) return [];
    const isOnSubmesh = elementThatFits(mesh, file) !== mesh.element;
    if (isOnSubmesh && !submeshes.has(mesh))
      submeshes.set(mesh, builder.add(`${mesh.wire.from}_submesh`, 'submesh', { mesh: mesh.wire }));
    const value = add(surveyed, 'meshVariable', {
      mesh: (isOnSubmesh && submeshes.get(mesh)) || mesh.wire,
      value: standIn(file),
    });
    return [{ surveyed, value, place: { mesh: mesh.wire }, dimension: mesh.resolution.length }];
  });

  const swarms = new Map(
    ofRole('swarm').map((surveyed) => {
      const mesh = builder.places.meshes.at(-1)?.wire ?? meshAround(builder, points ?? folder.read(surveyed.file));
      return [surveyed.series, add(surveyed, 'particles', { mesh }, { points: [] })];
    }),
  );
  for (const surveyed of ofRole('swarmVariable')) {
    const { series, header, swarms: fitting } = surveyed;
    const names = fitting.map((each) => swarms.get(each)?.from).join(' or ');
    const reason = names
      ? `the files do not say whether ${series.name} is on ${names}`
      : `no swarm in the folder has the particles of ${series.name}`;
    const swarm =
      (fitting.length === 1 && swarms.get(fitting[0])) ||
      builder.add(`${series.name}_swarm`, 'placeholder', {}, { kind: 'swarm', reason });
    const type = header.columns > 1 || header.storage === 'float' ? 'double' : header.storage;
    added.push({
      surveyed,
      place: { swarm },
      value: add(surveyed, 'swarmVariable', { swarm, value: standIn(header) }, { type, nearest: true }),
    });
  }

  const rankOf = ({ surveyed }: Added): number =>
    [...INTERESTS, /^/].findIndex((pattern) => pattern.test(surveyed.series.name));
  const shown = added.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, MOST_FIGURES);
  for (const each of shown) draw(builder, each);
  if (shown.length === 0) for (const swarm of swarms.values()) builder.add(`${swarm.from}_figure`, 'points', { swarm });
  if (shown.length + swarms.size === 0)
    for (const { wire } of builder.places.meshes) builder.add(`${wire.from}_figure`, 'meshLines', { mesh: wire });
  const { nodes } = builder.finish();
  if (nodes.length === 0)
    throw new ModelError(`${folder.name} has no file that can be read as a mesh, a swarm or a variable`);
  const description = `Its variables are filled from the checkpoints in ${folder.name}, and hold only ones while that folder is not open.`;
  return { ...emptyModel(), title: folder.name, description, nodes };
}
