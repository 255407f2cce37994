// Files that are dropped together, each named by its path.
import { stemOf, suffixOf } from '../../formats/naming.ts';

export interface ScriptFile {
  path: string;
  text: string;
}

export const MOST_FILES = 20_000;

/** Version control, a notebook's autosaves and installed packages are no part of a model. */
export const isHidden = (name: string): boolean =>
  /^(\..*|__pycache__|__MACOSX|node_modules|site-packages)$/.test(name);

function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split(/[/\\]/)) {
    if (step === '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps;
}

/** Which of `paths` a script means: the one that lies there from the script, or else the only one that ends so. */
export function pathMeant(paths: readonly string[], script: string, wanted: string): string | undefined {
  const exact = stepsOf(`${script}/../${wanted}`).join('/');
  if (paths.includes(exact)) return exact;
  const ending = `/${stepsOf(wanted).join('/')}`;
  const alike = paths.filter((path) => `/${path}`.endsWith(ending));
  return alike.length === 1 ? alike[0] : undefined;
}

/** Every word of a script's import statements. A notebook's lines end in an escape, inside quotes. */
const importedWords = (text: string): Set<string> =>
  new Set(
    [...text.matchAll(/^[\s"]*(?:from|import) (.*)|"(?:from|import) ([^"]*)/gm)].flatMap(
      ([line]) => line.match(/\w+/g) ?? [],
    ),
  );

/** The scripts that could be the model, the likeliest first. The others are their modules, or something else. */
export function mainScripts(scripts: readonly ScriptFile[]): string[] {
  const all = scripts.map((script) => ({ ...script, stem: stemOf(script.path), imports: importedWords(script.text) }));
  type Script = (typeof all)[number];
  const isNotebook = ({ path }: Script): boolean => suffixOf(path) === 'ipynb';
  const uses = (user: Script, module: Script): boolean =>
    user !== module && !isNotebook(module) && user.imports.has(module.stem);
  const isTwin = (script: Script): boolean =>
    !isNotebook(script) && all.some(({ path }) => path === script.path.replace(/py$/i, 'ipynb'));

  const usesUnderworld = (script: Script): boolean =>
    script.imports.has('underworld') ||
    script.imports.has('UWGeodynamics') ||
    all.some((module) => uses(script, module));
  const tests = [
    (script: Script) => script.stem !== '__init__' && !isTwin(script),
    (script: Script) => !all.some((user) => !isTwin(user) && uses(user, script)),
    usesUnderworld,
  ];
  // A test that nothing passes says nothing.
  const likely = tests.reduce((left, passes) => (left.some(passes) ? left.filter(passes) : left), all);
  const makesMesh = ({ text }: Script): number => Number(/FeMesh_Cartesian\(|\bModel\(/.test(text));
  return likely
    .toSorted((a, b) => makesMesh(b) - makesMesh(a) || a.path.localeCompare(b.path, 'en', { numeric: true }))
    .map(({ path }) => path);
}
