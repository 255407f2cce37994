import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { serialiseModelInPieces } from '../../base/model/file.ts';
import { ModelError } from '../../base/model/problem.ts';
import { isScriptName, stemOf, suffixOf } from '../../io/formats/naming.ts';
import { leftOutOfExport } from '../../io/open/source.ts';
import { openModel, sayIfSkipped } from './inputs.ts';
import { oneOf, type CliOptions } from './options.ts';
import { say, STATUS, type Terminal } from './terminal.ts';
import { refuseToOverwrite, writeWhole } from './write-file.ts';

/** The arrays beside `out` that some other script there names. An export must not overwrite those. */
function arraysOfOthers(out: string): string[] {
  const folder = dirname(out);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const names = readdirSync(folder);
  const arrays = names.filter((name) => suffixOf(name) === 'npy');
  if (arrays.length === 0) return [];
  const texts = names
    .filter((name) => isScriptName(name) && name !== basename(out))
    .map((name) => {
      try {
        return readFileSync(join(folder, name), 'utf8').normalize();
      } catch {
        return '';
      }
    });
  const isNamedIn = (text: string, name: string): boolean =>
    ['"', "'", '/'].some((before) => text.includes(before + name));
  return arrays.map((name) => name.normalize()).filter((name) => texts.some((text) => isNamedIn(text, name)));
}

export async function convert([path, out]: string[], options: CliOptions, terminal: Terminal): Promise<number> {
  const suffix = suffixOf(out);
  if (!['json', 'py', 'ipynb'].includes(suffix)) throw new ModelError(`${out} must end in .json, .py or .ipynb`);
  if (suffix === 'json' && options.target) throw new ModelError('--target is for a .py or .ipynb file');
  // A saved model loses nothing by being saved again. A script loses its solvers and its comments.
  if (suffix !== 'json') refuseToOverwrite(out, [path]);
  const { model, skipped } = await openModel(path, options, terminal);
  sayIfSkipped(terminal, path, skipped);

  if (suffix === 'json') {
    await writeWhole(out, serialiseModelInPieces(model));
    return STATUS.fine;
  }
  const { source } = model;
  if (source && !isScriptName(path) && basename(out) === source.name && existsSync(out))
    throw new ModelError(
      `${out} has the name of the script that ${path} came from, and would be lost: write to another file`,
    );
  const { TARGETS, writeNotebook, writeScript } = await import('../../io/export/index.ts');
  const targets = Object.keys(TARGETS) as (keyof typeof TARGETS)[];
  const { text, files, leftOut, cautions } = (suffix === 'py' ? writeScript : writeNotebook)(model, {
    target: oneOf('--target', options.target ?? targets[0], targets),
    stem: stemOf(out),
    takenFiles: arraysOfOthers(out),
  });
  for (const { name, bytes } of files) {
    await writeWhole(join(dirname(out), name), [bytes]);
    say(terminal, `Wrote ${name} beside ${out}, which loads it.`);
  }
  await writeWhole(out, [text]);
  if (source) say(terminal, `${out}: ${leftOutOfExport(source)} lithograph patch changes values in place.`);
  for (const { nodes, message } of cautions) say(terminal, `${nodes.join(', ')}: ${message}`);
  for (const { node, reason } of leftOut) say(terminal, `${node} is left out of ${out}: ${reason}`);
  return leftOut.length > 0 ? STATUS.modelError : STATUS.fine;
}
