import { AXES } from '../../../base/model/names.ts';
import type { Instance } from '../../../graph/lowering/instance.ts';
import { isPlain, renamed, type Code } from './code.ts';
import type { Namespace } from './names.ts';
import type { Target } from './target.ts';
import { changeCode } from './text.ts';

/** Statements in one Python scope: the script itself, or the body of a function. */
export class Body {
  readonly names: Namespace;
  /** Assignments to x, y and z, which come before all else that uses them. */
  readonly coordinates: string[] = [];
  /** The node that it is the function of, whose steps need not start with its name. */
  readonly node?: Instance;
  readonly #target: Target;
  readonly #axes = new Map<string, string>();
  readonly #once = new Set<string>();
  #lines: string[] = [];

  constructor(names: Namespace, target: Target, node?: Instance) {
    this.node = node;
    this.#target = target;
    this.names = names;
  }

  /** The lines that `write` adds, kept apart from any that are being collected already. */
  collect(write: () => void): string[] {
    const outer = this.#lines;
    const lines: string[] = (this.#lines = []);
    try {
      write();
      return lines;
    } finally {
      this.#lines = outer;
    }
  }

  #axis(text: string, axis: number): string {
    if (!this.#axes.has(text)) {
      const letter = AXES[axis];
      if (this.names.has(letter)) return text;
      const name = this.names.keep(letter);
      this.#axes.set(text, name);
      this.coordinates.push(`${name} = ${text}`);
      this.coordinates.sort();
    }
    return this.#axes.get(text) as string;
  }

  /** Adds lines that were collected. */
  append(lines: readonly string[]): void {
    for (const line of lines) this.#lines.push(line);
  }

  add(...lines: string[]): void {
    const withLetter = (code: string, text: string, axis: number): string =>
      code.replaceAll(text, () => this.#axis(text, axis));
    for (const line of lines)
      this.#lines.push(changeCode(line, (code) => this.#target.coordinates.reduce(withLetter, code)));
  }

  /** Adds a line, unless it is there already. */
  addOnce(line: string): void {
    if (!this.#once.has(line)) this.add(line);
    this.#once.add(line);
  }

  /** Gives a value a name. A tuple that holds functions becomes a function, as its name's users will expect. */
  assign(name: string, value: Code): Code {
    const code = value.items && !isPlain(value) ? this.#target.asObject(value) : value;
    if (code.text === this.#target.coordinates[AXES.indexOf(name)]) {
      this.#axes.set(code.text, name);
      this.#lines.push(`${name} = ${code.text}`);
    } else if (code.text !== name) {
      this.add(`${name} = ${code.text}`);
    }
    return renamed(code, name);
  }
}
