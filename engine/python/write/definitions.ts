import { Namespace } from './names.ts';
import { Suite } from './suite.ts';

export interface Definition {
  name: string;
  lines: string[];
  /** The model's nodes that call it. */
  users: Set<string>;
}

/** The functions that a script defines: its groups, and the helpers that stand in for what Underworld lacks. */
export class Definitions {
  readonly #byText = new Map<string, Definition>();
  readonly #names: Namespace;
  readonly #everywhere: Set<string>;
  /** What a function should have been told before it was written. The script is written again while these grow. */
  readonly #lessons: Set<string>;

  constructor(names: Namespace, everywhere: Set<string>, lessons: Set<string>) {
    this.#names = names;
    this.#everywhere = everywhere;
    this.#lessons = lessons;
  }

  get all(): Definition[] {
    return [...this.#byText.values()];
  }

  learn(lesson: string): void {
    this.#lessons.add(lesson);
  }

  knows(lesson: string): boolean {
    return this.#lessons.has(lesson);
  }

  newSuite(): Suite {
    return new Suite(new Namespace(this.#everywhere));
  }

  /** Defines a function unless the same one is there already, and gives its name. `body` is indented. */
  define(wanted: string, parameters: string, body: readonly string[], user: string): string {
    const key = [wanted, parameters, ...body].join('\n');
    let definition = this.#byText.get(key);
    if (!definition) {
      const name = this.#names.inventGlobal(wanted);
      definition = { name, lines: [`def ${name}(${parameters}):`, ...body], users: new Set() };
      this.#byText.set(key, definition);
    }
    definition.users.add(user);
    return definition.name;
  }
}
