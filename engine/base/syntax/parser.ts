import { nameRefusal, PYTHON_KEYWORDS } from '../model/names.ts';
import { inRow, isCall, rowKeys, type Call, type Span, type Term } from '../model/types.ts';
import { isPlainArithmetic, operandPrecedences, operatorOf, OPERATORS, PRECEDENCE } from './operators.ts';
import { formulaError, tokenize, type Token } from './tokens.ts';

/** What a formula's own words mean. */
interface Vocabulary {
  name(token: Token): Term;
  call(token: Token, args: Term[], spans: Span[]): Term;
  /** A number with a unit. Without this it is taken as it is. */
  quantity?(text: string, token: Token): Term;
}

/** A term, and the part of the text that says it. */
interface Part {
  term: Term;
  span: Span;
}

/** Names that are values, and so never sockets. Each stays a literal as it was typed. */
export const NAMED_NUMBERS = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['inf', Infinity],
  ['nan', NaN],
]);

// The calls that the grammar itself makes, with no operator between two values.
export const isNegation = ({ type }: Call): boolean => type === 'negate';
export const isVector = ({ type }: Call): boolean => type === 'vector';
const isConditional = ({ type }: Call): boolean => type === 'conditional';

/** Whether it is plainly a number rather than a truth, so that a `^` beside it was meant as a power. */
export const isArithmetic = (term: Term): boolean =>
  typeof term === 'number' ||
  typeof term === 'string' ||
  (isCall(term) && (isNegation(term) || isPlainArithmetic(operatorOf(term.type))));

/** What other languages put where a value belongs. */
const HABITS = new Map([
  ['!', 'write not in place of !'],
  ['&', 'write and in place of &&'],
  ['|', 'write or in place of ||'],
  ['[', 'a vector has round brackets, as in (1, 2)'],
]);

const DEEPEST = 150;
const MOST_TOKENS = 4000;

export function vectorOf(parts: readonly Term[]): Call {
  const rows = rowKeys(parts.length);
  return { type: 'vector', rows, inputs: Object.fromEntries(rows.map((row, i) => [inRow('part', row), parts[i]])) };
}

const callOf = (type: string, parts: Record<string, Part>, { column }: Token): Call => ({
  type,
  inputs: Object.fromEntries(Object.entries(parts).map(([socket, { term }]) => [socket, term])),
  spans: Object.values(parts).map(({ span }) => span),
  column,
});

