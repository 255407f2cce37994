import { existsSync } from 'node:fs';
import { version } from '../../../package.json';
import { ModelError } from '../../base/model/problem.ts';
import { suggestion } from '../../base/util/suggest.ts';
import { suffixOf } from '../../io/formats/naming.ts';
import { HELP } from './help.ts';
import { parseArguments, type OptionName, type CliOptions } from './options.ts';
import { print, say, STATUS, type Terminal } from './terminal.ts';

type Action = (files: string[], options: CliOptions, terminal: Terminal) => Promise<number>;

interface Command {
  /** What must follow its name. One in brackets may be left out. */
  files: string[];
  options: OptionName[];
  load(): Promise<Action>;
}

const EVALUATING: OptionName[] = ['node', 'at', 'points', 'columns', 'decimal', 'on', 'set', 'format'];

const COMMANDS: Record<keyof typeof HELP, Command> = {
  serve: {
    files: ['[MODEL]'],
    options: ['port', 'no-open', 'set', 'results'],
    load: async () => (await import('./serve.ts')).serve,
  },
  eval: {
    files: ['MODEL'],
    options: [...EVALUATING, 'step', 'results', 'units', 'out'],
    load: async () => (await import('./eval.ts')).evaluate,
  },
  check: {
    files: ['MODEL'],
    options: ['set', 'step', 'format'],
    load: async () => (await import('./check.ts')).checkModel,
  },
  run: {
    files: ['MODEL'],
    options: ['steps', 'until', 'node', 'preview', 'set', 'format', 'out', 'every'],
    load: async () => (await import('./simulate.ts')).simulate,
  },
  convert: {
    files: ['MODEL', 'OUT'],
    options: ['set', 'target'],
    load: async () => (await import('./convert.ts')).convert,
  },
  patch: {
    files: ['SCRIPT'],
    options: ['set', 'out', 'in-place'],
    load: async () => (await import('./patch.ts')).patch,
  },
  time: { files: ['MODEL'], options: EVALUATING, load: async () => (await import('./time.ts')).time },
};

const isCommand = (word: string | undefined): word is keyof typeof COMMANDS => Object.hasOwn(COMMANDS, word ?? '');

async function dispatch(args: string[], terminal: Terminal): Promise<number> {
  const { words, options } = parseArguments(args);
  const wantsHelp = options.help || words[0] === 'help';
  const [first, ...rest] = words.slice(Number(words[0] === 'help'));
  const name = isCommand(first) ? first : 'serve';
  if (wantsHelp || options.version) {
    await print(terminal, [wantsHelp ? HELP[name] : `${version}\n`]);
    return STATUS.fine;
  }
  if (first !== undefined && !isCommand(first) && !suffixOf(first) && !existsSync(first)) {
    throw new ModelError(`there is no command ${first}${suggestion(first, Object.keys(COMMANDS))}`);
  }

  const command = COMMANDS[name];
  const files = isCommand(first) ? rest : words;
  const advice = `see lithograph ${name === 'serve' ? '' : `${name} `}--help`;
  const stray = Object.keys(options).find((option) => !command.options.includes(option as OptionName));
  if (stray) throw new ModelError(`--${stray} does not go with ${isCommand(first) ? name : 'the editor'}; ${advice}`);
  // Several names may follow one --node.
  if (options.node && files.length > 1) options.node.push(...files.splice(1));
  if (files.length > command.files.length) throw new ModelError(`${files.at(-1)} is one word too many; ${advice}`);
  const missing = command.files.slice(files.length).filter((file) => !file.startsWith('['));
  if (missing.length > 0) throw new ModelError(`${name} needs ${missing.join(' and ')}; ${advice}`);
  return (await command.load())(files, options, terminal);
}

/** Runs the command line, and gives its exit status. Errors in a model are reported by each command. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    const isExpected = error instanceof ModelError;
    say(
      terminal,
      `lithograph: ${isExpected ? error.message : `something went wrong, through no fault of the model: ${String(error)}`}`,
    );
    return isExpected ? STATUS.wrongCall : STATUS.modelError;
  }
}
