// Installs the package as a stranger would, from its tarball and from a git URL, and uses it in every way offered.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'lithograph-install-'));

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
const tool = (name) => join(root, 'node_modules', '.bin', name);

const SCRIPT = `from underworld import function as fn
scale = 2.0
wave = scale * fn.input()[0] + 1.0
`;

const PROGRAM = `import { loadModel } from 'lithograph';
const model = await loadModel({ name: 'wave.py', contents: ${JSON.stringify(SCRIPT)} });
console.log(model.set('scale', 3).evaluate('wave', { at: [[4]] }).values[0]);
`;

const TYPED_PROGRAM = `${PROGRAM}
// @ts-expect-error: this would pass if the types were missing.
model.evaluate(1);
`;

const ROUTES = {
  tarball: () => join(scratch, run(root, 'npm', 'pack', '--pack-destination', scratch).split('\n').at(-1)),
  git() {
    // A repository of the working tree, so that what is not yet committed is tried too.
    const repository = join(scratch, 'lithograph.git');
    const git = (...args) => run(root, 'git', `--git-dir=${repository}`, `--work-tree=${root}`, ...args);
    run(scratch, 'git', 'init', '--bare', repository);
    git('add', '--all');
    git('-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--no-gpg-sign', '--message=Try');
    return `git+${pathToFileURL(repository)}`;
  },
};

async function tryServing(folder) {
  const server = spawn(join(folder, 'node_modules', '.bin', 'lithograph'), ['wave.py', '--port', '0'], { cwd: folder });
  try {
    const stopped = once(server, 'exit').then(([status]) => [`the server stopped with status ${status}`]);
    const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), stopped]);
    assert.match(url, /^http:\/\/127\.0\.0\.1:/);
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())[1];
    assert.match((await fetch(new URL(script, url))).headers.get('content-type'), /javascript/);
    assert.equal((await (await fetch(new URL('model.json', url))).json()).format, 'lithograph');
  } finally {
    server.kill();
  }
}

async function tryRoute(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  const files = {
    'package.json': '{ "type": "module" }',
    'wave.py': SCRIPT,
    'use.js': PROGRAM,
    'typed.ts': TYPED_PROGRAM,
  };
  files['index.html'] = '<script type="module" src="./use.js"></script>';
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ROUTES[name]());

  const evaluate = (...args) =>
    run(folder, 'npx', '--no', 'lithograph', 'eval', 'wave.py', '--node=wave', '--at=4', ...args);
  assert.deepEqual(JSON.parse(evaluate('--format=json')).wave.values, [[9]]);
  evaluate('--out=wave.h5');
  await tryServing(folder);
  assert.equal(run(folder, 'node', 'use.js'), '13');
  for (const [module, resolution] of [
    ['node16', 'node16'],
    ['esnext', 'bundler'],
  ]) {
    run(
      folder,
      tool('tsc'),
      'typed.ts',
      '--noEmit',
      '--strict',
      '--target',
      'es2022',
      '--module',
      module,
      '--moduleResolution',
      resolution,
    );
  }
  // The bundle is for a browser, but touches no page unless it preloads, so Node can run it.
  writeFileSync(join(folder, 'vite.config.js'), 'export default { build: { modulePreload: false } };');
  run(folder, tool('vite'), 'build');
  const entry = readdirSync(join(folder, 'dist', 'assets')).find((file) => /^index-.*\.js$/.test(file));
  assert.equal(run(folder, 'node', join('dist', 'assets', entry)), '13');
  console.log(`${name}: eval, serve, import, types and a bundle all work`);
}

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROUTES)) await tryRoute(name);
} catch (error) {
  console.error('stdout' in error ? `${error.message}\n${error.stdout}` : error);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
