// A script that is to be patched: its statements, the names that it gives to libraries, and what its values are in Python.
import type { Model } from '../../base/model/types.ts';
import { pintQuantity } from '../../base/units/pint.ts';
import type { NotebookCell } from '../python/syntax/cells.ts';
import type { Token } from '../python/syntax/lines.ts';
import type { Edit } from './file.ts';
import { hasDimension, inManner, inUnit, type Quantity } from './numbers.ts';
import { isAbout, originsOf, type Origins } from './origins.ts';
import { isName, isNumber, statementsOf, type Statement } from './statements.ts';

const NON_DIMENSIONALISE = /(^|\.)(nd|non_?dimensionali[sz]e)$/i;
const DEEPEST = 8;

export class Script {
  readonly statements: Statement[];
  /** What it is read as. */
  readonly model: Model;
  /** Its names for `underworld.function`, `math` and `numpy`, where it has imported them. */
  readonly modules: Partial<Record<'fn' | 'math' | 'numpy', string>>;
  readonly origins: Origins;
  readonly #registry?: string;
  readonly #nd?: string;

  constructor(cells: readonly NotebookCell[], model: Model) {
    this.statements = statementsOf(cells);
    this.model = model;
    this.origins = originsOf(this.statements, model.nodes);
    const code = this.statements.map(({ tokens }) => tokens.map(({ text }) => text).join(' ')).join('\n');
    function imported(start: string, name: string): string | undefined {
      const [, own, alias] =
        new RegExp(`^${start} (?:.*[,(] )?(${name})(?: as (\\w+))?(?= [,)]|$)`, 'm').exec(code) ?? [];
      return alias ?? own;
    }
    const uw = imported('import', 'underworld');
    const fn = imported('from underworld import', 'function') ?? imported('import', 'underworld.function');
    this.modules = {
      fn: fn ?? (uw && `${uw}.function`),
      math: imported('import', 'math'),
      numpy: imported('import', 'numpy'),
    };
    this.#registry =
      /^(\w+) = [\w.]*(UnitRegistry|\.units|\.u)\b/m.exec(code)?.[1] ?? imported('from \\S+ import', 'units');
    this.#nd = code.split(/\s/).find((word, i, words) => NON_DIMENSIONALISE.test(word) && words[i + 1] === '(');
  }

  /** The statements that a node is likely to come from: those that name it, the last first, and then the others. */
  statementsFor(name: string): Statement[] {
    const origins = this.origins.statements.get(name) ?? [];
    const named = this.statements.filter((statement) => isAbout(statement, name)).toReversed();
    return [...new Set([...named.filter((each) => origins.includes(each)), ...origins, ...named])];
  }

  /** The last statement that sets just this node. */
  setterOf(name: string): Statement | undefined {
    return this.statements.findLast(({ paths }) => paths.includes(name));
  }

  #valueOf(token: Token): Token[] | undefined {
    const path = token.text.replaceAll('.', '_');
    const values = this.statements.flatMap(({ paths, value }) => (paths.includes(path) && value ? [value] : []));
    return values.findLast((value) => !value.includes(token));
  }

  /** Whether Python makes an int of some tokens. */
  isInt(tokens: readonly Token[], depth = 0): boolean {
    if (/^(int|len|round)$/.test(tokens[0].text) && tokens.at(-1)?.text === ')') return true;
    return tokens.every((token) => {
      if (!isName(token)) return isNumber(token) ? /^\d+$/.test(token.text) : token.text !== '/';
      const value = depth < DEEPEST && this.#valueOf(token);
      return value && this.isInt(value, depth + 1);
    });
  }

  /** Whether some tokens are a pint quantity, and not a number that has been scaled. */
  isQuantity(tokens: readonly Token[], depth = 0): boolean {
    if (tokens.some(({ text }) => NON_DIMENSIONALISE.test(text) || /(^|\.)(magnitude|m_as)$/.test(text))) return false;
    return tokens.filter(isName).some((token) => {
      const value = depth < DEEPEST && this.#valueOf(token);
      return token.text.startsWith(`${this.#registry}.`) || (value && this.isQuantity(value, depth + 1));
    });
  }

  /** Python for a number that is to stand in place of, or among, some tokens. */
  codeFor(quantity: Quantity, among: readonly Token[], like = '1.0', isBare = this.isQuantity(among)): string {
    const registry = hasDimension(quantity) && this.#registry;
    if (!registry || !(isBare || this.#nd)) return inManner(inUnit(quantity, '', this.model) as number, like);
    const code = pintQuantity(inManner(quantity.value, '1.0'), quantity.unit).replaceAll(/\bu\./g, `${registry}.`);
    return isBare ? code : `${this.#nd}(${code})`;
  }
}

/** A way to make a change, which is to be tried by reading the script again. */
export interface Rewrite {
  statement: Statement;
  edits: Edit[];
}
