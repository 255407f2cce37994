import { parseArgs } from 'node:util';
import { ModelError } from '../../base/model/problem.ts';
import { suggestion } from '../../base/util/suggest.ts';

const OPTIONS = {
  node: { type: 'string', multiple: true },
  at: { type: 'string', multiple: true },
  points: { type: 'string' },
  columns: { type: 'string' },
  decimal: { type: 'string' },
  on: { type: 'string' },
  step: { type: 'string' },
  results: { type: 'string' },
  steps: { type: 'string' },
  until: { type: 'string' },
  every: { type: 'string' },
  preview: { type: 'boolean' },
  set: { type: 'string', multiple: true },
  format: { type: 'string' },
  units: { type: 'string' },
  target: { type: 'string' },
  out: { type: 'string' },
  'in-place': { type: 'boolean' },
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type OptionName = keyof typeof OPTIONS;
export type CliOptions = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

/** Parses leniently, so that `--at -1,2` works, and then says exactly what is wrong. */
export function parseArguments(args: string[]): { words: string[]; options: CliOptions } {
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      const known = Object.keys(OPTIONS).map((option) => `--${option}`);
      throw new ModelError(`there is no option ${rawName}${suggestion(rawName, known) || '; see lithograph --help'}`);
    }
    const option = OPTIONS[name as OptionName];
    if (option.type !== 'string') continue;
    if (!value || (!inlineValue && value.startsWith('--'))) throw new ModelError(`${rawName} needs a value`);
    if (seen.has(name) && !('multiple' in option)) throw new ModelError(`${rawName} can be given only once`);
    seen.add(name);
  }
  return { words: positionals, options: values as CliOptions };
}

export function oneOf<Choice extends string>(option: string, given: string, choices: readonly Choice[]): Choice {
  const found = choices.find((choice) => choice === given.toLowerCase());
  if (found) return found;
  throw new ModelError(`${option} cannot be ${given}; choose from ${choices.join(', ')}`);
}
