import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

function find(commands, usualPlaces) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return [...onPath, ...usualPlaces].find((path) => existsSync(path));
}

/** The path of an installed Chrome or Chromium, if there is one. */
export const installedBrowser = () => find(COMMANDS, USUAL_PLACES);

export const installedFirefox = () =>
  find(
    ['firefox-esr', 'firefox'],
    ['/Applications/Firefox.app/Contents/MacOS/firefox', 'C:\\Program Files\\Mozilla Firefox\\firefox.exe'],
  );

/** A full Chromium otherwise starts a renderer for its own toolbar with every page. */
const UNWANTED_FEATURES =
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,' +
  'PreloadTopChromeWebUI,PaintHolding,MediaRouter,OptimizationHints,HttpsUpgrades';

/** Launch options for Playwright. Software WebGL draws the same pixels on every machine. */
export const launchOptions = {
  executablePath: installedBrowser(),
  args: ['--use-angle=swiftshader-webgl', '--enable-unsafe-swiftshader', `--disable-features=${UNWANTED_FEATURES}`],
};
