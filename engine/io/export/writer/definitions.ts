import { Namespace } from './names.ts';
import { Suite } from './suite.ts';

interface Definition {
  name: string;
  lines: string[];
  /** The model's nodes that call it. */
  users: Set<string>;
}

/** The functions that a script defines for its groups. */
export class Definitions {
  readonly #byText = new Map<string, Definition>();
  readonly #names: Namespace;
  readonly #everywhere: Set<string>;

  constructor(names: Namespace, everywhere: Set<string>) {
    this.#names = names;
    this.#everywhere = everywhere;
  }

  get all(): Definition[] {
    return [...this.#byText.values()];
  }

  newSuite(): Suite {
    return new Suite(new Namespace(this.#everywhere));
  }

  /** Defines a function unless the same one is there already, and gives its name. `body` is indented. */
  define(wanted: string, parameters: readonly string[], body: readonly string[], user: string): string {
    const key = [wanted, ...parameters, ...body].join('\n');
    let definition = this.#byText.get(key);
    if (!definition) {
      const name = this.#names.inventGlobal(wanted);
      definition = { name, lines: [`def ${name}(${parameters.join(', ')}):`, ...body], users: new Set() };
      this.#byText.set(key, definition);
    }
    definition.users.add(user);
    return definition.name;
  }
}
