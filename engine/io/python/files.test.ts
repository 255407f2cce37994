import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { npyBytes } from '../formats/npy.ts';
import { importScript } from '../open/script.ts';
import { flatValues } from './testing.ts';

const encoded = (text) => new TextEncoder().encode(text);
const TABLE = npyBytes(2, Float64Array.of(1, 2, 3, 4));

function npy(descr, shape, isFortran, data) {
  const header = `{'descr': '${descr}', 'fortran_order': ${isFortran}, 'shape': ${shape}, }`.padEnd(118);
  return Uint8Array.of(...TABLE.subarray(0, 10), ...encoded(header), ...data);
}

const FOLDER = {
  't.csv': encoded('depth,heat\n0,2.5\n1,4\n'),
  'bare.csv': encoded('0,2.5\n1,4\n'),
  'noted.txt': encoded('depth heat\n0 2.5\n1 4\nthe end\n'),
  'several.npz': zipSync({ 'table.npy': TABLE, 'mask.npy': npy('|b1', '(2,)', 'False', [0, 1]) }),
  'cube.npy': npy('|i1', '(2, 2, 3)', 'True', [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]),
  'cut.npz': zipSync({ 'table.npy': TABLE }).subarray(0, 40),
};

const read = (code) => importScript('a.py', `import numpy as np, pandas as pd\n${code}`, (path) => FOLDER[path]);

test.each([
  ['lines', "with open('t.csv') as f:\n  next(f)\n  a = sum(float(line.split(',')[1]) for line in f)", 6.5],
  ['csv', "import csv\na = sum(float(row[1]) for row in list(csv.reader(open('t.csv')))[1:])", 6.5],
  [
    'the rest of csv',
    "import csv\nrows = csv.reader(open('t.csv')); next(rows)\na = sum(float(r[1]) for r in rows)",
    6.5,
  ],
  ['pandas', "t = pd.read_csv('t.csv')\na = t['heat'].values[0] + t.heat[1]", 6.5],
  ['pandas with no header', "a = pd.read_csv('bare.csv', header=None).values.sum()", 7.5],
  ['pandas, which takes a row for its header', "a = pd.read_csv('bare.csv').values.sum()", 5],
  ['an open file', "a = np.loadtxt(open('t.csv'), delimiter=',', skiprows=1, usecols=1).sum()", 6.5],
  ['a file that is partly read', "f = open('bare.csv'); f.readline()\na = np.loadtxt(f, delimiter=',').sum()", 5],
  [
    'a path',
    "from pathlib import Path\na = np.genfromtxt(Path('.')/'t.csv', delimiter=',', skip_header=1)[:, 1].sum()",
    6.5,
  ],
  ['genfromtxt with words above and below', "a = np.genfromtxt('noted.txt', skip_footer=1)[1:, 1].sum()", 6.5],
  ['.npz', "with np.load('several.npz') as d: a = d['table'][d['mask']].sum() + len(d.files)", 9],
  ['.npy of three axes, stored by columns', "a = np.load('cube.npy')[1, 0, 2]", 9],
])('numbers are read through %s', async (_, code, wanted) => {
  const { model, skipped } = await read(code);
  expect(skipped).toEqual([]);
  expect(flatValues(model, 'a')).toEqual([wanted]);
});

test.each([
  ["np.load('cut.npz')['table']", 'cut.npz is not a NumPy file, or is damaged'],
  ["np.load('several.npz')['heat']", 'several.npz has no array called heat'],
  ["np.load('gone.npz')['heat']", 'the file gone.npz is missing'],
])('%s says why it is not known', async (code, reason) => {
  const { model } = await read(`a = ${code}`);
  expect(() => flatValues(model, 'a')).toThrow(reason);
});
