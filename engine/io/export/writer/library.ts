import { dependenciesFirst } from '../../../base/util/order.ts';
import { changeCode, codeOnly } from './text.ts';

/** What a word imports, and where from. */
type Import = [name: string, from?: string];

const BUILTINS =
  `abs any bool enumerate float getattr hasattr ImportError int isinstance len max min next print range str sum tuple type
ValueError zip`.split(/\s/);

/** Put before a node's name that is also a word of the library, to tell the two apart until the script is finished. */
const OWN = '\u0001';
export const unmarked = (text: string): string => text.replaceAll(OWN, '');

/** The words that spellings may use without defining them. A script imports or defines those that it needs. */
export class Library {
  /** The lines that define each word that is not imported. */
  readonly definitions: ReadonlyMap<string, string[]>;
  readonly #imports: ReadonlyMap<string, Import>;
  readonly #word: RegExp;
  readonly #needs: ReadonlyMap<string, string[]>;

  /** Both are in the order of the script. Every library has `math`, `np` and some of Python's built-in functions. */
  constructor(imports: Record<string, Import>, definitions: Iterable<[word: string, text: string]>) {
    const builtins = Object.fromEntries(BUILTINS.map((word): [string, Import] => [word, [word, 'builtins']]));
    this.#imports = new Map(Object.entries<Import>({ math: ['math'], ...builtins, np: ['numpy'], ...imports }));
    this.definitions = new Map([...definitions].map(([word, text]) => [word, text.split('\n')]));
    const words = [...this.#imports.keys(), ...this.definitions.keys()].join('|');
    this.#word = new RegExp(`(?<![\\p{ID_Continue}.${OWN}])(?:${words})(?![\\p{ID_Continue}=])`, 'gu');
    this.#needs = new Map([...this.definitions].map(([word, lines]) => [word, this.#wordsIn(lines)]));
  }

  has(word: string): boolean {
    return this.#imports.has(word) || this.definitions.has(word);
  }

  marked(name: string): string {
    return this.has(name) ? OWN + name : name;
  }

  #wordsIn(lines: readonly string[]): string[] {
    return lines.flatMap((line) => codeOnly(line).match(this.#word) ?? []);
  }

  /** The words that some lines need, directly or through another. */
  neededBy(lines: readonly string[]): string[] {
    return dependenciesFirst(
      this.#wordsIn(lines),
      (word) => this.#needs.get(word)?.filter((one) => one !== word) ?? [],
    );
  }

  /** What a script calls each word that it needs. Nodes keep their names, so a word that one has taken gets another. */
  aliases(lines: readonly string[], invent: (wanted: string) => string): Map<string, string> {
    const taken = new Set(lines.join('\n').match(new RegExp(`${OWN}\\p{ID_Continue}+`, 'gu')));
    return new Map(this.neededBy(lines).map((word) => [word, taken.has(OWN + word) ? invent(`${word}_`) : word]));
  }

  /** Finished lines, which need no `resolve`. */
  imports(aliases: ReadonlyMap<string, string>): string[] {
    return [...this.#imports].flatMap(([word, [name, from]]) => {
      const alias = aliases.get(word);
      if (!alias || (from === 'builtins' && alias === word)) return [];
      return `${from ? `from ${from} ` : ''}import ${name}${alias === name ? '' : ` as ${alias}`}`;
    });
  }

  resolve(line: string, aliases: ReadonlyMap<string, string>): string {
    return unmarked(changeCode(line, (code) => code.replace(this.#word, (word) => aliases.get(word) ?? word)));
  }
}
