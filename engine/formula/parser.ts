import { nameRefusal, PYTHON_KEYWORDS } from '../model/names.ts';
import { inRow, isCall, rowKeys, type Call, type Term } from '../model/types.ts';
import { formulaError, tokenize, type Token } from './tokens.ts';

/** What a formula's own words mean. */
export interface Vocabulary {
  name(token: Token): Term;
  call(token: Token, args: Term[]): Term;
}

/** How tightly things bind, as in Python. */
export const PRECEDENCE = {
  if: 1,
  or: 2,
  and: 3,
  not: 4,
  comparison: 5,
  '|': 6,
  '^': 7,
  '&': 8,
  sum: 9,
  product: 10,
  sign: 11,
  power: 12,
  atom: 13,
} as const;

export const OPERATORS = new Map<string, { type: string; precedence: number }>([
  ['or', { type: 'or', precedence: PRECEDENCE.or }],
  ['and', { type: 'and', precedence: PRECEDENCE.and }],
  ['<', { type: 'less', precedence: PRECEDENCE.comparison }],
  ['<=', { type: 'lessEqual', precedence: PRECEDENCE.comparison }],
  ['>', { type: 'greater', precedence: PRECEDENCE.comparison }],
  ['>=', { type: 'greaterEqual', precedence: PRECEDENCE.comparison }],
  ['==', { type: 'equals', precedence: PRECEDENCE.comparison }],
  ['!=', { type: 'equals', precedence: PRECEDENCE.comparison }],
  ['|', { type: 'or', precedence: PRECEDENCE['|'] }],
  ['^', { type: 'xor', precedence: PRECEDENCE['^'] }],
  ['&', { type: 'and', precedence: PRECEDENCE['&'] }],
  ['+', { type: 'add', precedence: PRECEDENCE.sum }],
  ['-', { type: 'subtract', precedence: PRECEDENCE.sum }],
  ['*', { type: 'multiply', precedence: PRECEDENCE.product }],
  ['/', { type: 'divide', precedence: PRECEDENCE.product }],
  ['**', { type: 'power', precedence: PRECEDENCE.power }],
]);

/** Names that are values, and so never sockets. Each stays a literal as it was typed. */
export const NAMED_NUMBERS = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['inf', Infinity],
  ['nan', NaN],
]);

/** Whether it is plainly a number rather than a truth, so that a `^` beside it was meant as a power. */
export const isArithmetic = (term: Term): boolean =>
  typeof term === 'number' ||
  typeof term === 'string' ||
  (isCall(term) && ['add', 'subtract', 'multiply', 'divide', 'power', 'negate'].includes(term.type));

const DEEPEST = 150;
const MOST_TOKENS = 4000;

export function vectorOf(parts: readonly Term[]): Call {
  const rows = rowKeys(parts.length);
  return { type: 'vector', rows, inputs: Object.fromEntries(rows.map((row, i) => [inRow('part', row), parts[i]])) };
}

/** `a if p else b if q else c` is one conditional with two rows. */
function conditionalOf(when: Term, then: Term, otherwise: Term): Call {
  const rest = isCall(otherwise) && otherwise.type === 'conditional' ? otherwise : { inputs: { otherwise }, rows: [] };
  const rows = rest.rows ?? [];
  const row = `r${rows.length + 1}`;
  return {
    type: 'conditional',
    rows: [row, ...rows],
    inputs: { [inRow('when', row)]: when, [inRow('then', row)]: then, ...rest.inputs },
  };
}

/** Reads Python's expression syntax, by precedence climbing. */
class Parser {
  readonly #tokens: Token[];
  readonly #vocabulary: Vocabulary;
  #position = 0;
  #depth = 0;

  constructor(text: string, vocabulary: Vocabulary) {
    this.#tokens = tokenize(text);
    this.#vocabulary = vocabulary;
  }

