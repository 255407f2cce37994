import { dependenciesFirst } from '../../../base/util/order.ts';
// The words that spellings may use without defining them. A script imports or defines those that it needs.
import { COLOUR_MAPS, type ColourMap } from '../../../graph/declaration/figure.ts';
import { colourStops, HELPERS } from '../underworld2/helpers/index.ts';
import { changeCode, codeOnly, stringLiteral } from './text.ts';

const BUILTINS = 'abs bool float getattr ImportError int isinstance len max min print range tuple zip'.split(' ');

/** What each word imports, and where from. In the order of the script. */
const IMPORTS = new Map<string, [name: string, from?: string]>([
  ['math', ['math']],
  ...BUILTINS.map((word): [string, [string, string]] => [word, [word, 'builtins']]),
  ['np', ['numpy']],
  ['uw', ['underworld']],
  ['vis', ['underworld.visualisation']],
  ['fn', ['function', 'underworld']],
  ['nd', ['non_dimensionalise', 'underworld.scaling']],
  ['u', ['units', 'underworld.scaling']],
]);

const COLOUR_STOPS = 7;

export const colourMapName = (map: ColourMap, reverse: boolean): string =>
  map.replace('-', '_') + (reverse ? '_reversed' : '');

const COLOURS = COLOUR_MAPS.flatMap((map) =>
  [false, true].map((reverse): [string, string] => {
    const name = colourMapName(map, reverse);
    return [name, `${name} = ${stringLiteral(colourStops({ map, colours: [], reverse }, COLOUR_STOPS))}`];
  }),
);

/** The lines that define each of the other words. In the order of the script. */
const DEFINED = new Map([...HELPERS, ...COLOURS].map(([word, text]) => [word, text.split('\n')]));

export const isLibraryWord = (name: string): boolean => IMPORTS.has(name) || DEFINED.has(name);

/** Put before a node's name that is also one of those words, to tell the two apart until the script is finished. */
const OWN = '\u0001';
export const marked = (name: string): string => (isLibraryWord(name) ? OWN + name : name);
export const unmarked = (text: string): string => text.replaceAll(OWN, '');

const WORD = new RegExp(
  `(?<![\\p{ID_Continue}.${OWN}])(?:${[...IMPORTS.keys(), ...DEFINED.keys()].join('|')})(?![\\p{ID_Continue}=])`,
  'gu',
);

const wordsIn = (lines: readonly string[]): string[] => lines.flatMap((line) => codeOnly(line).match(WORD) ?? []);

const NEEDS = new Map([...DEFINED].map(([word, lines]) => [word, wordsIn(lines).filter((other) => other !== word)]));

/** The words that some lines need, directly or through another. */
export const wordsNeededBy = (lines: readonly string[]): string[] =>
  dependenciesFirst(wordsIn(lines), (word) => NEEDS.get(word) ?? []);

/** What one script takes from the library. Nodes keep their names, so a word that one has taken gets another. */
export class Library {
  readonly #aliases = new Map<string, string>();

  constructor(lines: readonly string[], invent: (wanted: string) => string, isScaled: boolean) {
    const used = new Set(wordsNeededBy(lines));
    if (isScaled || used.has('nd')) used.add('uw').add('u');
    const taken = new Set(lines.join('\n').match(new RegExp(`${OWN}\\p{ID_Continue}+`, 'gu')));
    for (const word of used) this.#aliases.set(word, taken.has(OWN + word) ? invent(`${word}_`) : word);
  }

  has(word: string): boolean {
    return this.#aliases.has(word);
  }

  /** Finished lines, which need no `resolve`. */
  get imports(): string[] {
    return [...IMPORTS].flatMap(([word, [name, from]]) => {
      const alias = this.#aliases.get(word);
      if (!alias || (from === 'builtins' && alias === word)) return [];
      return `${from ? `from ${from} ` : ''}import ${name}${alias === name ? '' : ` as ${alias}`}`;
    });
  }

  get definitions(): [word: string, lines: string[]][] {
    return [...DEFINED].filter(([word]) => this.has(word));
  }

  resolve(line: string): string {
    return unmarked(changeCode(line, (code) => code.replace(WORD, (word) => this.#aliases.get(word) ?? word)));
  }
}
