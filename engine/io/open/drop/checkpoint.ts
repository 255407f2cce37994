import { asModelError, ModelError } from '../../../base/model/problem.ts';
import type { Wire } from '../../../base/model/types.ts';
import { formatCount } from '../../../base/util/wording.ts';
import type { Task } from '../../../compute/runtime/resource.ts';
import type { Session } from '../../../graph/lowering/session.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import type { CheckpointFile } from '../../formats/hdf5/read.ts';
import { awaitsFile, stemOf } from '../../formats/naming.ts';
import { AdditionBuilder, type Addition } from './addition.ts';
import { extentOf, roundedOut } from './extent.ts';
import { addMeshFile, addMeshVariable, elementThatFits, rowsOf } from './mesh-files.ts';
import { meshAround, placesIn, type Places } from './places.ts';

/** Gives a file to each placeholder that an import left for it, and says whether there was any. */
function fillPlaceholders(builder: AdditionBuilder, file: CheckpointFile): boolean {
  const waiting = builder.model.nodes.filter(
    (node) => capabilitiesOf(node).isMissing?.(node) && awaitsFile(node, file.source),
  );
  for (const { name, settings } of waiting) {
    const { fills } = builder.addition;
    if (settings.kind === 'mesh') fills[name] = addMeshFile(builder, file, []);
    else fills[name] = settings.kind === 'swarm' ? addSwarm(builder, file) : builder.data(name, file);
    builder.addition.focus = name;
    builder.addition.notes.push(`${file.source} has filled in ${name}.`);
  }
  return waiting.length > 0;
}

function addSwarm(builder: AdditionBuilder, file: CheckpointFile): Wire {
  const wire = builder.add(
    stemOf(file.source),
    'particles',
    { mesh: meshAround(builder, file) },
    { points: builder.store(file) },
  );
  builder.places.swarms.unshift({ wire, count: rowsOf(file) });
  return wire;
}

function addSwarmVariable(builder: AdditionBuilder, file: CheckpointFile): void {
  const swarm = builder.places.swarms.find(({ count }) => count === rowsOf(file))?.wire;
  if (!swarm) {
    const others = builder.places.swarms.map(({ wire, count }) => `${wire.from} has ${formatCount(count)}`).slice(0, 3);
    throw new ModelError(
      `it has values for ${formatCount(rowsOf(file))} particles, and no swarm has that many` +
        `${others.length > 0 ? ` (${others.join(', ')})` : ''}. Drop its swarm's file with it`,
    );
  }
  const name = stemOf(file.source);
  const inputs = { swarm, value: builder.data(name, file) };
  // Underworld does arithmetic only on doubles, which hold floats exactly. A material index stays whole.
  const type = file.columns > 1 || file.storage === 'float' ? 'double' : file.storage;
  const variable = builder.add(name, 'swarmVariable', inputs, { type, nearest: true });
  builder.draw(variable, file.columns, { swarm });
}

/** A swarm's file is a vector variable like any other, so its name and its company must tell. */
function swarmFiles(files: readonly CheckpointFile[], places: Places): CheckpointFile[] {
  const isNamedSo = ({ source }: CheckpointFile): number =>
    Number(/swarm|coord|particle|tracer|marker|point/i.test(source) && !/vel|stress|strain/i.test(source));
  const isOnMesh = (file: CheckpointFile): boolean =>
    !file.kind && places.meshes.some((mesh) => elementThatFits(mesh, file));
  const candidates = files.filter(
    (file) =>
      (file.kind === 'particles' || !file.kind) &&
      (file.columns === 2 || file.columns === 3) &&
      (file.storage === 'double' || file.storage === 'float') &&
      (isNamedSo(file) || !(isOnMesh(file) || places.swarms.some(({ count }) => count === rowsOf(file)))),
  );
  return candidates
    .toSorted((a, b) => isNamedSo(b) - isNamedSo(a) || a.source.length - b.source.length)
    .filter((file, i, sorted) => sorted.findIndex((other) => rowsOf(other) === rowsOf(file)) === i);
}

/** Nodes for the files of a checkpoint. They are paired by their counts, with each other and with what the model has. */
export function* addCheckpoint(session: Session, dropped: readonly CheckpointFile[]): Task<Addition> {
  const builder = new AdditionBuilder(session.model, yield* placesIn(session));
  const { addition, places } = builder;
  const waiting = new Set(dropped);

  function take(files: readonly CheckpointFile[], add: (file: CheckpointFile) => unknown): void {
    for (const file of files) {
      try {
        if (rowsOf(file) === 0) throw new ModelError('it has no rows');
        if (add(file) === false) continue;
        if (file.columnUnits?.[0]) addition.notes.push(`${file.source} is in ${file.units}.`);
        else if (file.units && file.units !== 'dimensionless')
          addition.notes.push(
            `The numbers of ${file.source} are as it has them, and its "${file.units}" is not applied.`,
          );
      } catch (error) {
        addition.refusals.push(`cannot use ${file.source}: ${asModelError(error).message}`);
      }
      waiting.delete(file);
    }
  }

  const added: { wire: Wire; figure: 'meshLines' | 'points' }[] = [];
  take(dropped, (file) => fillPlaceholders(builder, file));
  const ofKind = (wanted: CheckpointFile['kind'], files: Iterable<CheckpointFile> = waiting): CheckpointFile[] =>
    [...files].filter(({ kind }) => kind === wanted);
  const variables = ofKind('meshVariable', dropped);
  take(ofKind('mesh'), (file) => added.push({ wire: addMeshFile(builder, file, variables), figure: 'meshLines' }));
  const swarms = swarmFiles([...waiting], places);
  const box = swarms.length > 0 ? roundedOut(extentOf(swarms[0], builder.model)) : undefined;
  take(ofKind('meshVariable'), (file) => addMeshVariable(builder, file, box));
  take(swarms, (file) => added.push({ wire: addSwarm(builder, file), figure: 'points' }));
  take([...waiting], (file) => {
    const isOnSwarm = file.kind || places.swarms.some(({ count }) => count === rowsOf(file));
    return isOnSwarm ? addSwarmVariable(builder, file) : addMeshVariable(builder, file, box);
  });

  // A mesh or a swarm that came with no variable is drawn for itself.
  for (const { wire, figure } of added) {
    const isUsed = addition.nodes.some(({ inputs }) => Object.values(inputs).includes(wire));
    if (!isUsed) builder.add(`${wire.from}_figure`, figure, { [figure === 'points' ? 'swarm' : 'mesh']: wire });
    addition.focus ??= wire.from;
  }
  return builder.finish();
}
