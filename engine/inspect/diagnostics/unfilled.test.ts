import { expect, test } from 'vitest';
import { Lowering } from '../../graph/lowering/lowering.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { unfilledVariable } from './unfilled.ts';

const lowering = new Lowering(
  buildModel({
    mesh: { type: 'mesh' },
    height: formula('y'),
    still: formula('(0, 0)'),
    temperature: { type: 'meshVariable', inputs: { value: wire('height') } },
    pressure: { type: 'meshVariable' },
    velocity: { type: 'meshVariable', inputs: { value: wire('still') } },
    stress: formula('p + T*v[0]', { p: wire('pressure'), T: wire('temperature'), v: wire('velocity') }),
  }),
);

test.each([
  ['stress', 'velocity'],
  ['pressure', 'pressure'],
  ['temperature', undefined],
])('%s waits for a solver to fill %s', (name, wanted) => expect(unfilledVariable(lowering, name)).toBe(wanted));
