import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** Every folder of the engine, from the lowest up. Code imports from its own folder and from those before it. */
const ORDER = Object.entries({
  base: ['util', 'arithmetic', 'model', 'units', 'syntax'],
  compute: ['runtime', 'compile', 'mesh', 'swarm', 'geometry', 'analytic'],
  graph: ['declaration', 'nodes', 'formula', 'lowering', 'edit'],
  inspect: ['diagnostics', 'figures'],
  io: ['formats', 'export', 'python', 'open'],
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

test('the app reaches the engine only through engine/web', () => {
  const imports = importsIn('app').filter(({ imported }) => imported.startsWith('engine/'));
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ imported }) => !imported.startsWith('engine/web/'))).toEqual([]);
});
