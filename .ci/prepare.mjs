// Builds the package when it is packed, linked, or installed from git or a folder.
// npm also runs `prepare` after installing a clone's own dependencies, where a build would only be repeated later.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const { npm_command: command, npm_config_global: global, npm_config_local_prefix: project = '.' } = process.env;
const isInOwnClone = realpathSync(project) === realpathSync('.') && global !== 'true' && command !== 'link';

if (process.argv.includes('--always') || !isInOwnClone) {
  // The build's chatter goes to standard error, so that `npm pack` prints only the tarball's name.
  process.exitCode = spawnSync('npm run build', { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
