// Whatever has happened to a file, reading it gives a result or a ModelError.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ModelError } from '../../base/model/problem.ts';
import { Session } from '../../graph/lowering/session.ts';
import { problemsIn } from '../../service/api/results.ts';
import { loadHdf5 } from '../formats/hdf5/library.ts';
import { readHdf5 } from '../formats/hdf5/read.ts';
import { pickColumns } from '../formats/table/columns.ts';
import { readTable } from '../formats/table/read.ts';
import { addCheckpoint } from './drop/checkpoint.ts';
import { likelyUse } from './drop/table-uses.ts';
import { openDocument } from './open.ts';

const SCRIPT = `import underworld as uw
from underworld import function as fn
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 2), maxCoord=(2., 1.))
T = mesh.add_variable(1)
for i, point in enumerate(mesh.data):
    T.data[i] = 1. - point[1] if point[0] < 1 else 0.5
eta = fn.branching.conditional([(T > 0.5, fn.math.exp(-3. * T)), (True, 1.)])
`;

const fixture = (name: string) => readFileSync(`engine/io/formats/fixtures/${name}`);

async function openAndCheck(name: string, bytes: Uint8Array) {
  const session = new Session((await openDocument(name, bytes, () => undefined)).model);
  session.runtime.run(problemsIn(session));
}

function readAsTable(bytes: Uint8Array) {
  const table = readTable(bytes, 'table');
  if (table.columns > 1) likelyUse(table);
  expect(pickColumns(table).values.length % table.columns).toBe(0);
}

async function readAsCheckpoint(bytes: Uint8Array) {
  const session = new Session();
  session.runtime.run(addCheckpoint(session, [readHdf5(await loadHdf5(), bytes, 'file.h5')]));
}

const NOTEBOOK = { nbformat: 4, cells: [{ cell_type: 'code', source: SCRIPT.split(/(?<=\n)/) }] };

const READERS: Record<string, [Uint8Array, (bytes: Uint8Array) => unknown]> = {
  'saved model': [
    readFileSync('engine/base/model/saved/fixtures/version-1.json'),
    (bytes) => openAndCheck('a.json', bytes),
  ],
  script: [Buffer.from(SCRIPT), (bytes) => openAndCheck('a.py', bytes)],
  notebook: [Buffer.from(JSON.stringify(NOTEBOOK)), (bytes) => openAndCheck('a.ipynb', bytes)],
  table: [Buffer.from('Wells\n# 2 of them\nname;x (km);y\n"A;1";1,5;2D+3\nB;-3;1.250,5\n'), readAsTable],
  'table in UTF-16': [Buffer.from('\uFEFFx y\r\n1 2\r\n3.5 4\r\n', 'utf16le'), readAsTable],
  'NumPy array': [fixture('fortran-order.npy'), readAsTable],
  mesh: [fixture('mesh.h5'), readAsCheckpoint],
  'compressed variable': [fixture('bare-compressed.h5'), readAsCheckpoint],
  'variable in LZF': [fixture('bare-lzf.h5'), readAsCheckpoint],
};

/** Cut short, or with some bytes replaced, removed or repeated. Most of the new bytes keep a text a text. */
function damaged(original: Uint8Array) {
  const at = fc.noBias(fc.nat(original.length - 1));
  const byte = fc.oneof(fc.constantFrom(...Buffer.from('0123456789-.,;e"[]{}() \n')), fc.nat(255));
  const edit = fc.tuple(fc.constantFrom('replace', 'replace', 'remove', 'repeat'), at, byte);
  const edited = fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const bytes = [...original];
    for (const [kind, index, value] of edits) {
      if (kind === 'replace') bytes[index] = value;
      else
        bytes.splice(
          index,
          kind === 'remove' ? value % 12 : 0,
          ...(kind === 'repeat' ? bytes.slice(index, index + (value % 12)) : []),
        );
    }
    return Uint8Array.from(bytes);
  });
  return fc.oneof({ arbitrary: edited, weight: 4 }, { arbitrary: at.map((end) => original.slice(0, end)), weight: 1 });
}

it.each(Object.keys(READERS))('a damaged %s is read, or refused in words', async (kind) => {
  const [original, read] = READERS[kind];
  await read(original);
  await fc.assert(
    fc.asyncProperty(damaged(original), async (bytes) => {
      try {
        await read(bytes);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
      }
    }),
    { seed: 1, numRuns: 60, endOnFailure: true },
  );
  // The HDF5 library is shared, and must have survived.
  await read(original);
});
