import { expect, test } from 'vitest';
import { mainScripts, pathMeant } from './project.ts';

const PATHS = ['p/run/model.py', 'p/run/T.h5', 'p/data/T.h5', 'p/data/topography.csv', 'p/lib/rocks.py'];

test.each([
  ['T.h5', 'p/run/T.h5'],
  ['./../data//T.h5', 'p/data/T.h5'],
  ['..\\data\\T.h5', 'p/data/T.h5'],
  ['topography.csv', 'p/data/topography.csv'],
  ['lib/rocks.py', 'p/lib/rocks.py'],
  ['graphy.csv', undefined],
  ['output/T.h5', undefined],
])('a script that asks for %s gets %s', (wanted, path) => expect(pathMeant(PATHS, PATHS[0], wanted)).toBe(path));

test('a name that two files share means neither', () => expect(pathMeant(PATHS, 'model.py', 'T.h5')).toBeUndefined());

const UW = 'import underworld as uw\n';
const MESH = `${UW}mesh = uw.mesh.FeMesh_Cartesian()`;
const notebook = (code, gap?) => JSON.stringify({ cells: [{ source: code.split(/(?<=\n)/) }] }, null, gap);

test.each([
  ['the script that imports the others', { 'build.py': MESH, 'go.py': 'from build import mesh' }, ['go.py']],
  [
    'no part of a package',
    { 'm.py': `${UW}import rocks`, 'rocks/__init__.py': 'from . import crust', 'rocks/crust.py': MESH },
    ['m.py'],
  ],
  ['a notebook, before its own export', { 'slab.py': MESH, 'slab.ipynb': notebook(MESH, 1) }, ['slab.ipynb']],
  ['a notebook on one line', { 'n.ipynb': notebook('x = 1\nimport tools\n'), 'tools.py': MESH }, ['n.ipynb']],
  ['nothing that has no Underworld', { 'plot.py': 'import numpy', 'slab.py': MESH }, ['slab.py']],
  ['those with a mesh first', { 'a.py': UW, 'run10.py': MESH, 'run2.py': MESH }, ['run2.py', 'run10.py', 'a.py']],
  ['any script, if it is alone', { '__init__.py': 'a = 1' }, ['__init__.py']],
])('the model is %s', (_, files, wanted) => {
  expect(mainScripts(Object.entries(files).map(([path, text]) => ({ path, text })))).toEqual(wanted);
});
