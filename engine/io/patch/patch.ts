// Puts a model's edits back into its script. Each is tried in the few ways that seem likely, and a way is taken only if
// reading the patched script gives that edit.
import { asModelError, ModelError } from '../../base/model/problem.ts';
import { isWire, wiresInto, type Model, type Source } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { check } from '../../graph/lowering/check.ts';
import { Lowering } from '../../graph/lowering/lowering.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';
import { importScript, type Folder } from '../open/script.ts';
import { bytesOfSource } from '../open/source.ts';
import { lineOf, type Imported } from '../python/types.ts';
import { addressOf, changesOf, isSame, withChange, type Change } from './changes.ts';
import { cellsIn, withEdits } from './file.ts';
import { changed, differences, isIn, SCALING } from './meaning.ts';
import { isAbout } from './origins.ts';
import { pythonWriter } from './python.ts';
import { assignmentOf, rewritesFor } from './rewrites.ts';
import { Script, type Rewrite } from './script.ts';
import { isInLoop, replacing, statementsOf, writtenIn } from './statements.ts';

/** An edit that the script cannot be given. */
interface Unplaced {
  node?: string;
  /** Such as `depth` or `mesh.resolution`. */
  address: string;
  reason: string;
  /** To be pasted into the script. */
  python?: string;
}

export interface Patch {
  /** The reading of the patched script. Its model's `source` is the patched file. */
  patched: Imported;
  /** What the edited model's source becomes once that file is saved: it no longer differs by the placed edits. */
  saved: Source;
  /** The addresses of the edits that it has. */
  placed: string[];
  unplaced: Unplaced[];
  /** What else is different, because the script works it out from an edited value and the graph does not. */
  consequences: string[];
}

/** Each is a reading of the whole script. */
const MOST_TRIES = 6;

const unread = ({ skipped }: Imported): Imported['skipped'] => skipped.filter(({ code }) => code !== 'passed-over');

const errorsIn = (model: Model): number =>
  check(new Lowering(model)).problems.filter(({ severity }) => severity === 'error').length;

const usesOf = ({ name }: Change, { nodes }: Model): number =>
  nodes.flatMap(wiresInto).filter(({ from }) => from === name).length;

/** Whether the statement is where the script sets this value, so that whatever follows it there should. */
function isHome({ origins }: Script, { statement }: Rewrite, { name, before }: Change): boolean {
  const isRoot = capabilitiesOf(before).resolution !== undefined || Boolean(before?.settings.unlinked);
  return !statement.isShared && (isAbout(statement, name) || origins.owners.get(statement) === name || isRoot);
}

const listed = (names: readonly string[]): string =>
  new Intl.ListFormat('en-GB').format(names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names);

class Patcher {
  reading: Imported;
  script: Script;
  readonly placed: Change[] = [];
  readonly #read: (bytes: Uint8Array) => Promise<Imported>;
  readonly pythonFor: (name: string) => string | undefined;

  constructor(edited: Model, reading: Imported, read: (bytes: Uint8Array) => Promise<Imported>) {
    this.reading = reading;
    this.script = this.#scriptOf(reading);
    this.#read = read;
    let write: ReturnType<typeof pythonWriter> | undefined;
    this.pythonFor = (name) => (write ??= pythonWriter(edited, this.script.statements))(name);
  }

