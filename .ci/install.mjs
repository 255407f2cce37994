// Installs what a fresh clone lacks: the packages and, with --browser, a Chromium and a Firefox for the tests.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { installedBrowser, installedFirefox } from './browser.mjs';

const succeeds = (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function fail(message) {
  console.error(message);
  process.exit(1);
}

const isDebianRoot = process.getuid?.() === 0 && existsSync('/etc/debian_version');
const fromDebian = (name) =>
  isDebianRoot && succeeds(`apt-get update -qq && apt-get install -y -qq --no-install-recommends ${name}`);

async function installBrowser() {
  const { chromium } = await import('@playwright/test');
  if (existsSync(chromium.executablePath())) return true;
  // Debian's package comes first, because it brings the libraries that the browser needs.
  return fromDebian('chromium') || succeeds('npx playwright install chromium');
}

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  // Without --ignore-scripts, npm would run this package's own build as well.
  if (!succeeds('npm ci --ignore-scripts --no-audit --no-fund')) fail('The packages could not be installed.');
}
if (process.argv.includes('--browser') && !installedBrowser() && !(await installBrowser())) {
  fail('The tests need Chrome or Chromium, and none could be installed. Install one and run them again.');
}
if (process.argv.includes('--browser') && !installedFirefox() && !fromDebian('firefox-esr')) {
  console.error('There is no Firefox, so its test will be skipped. Install it to run that too.');
}
