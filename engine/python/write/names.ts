import { nameRefusal, toName, unusedName } from '../../model/names.ts';
import { changeCode, codeOnly } from './text.ts';

const BUILTINS = ['abs', 'bool', 'float', 'getattr', 'int', 'max', 'min', 'range', 'tuple', 'zip'];

/** The words that spellings use, each with what it imports and where from. In the order of the script. */
const LIBRARY = new Map<string, [name: string, from?: string]>([
  ['math', ['math']],
  ...BUILTINS.map((word): [string, [string, string]] => [word, [word, 'builtins']]),
  ['np', ['numpy']],
  ['uw', ['underworld']],
  ['vis', ['underworld.visualisation']],
  ['fn', ['function', 'underworld']],
  ['nd', ['non_dimensionalise', 'underworld.scaling']],
  ['u', ['units', 'underworld.scaling']],
]);

/** Put before a node's name that is also one of those words, to tell the two apart until the script is finished. */
const OWN = '\u0001';
const LIBRARY_WORD = new RegExp(
  `(?<![\\p{ID_Continue}.${OWN}])(?:${[...LIBRARY.keys()].join('|')})(?![\\p{ID_Continue}=])`,
  'gu',
);

export const unmarked = (text: string): string => text.replaceAll(OWN, '');

/** Python takes names in their NFKC form, and allows slightly fewer characters than JavaScript. */
function pythonName(wanted: string): string {
  const isSound =
    /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(wanted) && !/\p{Join_Control}|[\u30fb\uff65]/u.test(wanted);
  const normal = wanted.normalize('NFKC');
  if (isSound && !nameRefusal(normal) && (normal === wanted || !LIBRARY.has(normal))) return wanted;
  return toName(normal.replace(/[\P{XID_Continue}\p{Join_Control}\u30fb]/gu, '_'));
}

/** The names of one Python scope. */
export class Namespace {
  readonly #taken = new Set<string>();
  /** Every name of every scope, and those that nodes will want. A name that the writer makes up avoids them all. */
  readonly #everywhere: Set<string>;

  constructor(everywhere: Set<string>) {
    this.#everywhere = everywhere;
  }

  has(name: string): boolean {
    return this.#taken.has(unmarked(name).normalize('NFKC'));
  }

  #isFree(name: string): boolean {
    return !this.has(name) && !this.#everywhere.has(name.normalize('NFKC')) && !LIBRARY.has(name);
  }

  #take(name: string): string {
    this.#taken.add(name.normalize('NFKC'));
    return LIBRARY.has(name) ? OWN + name : name;
  }

  /** A node's own name, where Python allows it. */
  keep(wanted: string): string {
    return pythonName(wanted) === wanted && !this.has(wanted) ? this.#take(wanted) : this.invent(wanted);
  }

  invent(wanted: string): string {
    return this.#take(unusedName(pythonName(unmarked(wanted)), { has: (name) => !this.#isFree(name) }));
  }

  /** A name that every scope can see. */
  inventGlobal(wanted: string): string {
    const name = this.invent(wanted);
    this.#everywhere.add(name.normalize('NFKC'));
    return name;
  }
}

/** What a script's lines need of libraries. Nodes keep their names, so a library whose word is taken gets another. */
export class Imports {
  readonly #aliases = new Map<string, string>();

  constructor(lines: readonly string[], names: Namespace, isScaled: boolean) {
    const code = lines.map(codeOnly).join('\n');
    const used = new Set(code.match(LIBRARY_WORD));
    if (isScaled || used.has('nd')) used.add('uw').add('u');
    for (const word of LIBRARY.keys()) {
      const isTaken = new RegExp(`${OWN}${word}(?!\\p{ID_Continue})`, 'u').test(code);
      if (used.has(word)) this.#aliases.set(word, isTaken ? names.inventGlobal(`${word}_`) : word);
    }
  }

  has(word: string): boolean {
    return this.#aliases.has(word);
  }

  get lines(): string[] {
    return [...this.#aliases].flatMap(([word, alias]) => {
      const [name, from] = LIBRARY.get(word) as [string, string?];
      if (from === 'builtins' && alias === word) return [];
      return `${from ? `from ${from} ` : ''}import ${name}${alias === name ? '' : ` as ${alias}`}`;
    });
  }

  resolve(line: string): string {
    return unmarked(changeCode(line, (code) => code.replace(LIBRARY_WORD, (word) => this.#aliases.get(word) ?? word)));
  }
}
