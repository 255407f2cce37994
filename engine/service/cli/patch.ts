import { ModelError } from '../../base/model/problem.ts';
import { isLiteral, type Input, type Model, type Source } from '../../base/model/types.ts';
import { isScriptName, suffixOf } from '../../io/formats/naming.ts';
import { folderOnDisk, readBytes } from '../../io/open/disk.ts';
import { bytesOfSource } from '../../io/open/source.ts';
import { changesOf, addressOf, partOf } from '../../io/patch/changes.ts';
import { unifiedDiff } from '../../io/patch/diff.ts';
import { hasDimension, quantitiesIn } from '../../io/patch/numbers.ts';
import { patchScript } from '../../io/patch/patch.ts';
import { openModel, withAssignments } from './inputs.ts';
import type { CliOptions } from './options.ts';
import { print, say, STATUS, type Terminal } from './terminal.ts';
import { refuseToOverwrite, rewrite, writeWhole } from './write-file.ts';

/** Elsewhere a bare number is a scaled one, but beside a script's own unit it is more likely a slip. */
function refuseBareNumbers(model: Model): void {
  for (const change of changesOf(model)) {
    const [before, after] = [change.before, change.after].map((node) => partOf(node, change) as Input | undefined);
    const [old, wanted] = [before, after].map((input) => (isLiteral(input) ? quantitiesIn(input) : []));
    const unit = old.find(hasDimension)?.unit;
    if (unit && wanted.some((number) => !number.unit && number.value !== 0))
      throw new ModelError(`${addressOf(change)} is ${before} in the script, so give a unit: "${after} ${unit}"`);
  }
}

export async function patch([path]: string[], options: CliOptions, terminal: Terminal): Promise<number> {
  const { set, out, 'in-place': isInPlace } = options;
  if (!isScriptName(path)) throw new ModelError(`${path} is not a script or a notebook: it must end in .py or .ipynb`);
  if (!set) throw new ModelError('patch needs --set NAME=VALUE; see lithograph patch --help');
  if (out && isInPlace) throw new ModelError('give only one of --out and --in-place');
  if (out && suffixOf(out) !== suffixOf(path) && (isScriptName(out) || suffixOf(out) === 'json'))
    throw new ModelError(`${out} must end in .${suffixOf(path)}, as ${path} does`);
  if (out) refuseToOverwrite(out, [path]);

  const reading = await openModel(path, {}, terminal);
  const model = withAssignments(reading.model, set);
  refuseBareNumbers(model);
  const { patched, unplaced, consequences } = await patchScript(model, folderOnDisk(path), reading);
  if (unplaced.length > 0) {
    for (const { address, reason } of unplaced) say(terminal, `${address} cannot be changed in ${path}: ${reason}`);
    say(terminal, 'Nothing was written.');
    return STATUS.modelError;
  }

  const [before, after] = [model.source, patched.model.source] as Source[];
  const isChanged = before.text !== after.text;
  if (isInPlace && Buffer.compare(readBytes(path), bytesOfSource(before)) !== 0)
    throw new ModelError(`${path} has changed since it was read, so nothing was written`);
  if (out) await writeWhole(out, [bytesOfSource(after)]);
  if (isInPlace && isChanged) await rewrite(path, bytesOfSource(after));
  if (!out && !isInPlace) await print(terminal, [unifiedDiff(path, before, after)]);
  if (!isChanged) say(terminal, `${path} has those values already.`);
  if (consequences.length > 0) say(terminal, `In the script, that also changes ${consequences.join(', ')}.`);
  return STATUS.fine;
}
