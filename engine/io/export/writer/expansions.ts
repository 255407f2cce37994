// A node that is made of others, such as a Formula or a geoscience node, is written as those.
import { isCall, isWire, type Term } from '../../../base/model/types.ts';
import { settingsOf } from '../../../graph/declaration/settings.ts';
import type { Instance, Scope } from '../../../graph/lowering/instance.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import type { Writer } from './writer.ts';

/** The step of an expansion that a term comes from, if that has one output. A legend adds nothing in a script. */
export function giverOf(writer: Writer, term: Term | undefined, scope: Scope): Instance | undefined {
  const call = isCall(term) ? term : isWire(term) ? scope.nodes.get(term.from) : undefined;
  if (call && capabilitiesOf(call).labels) return giverOf(writer, call.inputs?.value, scope);
  const instance = call && writer.instanceOf(call, scope);
  return instance?.outputs.length === 1 ? instance : undefined;
}

/** The numbers in the sockets of a Formula or of a physical law read better under names than in its text. */
function nameCoefficients(writer: Writer, instance: Instance): void {
  for (const socket of instance.inputs.keys()) {
    if (!instance.literals.has(socket)) continue;
    const code = writer.socket(instance, socket);
    const isIdleDefault = code.text === '0.0' && instance.call.inputs?.[socket] === undefined;
    if (!isIdleDefault) writer.bind(instance, socket, writer.local(instance, socketWord(instance, socket), code));
  }
}

/** Writes the steps of an expansion. One that gives an output takes that output's name, so that it is not named twice. */
export function writeSteps(writer: Writer, instance: Instance, scope: Scope, terms: Record<string, Term>): void {
  const name = writer.names.get(instance);
  for (const [output, term] of Object.entries(terms)) {
    const giver = giverOf(writer, term, scope);
    if (!name || !giver || writer.names.get(giver)) continue;
    writer.names.set(giver, output === instance.outputs[0].name ? name : writer.newName(instance, output));
  }
  const isLaw = scope.isQuiet || instance.definition?.formula;
  if (name && isLaw && !instance.scope.isQuiet) nameCoefficients(writer, instance);
  writer.writeAll(Object.values(terms), scope);
}

/** A socket's part in a Python name: `thickness_2` for that of the second row. */
export function socketWord({ call, inputs }: Instance, socket: string): string {
  const row = inputs.get(socket)?.row;
  return row ? socket.replace(`.${row}`, `_${(call.rows ?? []).indexOf(row) + 1}`) : socket;
}

/** What a node is, such as "Dislocation creep: wet olivine", where its formulae alone would not say. */
export function captionOf({ target }: Writer, { call, definition }: Instance): string {
  if (!definition?.expand || target.spellings[call.type] || !definition.equation) return '';
  const settings = settingsOf(definition.settings, call);
  const shown = Object.entries(definition.settings ?? {}).filter(([, { kind, onNode }]) => onNode && kind === 'choice');
  return [definition.title, ...shown.map(([name]) => settings[name])].join(': ');
}
