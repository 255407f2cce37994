import { ModelError } from '../../../base/model/problem.ts';
import type { Place } from '../../../graph/declaration/values.ts';
import type { Instance } from '../../../graph/lowering/instance.ts';
import { toCode } from './code.ts';
// Data has a row for each node or particle of the whole model, but under MPI each process holds only some of those.
import type { Code } from './spelling.ts';
import type { Writing } from './writing.ts';

/** The rows of an array that belong to this process's part of a place. */
export function localRows({ text, data }: Code, place: Place, { text: name }: Code): string {
  if (!data || place.kind !== 'swarm') return `${text}[${name}.data_nodegId.ravel()]`;
  if (!place.given) return `own_rows(${text}, ${name})`;
  const isOwn = `${name}.added >= 0`;
  if (place.given().length === data.rows * place.dimension) return `${text}[${isOwn}]`;
  // Points outside the mesh were added by no process, and have no row.
  return `${text}[(${isOwn})[uw.mpi.comm.allreduce(1 * (${isOwn})) > 0]]`;
}

/** Any code as it is, but for an array: Underworld can compute with that only once it is in a variable. */
export function asFunction(writer: Writing, user: Instance, code: Code): Code {
  const { data } = code;
  if (!data) return code;
  const place = writer.places.get(data.place);
  if (!place) throw new ModelError('its data is not on a mesh or a swarm that the script has');
  const type = data.place.kind === 'swarm' ? '"double", ' : '';
  const variable = writer.local(user, 'data', toCode(`${place.text}.add_variable(${type}${data.columns})`));
  writer.suite.add(`${variable.text}.data[:] = ${localRows(code, data.place, place)}`);
  return variable;
}
