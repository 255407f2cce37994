import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createModel, loadModel } from './index.ts';

it('runs the example in the manual', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'lithograph-'));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => {
    log.mockRestore();
    rmSync(folder, { recursive: true });
  });
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync('docs/command-line.md', 'utf8'))!;
  const paths = {
    lithograph: resolve('engine/index.ts'),
    'conductivity.json': resolve('public/examples/conductivity.json'),
  };
  const program = Object.entries(paths).reduce(
    (text, [name, path]) => text.replace(`'${name}'`, JSON.stringify(path)),
    example,
  );
  writeFileSync(join(folder, 'example.js'), program);
  await import(join(folder, 'example.js'));
  const k = (T: number) => expect.closeTo(5 + 8 * Math.exp(5 * T), 9);
  expect(log.mock.calls).toEqual([[k(0.25)], [81, k(1)], [4225, k(1)]]);
});

const built = () =>
  createModel({
    depth: { type: 'constant', inputs: { value: '2 km' } },
    deep: { type: 'formula', settings: { text: 'y > depth' }, inputs: { depth: { from: 'depth' } } },
    broken: { type: 'add', inputs: { a: '(1, 2)', b: 1 } },
  });

it('builds, changes, checks and saves a model', async () => {
  const model = built();
  const at = [
    [0, 1500],
    [0, 2500],
  ];
  expect(model.evaluate('deep', { at })).toEqual({ type: 'bool', size: 1, values: Float64Array.of(0, 1) });
  const again = await loadModel({ name: 'saved.json', contents: model.set('depth', '1 km').save() });
  expect([...again.evaluate('deep', { at }).values]).toEqual([1, 1]);
  expect(again.check()).toMatchObject([{ node: 'broken', severity: 'error' }]);
});

it('gives results that may be changed freely', () => {
  const model = built();
  model.evaluate('depth').values[0] = 0;
  expect(model.evaluate('depth').values[0]).toBe(2000);
});

it('explains mistakes', () => {
  expect(() => built().evaluate('broken')).toThrow(
    expect.objectContaining({ name: 'ModelError', message: expect.stringMatching(/^broken: /) }),
  );
  expect(() => built().set('dpeth', 1)).toThrow('did you mean depth?');
  expect(() => built().set('depth', '3 kg')).toThrow('cannot be "3 kg"');
  expect(() => built().evaluate('deep')).toThrow('(give { at } or { on })');
  for (const where of [{ at: [0, 1] }, { at: [[0, null]] }, [[0, 1]], 'mesh', { at: [[0, 1]], on: 'mesh' }])
    expect(() => built().evaluate('deep', where as any)).toThrow('as in { at: [[0.5, 0.5]] }');
});

it.each([
  [{ 'no name': { type: 'input' } }, 'a name is letters'],
  [{ a: { type: 'constnat' } }, 'a: there is no type of node named constnat; did you mean constant?'],
  [{ a: { type: 'constant', inputs: { valeu: 3 } } }, 'a: it has no input named valeu; did you mean value?'],
  [{ a: { type: 'formula', settings: { txet: '3' } } }, 'did you mean text?'],
  [{ a: { type: 'negate', inputs: { value: { from: 'b' } } } }, 'there is no node named b'],
  [{ a: { inputs: {} } }, '"a.type" is not right'],
  [[{ type: 'input' }], 'give nodes by their names'],
])('refuses to build %j', (nodes, message) => expect(() => createModel(nodes as any)).toThrow(message));

it('builds every example anew from its nodes', () => {
  for (const file of readdirSync('public/examples').filter((name) => name.endsWith('.json'))) {
    const { nodes } = JSON.parse(readFileSync(join('public/examples', file), 'utf8'));
    expect(createModel(Object.fromEntries(nodes.map((node: any) => [node.name, node]))).names).toHaveLength(
      nodes.length,
    );
  }
});

it("wires a formula's names, takes lists for vectors, and saves its nodes apart", () => {
  const model = createModel({
    mesh: { type: 'mesh', inputs: { resolution: [1, 1] } },
    gain: { type: 'constant', inputs: { value: 3 } },
    ramp: { type: 'formula', settings: { text: 'gain*x' } },
  }).set('mesh.max', [2, 1]);
  expect([...model.evaluate('ramp', { on: 'mesh' }).values]).toEqual([0, 6, 0, 6]);
  expect([...model.evaluate('mesh').values]).toEqual([0, 0, 2, 0, 0, 1, 2, 1]);
  expect(new Set(JSON.parse(model.save()).nodes.map(({ position }: any) => JSON.stringify(position))).size).toBe(3);
});

it("loads from a file's URL and from a buffer, and says what it takes", async () => {
  expect((await loadModel(pathToFileURL('public/examples/conductivity.json'))).names).toContain('k');
  expect((await loadModel({ name: 'a.py', contents: await new Blob(['a = 1.']).arrayBuffer() })).names).toEqual(['a']);
  await expect(loadModel({ contents: 'a = 1.' } as any)).rejects.toThrow('give a path, or a file');
});

it('gives a script the files that it loads, from whichever folder it names', async () => {
  const contents = `import underworld as uw
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(8, 4))
T = mesh.add_variable(1)
T.load("/scratch/run 7/temperature.h5")
`;
  const files = { 'temperature.h5': readFileSync('engine/io/formats/fixtures/temperature.h5') };
  expect((await loadModel({ name: 'load.py', contents, files })).evaluate('T', { on: 'mesh' }).values[0]).toBe(-2);
});