  #scriptOf({ model }: Imported): Script {
    const source = model.source as Source;
    return new Script(cellsIn(source.name, bytesOfSource(source)), model);
  }

  /** The export's spelling of a formula, which can say more than a change of words can. */
  #asExported({ name, before, after }: Change): Rewrite[] {
    const statement = capabilitiesOf(before).formula && after && assignmentOf(this.script, name);
    const exported = statement && statementsOf([{ code: this.pythonFor(name) ?? '' }]).at(-1);
    if (!statement?.value || !exported?.value) return [];
    return [{ statement, edits: [replacing(statement, statement.value, writtenIn(exported, exported.value))] }];
  }

  *#rewrites(change: Change): Generator<Rewrite> {
    const distinct = new Map(
      rewritesFor(this.script, change).map((rewrite) => [JSON.stringify(rewrite.edits), rewrite]),
    );
    // The last resort is to replace all that a statement assigns.
    yield* [...distinct.values()].filter((_, i) => i < MOST_TRIES || i === distinct.size - 1);
    yield* this.#asExported(change);
  }

  /** Nothing if the reading is what the change should give. Otherwise why not, or an empty text if it is far off. */
  #fault(change: Change, rewrite: Rewrite, next: Imported): string | undefined {
    const expected = changed(this.reading.model, change);
    const others = differences(expected, next.model);
    if (others.length > 0 && !isIn(next.model, change)) return '';
    const place = lineOf({ cell: rewrite.statement.cell, line: rewrite.statement.tokens[0].line });
    const undone =
      others.length > 0 ? this.placed.filter((each) => isIn(expected, each) && !isIn(next.model, each)) : [];
    if (undone.length > 0) return `the script ties it to ${listed(undone.map(addressOf))} (${place})`;
    if (others.length > 0 && !isHome(this.script, rewrite, change))
      return `the script gives the same value to ${listed(others)} (${place})`;
    // A flag may switch on a part of the script that is not read.
    const isFlag = change.before?.settings.type === 'bool';
    const known = new Set(unread(this.reading).map(lineOf));
    const failing =
      unread(next).length > unread(this.reading).length && unread(next).find((each) => !known.has(lineOf(each)));
    if (failing && !isFlag) return `with it, ${lineOf(failing)} could not be read: ${failing.reason}`;
    // The reader makes one node of things that are written alike, and the edit is for them all.
    if (usesOf(change, next.model) < usesOf(change, expected) && others.length > 0 && !change.before?.settings.unlinked)
      return `the script spells it out more than once (${place})`;
    const isFormula = capabilitiesOf(change.after).formula;
    return isFormula && errorsIn(next.model) > errorsIn(expected) ? '' : undefined;
  }

  /** Makes one change, or says why it cannot. */
  async place(change: Change): Promise<string | undefined> {
    const bytes = bytesOfSource(this.reading.model.source as Source);
    let why = '';
    for (const rewrite of isIn(this.reading.model, change) ? [] : this.#rewrites(change)) {
      try {
        const next = await this.#read(withEdits(bytes, rewrite.edits));
        const fault = this.#fault(change, rewrite, next);
        why ||= fault ?? '';
        if (fault !== undefined) continue;
        [this.reading, this.script] = [next, this.#scriptOf(next)];
        return void this.placed.push(change);
      } catch (error) {
        why ||= asModelError(error).message;
      }
    }
    return why || this.#whyNot(change);
  }

  #whyNot({ name, before, after, part }: Change): string {
    if (!before) return 'it is a new node';
    if (!after) return 'it has been deleted or renamed';
    const { model, statements } = this.script;
    const names = new Set(model.nodes.map((node) => node.name));
    const lacked = this.reading.skipped.find(({ file }) => file)?.file;
    if (!names.has(name))
      return lacked ? `the script cannot be read that far without ${lacked}` : 'the script no longer has it';
    const added = wiresInto(after).find(({ from }) => !names.has(from));
    if (added && (!part || isWire(after.inputs[part.key])))
      return `it uses ${added.from}, which the script does not have`;
    const [old, wanted] = [before, after].map((node) => (part?.of === 'inputs' ? node.inputs[part.key] : undefined));
    if (isWire(wanted)) return 'it has been rewired';
    if (isWire(old)) {
      const feeds = upstreamOf(
        model.nodes,
        model.nodes.filter((node) => node.name === old.from),
      );
      const constants = feeds.filter((node) => capabilitiesOf(node).literal).map((node) => node.name);
      return `the script takes it from ${listed(constants) || old.from}`;
    }
    if (before.bypass !== after.bypass) return 'it has been bypassed';
    if (!isSame(before.rows ?? [], after.rows ?? [])) return 'its rows have changed';
    if (statements.some((each) => isAbout(each, name) && isInLoop(each))) return 'a loop works it out';
    const [module] =
      Object.entries(model.source?.files ?? {}).find(
        ([path, code]) => path.endsWith('.py') && statementsOf([{ code }]).some((each) => isAbout(each, name)),
      ) ?? [];
    if (module) return `it is set in ${module}, and only the script itself is changed`;
    return capabilitiesOf(after).formula
      ? 'no one statement can be rewritten to give this formula'
      : 'the script does not spell it out, but works it out or leaves it to a default, a library or another file';
  }
}

/**
 * The model's script with as many of its edits as can be put there. `folder` has the files that the script loads, and
 * `reading` is the script's as it stands, if that has just been made.
 */
export async function patchScript(edited: Model, folder: Folder, reading?: Imported): Promise<Patch> {
  const { source } = edited;
  if (!source) throw new ModelError('this model was not read from a script');
  const read = async (bytes: Uint8Array): Promise<Imported> => {
    // A worker has to show between readings that it is alive.
    await new Promise((resume) => setTimeout(resume));
    return importScript(source.name, bytes, folder);
  };
  const first = reading ?? (await read(bytesOfSource(source)));
  const patcher = new Patcher(edited, first, read);

  // What is to be pasted is listed in an order that runs.
  const byName = new Map(edited.nodes.map((node) => [node.name, node]));
  const order = dependenciesFirst(edited.nodes, (node) =>
    wiresInto(node).flatMap(({ from }) => byName.get(from) ?? []),
  );
  const rank = new Map(order.map(({ name }, i) => [name, i]));
  const changes = changesOf(edited).toSorted(
    (a, b) => (rank.get(a.name) ?? rank.size) - (rank.get(b.name) ?? rank.size),
  );
  const refusals = new Map<Change, string | undefined>();
  for (const change of changes) refusals.set(change, await patcher.place(change));

  // An edit may have been there already, or have come with a later one.
  const { model } = patcher.reading;
  const placed = changes.filter((change) => !refusals.get(change) || isIn(model, change));
  const unplaced = changes
    .filter((change) => !placed.includes(change))
    .map((change, i, all): Unplaced => ({
      node: change.after?.name,
      address: addressOf(change),
      reason: refusals.get(change) as string,
      python: all[i + 1]?.name === change.name ? undefined : patcher.pythonFor(change.name),
    }));
  if (!isSame(edited.scaling, source.scaling))
    unplaced.push({ address: SCALING, reason: 'change the quantities that the script makes its scales from' });
  const { text, isBase64 } = model.source as Source;
  return {
    patched: patcher.reading,
    saved: { ...source, text, isBase64, nodes: placed.reduce(withChange, source.nodes) },
    placed: placed.map(addressOf),
    unplaced,
    consequences: differences(placed.reduce(changed, first.model), model),
  };
}