/** `a if p else b if q else c` is one conditional with two rows. */
function conditionalOf(when: Part, then: Part, otherwise: Part, token: Token): Call {
  const { term } = otherwise;
  const rest = isCall(term) && isConditional(term) ? term : callOf('conditional', { otherwise }, token);
  const rows = rest.rows ?? [];
  const row = `r${rows.length + 1}`;
  const first = callOf('conditional', { [inRow('when', row)]: when, [inRow('then', row)]: then }, token);
  const spans = [first, rest].flatMap((call) => call.spans ?? []);
  return { ...first, rows: [row, ...rows], inputs: { ...first.inputs, ...rest.inputs }, spans };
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

  /** A term that started at `first`, and has just been read. */
  #from(first: Token, term: Term): Part {
    const last = this.#tokens[this.#position - 1];
    return { term, span: [first.column - 1, last.end] };
  }

  whole(): Term {
    if (this.#tokens.length > MOST_TOKENS)
      throw formulaError('this is too long for one formula; split it', this.#tokens[MOST_TOKENS]);
    const { term } = this.#expression(0);
    this.#expect('', 'an operator');
    return term;
  }

  #expression(lowest: number): Part {
    const first = this.#next;
    if (++this.#depth > DEEPEST) throw formulaError('this is nested too deeply; split it', first);
    let left = this.#from(first, this.#prefixed());
    // The right side of the comparison just read, for chains such as 0 < x < 1.
    let compared: Part | undefined;
    for (;;) {
      const token = this.#next;
      if (lowest <= PRECEDENCE.if && this.#accept('if')) {
        const when = this.#expression(PRECEDENCE.or);
        this.#expect('else');
        left = this.#from(first, conditionalOf(when, left, this.#expression(PRECEDENCE.if), token));
        continue;
      }
      const operator = OPERATORS.get(token.text);
      if (!operator?.type || operator.precedence < lowest) break;
      this.#take();
      const right = this.#expression(operandPrecedences(operator)[1]);
      if (token.text === '^' && [left.term, right.term].some(isArithmetic))
        throw formulaError('^ is exclusive or; write ** for a power', token);
      const chained = operator.precedence === PRECEDENCE.comparison ? compared : undefined;
      const { column } = token;
      let term = callOf(operator.type, { a: chained ?? left, b: right }, token);
      if (operator.isNegated) term = { type: 'not', inputs: { value: term }, column };
      left = this.#from(first, chained ? { type: 'and', inputs: { a: left.term, b: term }, column } : term);
      compared = operator.precedence === PRECEDENCE.comparison ? right : undefined;
    }
    this.#depth--;
    return left;
  }

  #prefixed(): Term {
    const first = this.#next;
    if (this.#accept('not')) return callOf('not', { value: this.#expression(PRECEDENCE.not) }, first);
    if (this.#accept('~')) return callOf('not', { value: this.#expression(PRECEDENCE.sign) }, first);
    if (this.#accept('+')) return this.#expression(PRECEDENCE.sign).term;
    if (this.#accept('-')) {
      const value = this.#expression(PRECEDENCE.sign);
      const { term } = value;
      if (typeof term === 'number') return -term;
      // −10 °C is not the negative of 10 °C.
      if (typeof term === 'string' && /^[\d.]/.test(term) && !/[-+]\s/.test(term)) return `-${term}`;
      return callOf('negate', { value }, first);
    }
    let value = this.#from(first, this.#atom());
    for (let bracket = this.#next; this.#accept('['); bracket = this.#next) {
      const index = this.#expression(0);
      this.#expect(']');
      value = this.#from(first, callOf('component', { value, index }, bracket));
    }
    return value.term;
  }

  #quantity(text: string, token: Token): Term {
    return this.#vocabulary.quantity?.(text, token) ?? text;
  }

  #atom(): Term {
    const token = this.#take();
    const { kind, text, column } = token;
    if (kind === 'number') {
      const isUnit = this.#next.kind === 'name' && !PYTHON_KEYWORDS.has(this.#next.text);
      if (isUnit && this.#tokens[this.#position + 1].text === '(')
        throw formulaError(`to multiply, write ${text}*${this.#next.text}`, this.#next);
      return isUnit ? this.#quantity(`${text} ${this.#next.text}`, this.#take()) : Number(text);
    }
    if (kind === 'quantity') return this.#quantity(text.slice(1, -1), token);
    if (text === 'True' || text === 'False') return text === 'True';
    if (kind === 'name' && !PYTHON_KEYWORDS.has(text)) {
      if (!this.#accept('(')) return NAMED_NUMBERS.has(text) ? text : this.#vocabulary.name(token);
      const { terms, spans } = this.#list();
      return this.#vocabulary.call(token, terms, spans);
    }
    if (text === '(' && this.#next.text !== ')') {
      const { terms, spans } = this.#list();
      return terms.length === 1 ? terms[0] : { ...vectorOf(terms), column, spans };
    }
    if (kind === 'end') throw formulaError('a value is missing at the end', token);
    throw formulaError(HABITS.get(text) ?? `expected a value, not "${text}"`, token);
  }

  /** Terms between commas, up to and including the closing bracket. */
  #list(): { terms: Term[]; spans: Span[] } {
    const parts: Part[] = [];
    while (!this.#accept(')')) {
      parts.push(this.#expression(0));
      if (this.#next.text !== ')') this.#expect(',', '")"');
    }
    return { terms: parts.map(({ term }) => term), spans: parts.map(({ span }) => span) };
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
