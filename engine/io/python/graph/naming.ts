// Names for the nodes that no Python name holds.
import { toName, unusedName } from '../../../base/model/names.ts';
import { capabilitiesOf, definitionOf, isVariable } from '../../../graph/nodes/catalogue.ts';
import { isPosition, isSym, type Sym } from '../core/terms.ts';
import type { Partition } from './partition.ts';
import type { Root } from './roots.ts';

const LONGEST_NAME = 40;

/** What a node is to the one that uses it, as the end of a name. */
function roleOf(user: Sym, socket: string, input: Sym): string {
  const [base, row] = socket.split('.');
  if (user.type === input.type && (isVariable(user) || user.kind === 'deformed')) return 'before';

  // A layer under another is named after what it draws.
  if (base === 'over' && definitionOf(input.type)?.family === 'Figure') return input.type;
  return ({ when: 'if', over: 'on', a: 'part', b: 'part' }[base] ?? base) + (row?.slice(1) ?? '');
}

/** A name for a node that no Python name holds: the one that it once had, or one from what it is for. */
function wantedName(call: Sym, purpose: string | undefined, taken: ReadonlySet<string>): string {
  const { type, hint = call.usualName } = call;
  if (hint && !taken.has(hint)) return hint;
  if (hint && call.kind === 'source' && !call.inputs.mesh) return `${hint}_regular`;
  if (!hint && isPosition(call)) return 'position';
  if (!hint && capabilitiesOf(call).integrates) return type;
  return purpose && purpose.length < LONGEST_NAME ? purpose : (hint ?? type);
}

export function nameNodes(roots: readonly Root[], calls: readonly Sym[], parts: Partition): Map<Sym, string> {
  const { nodes, formulae } = parts;
  const names = new Map<Sym, string>();
  const taken = new Set(roots.flatMap(({ name }) => name ?? []));
  for (const { term, name } of roots) if (name && !names.has(term)) names.set(term, name);
  const purposes = new Map<Sym, string>();
  const counts = new Map<string, number>();
  for (const call of calls.toReversed()) {
    if (nodes.has(call) && !names.has(call)) {
      const wanted = toName(wantedName(call, purposes.get(call), taken));
      // Counting on from the last keeps a thousand namesakes linear.
      const count = (counts.get(wanted) ?? 0) + 1;
      const name = unusedName(taken.has(wanted) ? `${wanted}_${Math.max(2, count)}` : wanted, taken);
      counts.set(wanted, count);
      names.set(call, name);
      taken.add(name);
    }
    const owner = (names.get(call) ?? purposes.get(call))?.replace(
      /(_value|_points|_surface|_arrows|_contours|_meshLines)?(_part)?(_\d+)?$/,
      '',
    );
    for (const [socket, input] of Object.entries(call.inputs)) {
      const role = isSym(input) && (formulae.has(call) || !nodes.has(call) ? 'part' : roleOf(call, socket, input));
      if (owner && isSym(input)) purposes.set(input, `${owner}_${role}`.replace('_before_before', '_before'));
    }
  }
  return names;
}
