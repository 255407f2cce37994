import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { CATALOGUE } from './graph/nodes/catalogue.ts';

/** Every folder of the engine, from the lowest up. Code imports from its own folder and from those before it. */
const ORDER = Object.entries({
  base: ['util', 'arithmetic', 'model', 'units', 'syntax'],
  compute: ['runtime', 'compile', 'wasm', 'mesh', 'swarm', 'sparse', 'fem', 'geometry', 'analytic'],
  graph: ['declaration', 'nodes', 'formula', 'lowering', 'simulation', 'edit'],
  inspect: ['diagnostics', 'figures'],
  io: ['formats', 'export', 'python', 'open', 'patch', 'checkpoints'],
  service: ['api', 'queries', 'worker', 'cli'],
})
  .flatMap(([layer, folders]) => folders.map((folder) => `engine/${layer}/${folder}/`))
  .concat('engine/web/', 'engine/index.ts');

const rankOf = (file: string) => ORDER.findIndex((folder) => file.startsWith(folder));

const sourcesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => `${folder}/${path.replaceAll('\\', '/')}`)
    .filter((path) => /\.tsx?$/.test(path) && !/(\.test|\/testing)\.tsx?$/.test(path));

const importsIn = (folder: string) =>
  sourcesIn(folder).flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import |import\()'(\.[^']*)'/g)].map(([, path]) => ({
      file,
      imported: posix.join(posix.dirname(file), path),
    })),
  );

test('every file of the engine is in a layer', () => {
  expect(sourcesIn('engine').filter((file) => rankOf(file) < 0)).toEqual([]);
});

test('imports in the engine run one way', () => {
  const imports = importsIn('engine');
  expect(imports.length).toBeGreaterThan(1000);
  expect(imports.filter(({ file, imported }) => rankOf(imported) > rankOf(file))).toEqual([]);
});

/** Code that searches, cuts or compares the words of a `message`, a `reason` or an `error`. */
const READS_WORDS = new RegExp(
  [
    String.raw`(message|reason|reason\.text|gist|\berror\))\)?\??\.(includes|startsWith|endsWith|indexOf|search|match|replace|split)`,
    String.raw`\.(test|exec)\([\w.?(]*(message|reason|gist|error)\b`,
    String.raw`(message|reason|reason\.text|gist) [!=]== ['"\x60]`,
  ].join('|'),
  'i',
);

test.each([
  "asModelError(error).message.includes('no row')",
  "String(reason).replace(/ line$/, '')",
  '/passed over/.test(skipped.reason)',
  "error?.message === 'no row is true'",
])('%s counts as reading words', (code) => {
  expect(code).toMatch(READS_WORDS);
});

test('logic reads the code of a problem, and never its words', () => {
  const sources = [...sourcesIn('engine'), ...sourcesIn('app')];
  expect(sources.filter((file) => READS_WORDS.test(readFileSync(file, 'utf8'))).toSorted()).toEqual([
    'app/ui/format.ts', // It adds a full stop where there is none.
    'engine/base/model/saved/json.ts', // JSON.parse's errors have no codes.
    'engine/compute/runtime/runtime.ts', // Nor has a failed allocation.
    'engine/io/formats/hdf5/read.ts', // Nor have the HDF5 library's.
    'engine/io/formats/naming.ts', // A saved placeholder has only its note.
  ]);
});

test('the manual lists every code', () => {
  const codesIn = (file: string, pattern: RegExp) =>
    [...readFileSync(file, 'utf8').matchAll(pattern)].map(([, code]) => code);
  const codes = codesIn('engine/base/model/problem.ts', /^ {2}\| '([a-z-]+)'/gm);
  expect(codes).toContain('misplaced');
  expect(codesIn('docs/command-line.md', /^\| `([a-z][a-z-]*)` +\| [A-Z]/gm)).toEqual(codes);
});

test('the app reaches the engine only through engine/web', () => {
  const imports = importsIn('app').filter(({ imported }) => imported.startsWith('engine/'));
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ imported }) => !imported.startsWith('engine/web/'))).toEqual([]);
});

/** Counters that only ever hand out the next number. */
const COUNTERS = ['engine/io/python/core/items.ts', 'engine/io/python/core/values/allocation.ts'];

test('state has an owner: no module has a variable of its own', () => {
  const files = [...sourcesIn('app'), ...sourcesIn('engine')].filter((file) => !COUNTERS.includes(file));
  expect(files.filter((file) => /^(export )?(let|var) /m.test(readFileSync(file, 'utf8')))).toEqual([]);
});

/** What must know each type: the nodes, a target's table of them, migrations, and the grammar that makes calls. */
const MAY_ASK = /^engine\/(graph\/nodes|io\/export\/\w+\/nodes|base\/model\/saved\/migrations|base\/syntax\/parser)\b/;

/** The casts are left out, because they are named as the types of numbers are. */
const NAME = `(?:${CATALOGUE.map(({ type }) => type)
  .filter((type) => !['double', 'int', 'bool'].includes(type))
  .join('|')})`;
const TYPE = String.raw`(?:[\w$]+\??\.)*type\b`;

const COMPARISONS = [
  String.raw`\btype\s+[!=]==?\s+'${NAME}'`,
  String.raw`'${NAME}'\s+[!=]==?\s+${TYPE}`,
  String.raw`switch \(${TYPE}\) \{[^}]*?case '${NAME}'`,
  String.raw`\btype\.(?:startsWith|endsWith|includes|match)\('(?:${NAME}|Variable)'`,
].map((pattern) => new RegExp(pattern, 'g'));

/** A list, a set, a table or a pattern that is asked about a type. It is written in place, or named. */
const LOOK_UP = new RegExp(
  String.raw`(\w+|\[[^[\]]*\]\)?|\{[^{}]*\}|/[^/\n]+/)(?:\.(?:includes|has|get|test|exec)\(${TYPE}\)|\[${TYPE}\])`,
  'g',
);

function typeTestsIn(source: string): string[] {
  const definitionOf = (name: string) => new RegExp(String.raw`const ${name}\b[^=]*=([^;]*);`).exec(source)?.[1] ?? '';
  const lookUps = [...source.matchAll(LOOK_UP)].filter(([, table]) =>
    new RegExp(String.raw`['(|^/]${NAME}['|)$/]|[{,]\s+${NAME}:|Variable\$`).test(
      /^\w+$/.test(table) ? definitionOf(table) : table,
    ),
  );
  return [...COMPARISONS.flatMap((pattern) => [...source.matchAll(pattern)]), ...lookUps].map(([text]) => text);
}

test.each([
  "node.type === 'map'",
  "'map' !== node?.type",
  "switch (call.type) { case 'mesh': }",
  "type.endsWith('Variable')",
  "['constant', 'formula'].includes(node.type)",
  '/^(mesh|swarm)$/.test(type)',
  "const SHAPES = new Map([['box', box]]); SHAPES.get(node.type)",
  "const SOCKETS: Names = { conditional: 'then' }; SOCKETS[type]",
])('%s asks for a type', (source) => {
  expect(typeTestsIn(source)).toHaveLength(1);
});

test('nothing outside the nodes asks which type a node is: declare a capability instead', () => {
  const files = [...sourcesIn('engine'), ...sourcesIn('app')].filter((file) => !MAY_ASK.test(file));
  expect(files.length).toBeGreaterThan(300);
  const found = files.flatMap((file) => typeTestsIn(readFileSync(file, 'utf8')).map((text) => `${file}: ${text}`));
  expect(found).toEqual([]);
});
