// Scripts spell some things again at each use, such as a wall. One node serves them all.
import { isSym, type Operand, type Sym } from '../core/terms.ts';
import type { Root } from './roots.ts';
import { callsOf } from './simplify.ts';

const IS_ITS_INPUTS = /^(wall|combineSets|invertSet|gradient|vector)$/;

/** A typed number belongs to the place where it was typed, so only what is wired throughout has twins. */
const canHaveTwins = ({ type, inputs }: Sym): boolean => IS_ITS_INPUTS.test(type) && Object.values(inputs).every(isSym);

/** Wires the users of an unnamed call to one that is just like it, and has a name if any does. */
export function mergeTwins(roots: readonly Root[]): void {
  const calls = callsOf(roots);
  const named = new Set(roots.map(({ term }) => term));
  const numbers = new Map<Operand, number>();
  const families = new Map<string, number>();
  const chosen: Sym[] = [];
  for (const call of calls) {
    const inputs = Object.entries(call.inputs).map(([socket, input]) => [socket, numbers.get(input)]);
    const key = canHaveTwins(call) && JSON.stringify([call.type, call.settings, inputs]);
    const number = (key ? families.get(key) : undefined) ?? chosen.push(call) - 1;
    if (key) families.set(key, number);
    numbers.set(call, number);
    if (named.has(call) && !named.has(chosen[number])) chosen[number] = call;
  }
  for (const { inputs } of calls)
    for (const [socket, input] of Object.entries(inputs))
      if (isSym(input) && !named.has(input)) inputs[socket] = chosen[numbers.get(input) as number];
}
