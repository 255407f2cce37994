import type { Instance, Lowered } from '../../../graph/lowering/instance.ts';
import { objectCode, type Code } from './code.ts';
import type { Writer } from './writer.ts';

type Reading = 'time' | 'dt' | 'step';

const partOf = ({ value }: Lowered): unknown =>
  value?.kind === 'function' && value.parts.length === 1 && value.parts[0];

/** The script's own variables for the model time, the time step and the step's number. */
export class Clock {
  readonly #writer: Writer;
  readonly #variables = new Map<Reading, Code>();
  readonly #namesakes = new Set<Instance>();

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  get time(): Code {
    return this.#variable('time', ({ instance }) => Boolean(instance.definition?.givesTime));
  }

  get dt(): Code {
    return this.#variable('dt', ({ value }) => value?.kind === 'action' && value.timing === 'chooses');
  }

  get step(): Code {
    return { ...this.#variable('step', () => false), type: 'int' };
  }

  /** Whether a node is nothing but the clock, and so needs no assignment of its own. */
  is(instance: Instance): boolean {
    return this.#namesakes.has(instance) || Boolean(instance.definition?.givesTime);
  }

  /** It has the name of a node that only hands it on, or else of the first that gives it. */
  #variable(reading: Reading, gives: (lowered: Lowered) => boolean): Code {
    const known = this.#variables.get(reading);
    if (known) return known;
    const { analysis, names, script } = this.#writer;
    const sources = analysis.written.filter(
      ({ instance, output }) => instance.definition?.givesTime && output === reading,
    );
    const parts = new Set(sources.map(partOf));
    const nodes = analysis.written.filter(({ instance }) => instance.isInModel);
    const isAlias = (node: Lowered): boolean => Boolean(node.instance.definition?.formula) && parts.has(partOf(node));
    const namesake = (nodes.find(isAlias) ?? nodes.find(gives))?.instance;
    if (namesake) this.#namesakes.add(namesake);
    const name = (namesake && names.get(namesake)) ?? script.names.inventGlobal(reading);
    const code: Code = { ...objectCode(name), form: 'number', type: 'double' };
    this.#variables.set(reading, code);
    return code;
  }
}
