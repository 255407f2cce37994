import { nameRefusal, toName, unusedName } from '../../../base/model/names.ts';
import { unmarked, type Library } from './library.ts';

/** Python takes names in their NFKC form, and allows slightly fewer characters than JavaScript. */
function pythonName(wanted: string, library: Library): string {
  const isSound =
    /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(wanted) && !/\p{Join_Control}|[\u30fb\uff65]/u.test(wanted);
  const normal = wanted.normalize('NFKC');
  if (isSound && !nameRefusal(normal) && (normal === wanted || !library.has(normal))) return wanted;
  return toName(normal.replace(/[\P{XID_Continue}\p{Join_Control}\u30fb]/gu, '_'));
}

/** The names of one Python scope. */
export class Namespace {
  readonly #taken = new Set<string>();
  /** Every name of every scope, and those that nodes will want. A name that the writer makes up avoids them all. */
  readonly #everywhere: Set<string>;
  readonly #library: Library;

  constructor(everywhere: Set<string>, library: Library) {
    this.#everywhere = everywhere;
    this.#library = library;
  }

  /** The names of a function that is defined here. */
  inner(): Namespace {
    return new Namespace(this.#everywhere, this.#library);
  }

  all(): string[] {
    return [...this.#taken];
  }

  has(name: string): boolean {
    return this.#taken.has(unmarked(name).normalize('NFKC'));
  }

  #isFree(name: string): boolean {
    return !this.has(name) && !this.#everywhere.has(name.normalize('NFKC')) && !this.#library.has(name);
  }

  #take(name: string): string {
    this.#taken.add(name.normalize('NFKC'));
    return this.#library.marked(name);
  }

  /** A node's own name, where Python allows it. */
  keep(wanted: string): string {
    return pythonName(wanted, this.#library) === wanted && !this.has(wanted) ? this.#take(wanted) : this.invent(wanted);
  }

  invent(wanted: string): string {
    return this.#take(unusedName(pythonName(unmarked(wanted), this.#library), { has: (name) => !this.#isFree(name) }));
  }

  /** A name that every scope can see. */
  inventGlobal(wanted: string): string {
    const name = this.invent(wanted);
    this.#everywhere.add(name.normalize('NFKC'));
    return name;
  }
}