  get #next(): Token {
    return this.#tokens[this.#position];
  }

  #take(): Token {
    return this.#next.kind === 'end' ? this.#next : this.#tokens[this.#position++];
  }

  #accept(text: string): boolean {
    if (this.#next.text !== text) return false;
    this.#take();
    return true;
  }

  #expect(text: string, expected = `"${text}"`): void {
    const found = this.#next;
    if (this.#accept(text)) return;
    if (found.text === '=') throw formulaError('write == to compare', found);
    throw formulaError(
      `expected ${expected}, ${found.kind === 'end' ? 'but the formula ends' : `not "${found.text}"`}`,
      found,
    );
  }

  whole(): Term {
    if (this.#tokens.length > MOST_TOKENS)
      throw formulaError('this is too long for one formula; split it', this.#tokens[MOST_TOKENS]);
    const term = this.#expression(0);
    this.#expect('', 'an operator');
    return term;
  }

  #expression(lowest: number): Term {
    if (++this.#depth > DEEPEST) throw formulaError('this is nested too deeply; split it', this.#next);
    let left = this.#prefixed();
    // The right side of the comparison just read, for chains such as 0 < x < 1.
    let compared: Term | undefined;
    for (;;) {
      const token = this.#next;
      const { column } = token;
      if (lowest <= PRECEDENCE.if && this.#accept('if')) {
        const when = this.#expression(PRECEDENCE.or);
        this.#expect('else');
        left = { ...conditionalOf(when, left, this.#expression(PRECEDENCE.if)), column };
        continue;
      }
      const operator = OPERATORS.get(token.text);
      if (!operator || operator.precedence < lowest) break;
      this.#take();
      const right = this.#expression(token.text === '**' ? PRECEDENCE.sign : operator.precedence + 1);
      if (token.text === '^' && [left, right].some(isArithmetic))
        throw formulaError('^ is exclusive or; write ** for a power', token);
      const chained = operator.precedence === PRECEDENCE.comparison ? compared : undefined;
      let term: Call = { type: operator.type, inputs: { a: chained ?? left, b: right }, column };
      if (token.text === '!=') term = { type: 'not', inputs: { value: term }, column };
      left = chained === undefined ? term : { type: 'and', inputs: { a: left, b: term }, column };
      compared = operator.precedence === PRECEDENCE.comparison ? right : undefined;
    }
    this.#depth--;
    return left;
  }

  #prefixed(): Term {
    const { column } = this.#next;
    if (this.#accept('not')) return { type: 'not', inputs: { value: this.#expression(PRECEDENCE.not) }, column };
    if (this.#accept('+')) return this.#expression(PRECEDENCE.sign);
    if (this.#accept('-')) {
      const value = this.#expression(PRECEDENCE.sign);
      if (typeof value === 'number') return -value;
      // −10 °C is not the negative of 10 °C.
      if (typeof value === 'string' && /^[\d.]/.test(value) && !/[-+]\s/.test(value)) return `-${value}`;
      return { type: 'negate', inputs: { value }, column };
    }
    let term = this.#atom();
    for (let bracket = this.#next; this.#accept('['); bracket = this.#next) {
      term = { type: 'component', inputs: { value: term, index: this.#expression(0) }, column: bracket.column };
      this.#expect(']');
    }
    return term;
  }

  #atom(): Term {
    const token = this.#take();
    const { kind, text, column } = token;
    if (kind === 'number') {
      const isUnit = this.#next.kind === 'name' && !PYTHON_KEYWORDS.has(this.#next.text);
      return isUnit ? `${text} ${this.#take().text}` : Number(text);
    }
    if (kind === 'quantity') return text.slice(1, -1);
    if (text === 'True' || text === 'False') return text === 'True';
    if (kind === 'name' && !PYTHON_KEYWORDS.has(text)) {
      if (this.#accept('(')) return this.#vocabulary.call(token, this.#list());
      return NAMED_NUMBERS.has(text) ? text : this.#vocabulary.name(token);
    }
    if (text === '(' && this.#next.text !== ')') {
      const parts = this.#list();
      return parts.length === 1 ? parts[0] : { ...vectorOf(parts), column };
    }
    throw formulaError(kind === 'end' ? 'a value is missing at the end' : `expected a value, not "${text}"`, token);
  }

  /** Terms between commas, up to and including the closing bracket. */
  #list(): Term[] {
    const terms: Term[] = [];
    while (!this.#accept(')')) {
      terms.push(this.#expression(0));
      if (this.#next.text !== ')') this.#expect(',', '")"');
    }
    return terms;
  }
}

export const parseFormula = (text: string, vocabulary: Vocabulary): Term => new Parser(text, vocabulary).whole();

/** The names that a formula reads, in order. A formula with a mistake still has them, so its wires survive a typo. */
export function freeNames(text: string): string[] {
  const tokens = tokenize(text);
  const isFree = ({ kind, text: name }: Token, i: number): boolean =>
    kind === 'name' &&
    !nameRefusal(name) &&
    !NAMED_NUMBERS.has(name) &&
    tokens[i + 1].text !== '(' &&
    tokens[i - 1]?.kind !== 'number';
  return [...new Set(tokens.filter(isFree).map((token) => token.text))];
}
