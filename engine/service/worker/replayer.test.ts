import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Runtime } from '../../compute/runtime/runtime.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { modelMessage } from './protocol.ts';
import { Replayer } from './replayer.ts';
import { Pending, Sessions } from './sessions.ts';

const OUTPUT = 'conformance/cases/results/output';
const modelAt = (resolution) =>
  buildModel({
    mesh: { type: 'mesh', inputs: { resolution } },
    velocity: { type: 'meshVariable', inputs: { value: '(0, 0)' } },
    square: formula('dot(v, v)', { v: wire('velocity') }),
    energy: { type: 'integral', inputs: { value: wire('square') } },
    plot: { type: 'history', inputs: { 'value.r1': wire('energy') } },
  });
const MODEL = modelAt('(6, 6)');
/** What Underworld gives for steps 0 and 2. */
const ENERGIES = [0.0740241, 0.10993172].map((value) => expect.closeTo(value, 7));

/** The frame of a step, once the History has been read. */
async function frameAt(step, pattern = /./) {
  const contents = new Map(
    readdirSync(OUTPUT)
      .filter((name) => pattern.test(name))
      .map((name) => [name, readFileSync(join(OUTPUT, name))]),
  );
  const files = [...contents].map(([path, { length }]) => ({ path, size: length, modified: 0 }));
  const read = ({ path }, start, end) => contents.get(path).subarray(start, end);
  const last: any = {};
  const port = { post: (message) => (last[message.type] = message[message.type]), defer: setImmediate };
  const replayer = new Replayer(port, async () => ({ name: 'output', files, read }));
  onTestFinished(() => replayer.receive({ type: 'pace', pace: 'stopped' }));
  replayer.receive(modelMessage(MODEL, 0));
  replayer.receive({ type: 'folder', folder: { name: 'output', files: [] } });
  await vi.waitUntil(() => last.status?.steps && !last.status.doing, 30_000);
  replayer.receive({ type: 'seek', step });
  return vi.waitUntil(() => last.frame, 30_000);
}

test('a step between two gives the one before, with the History of all', async () => {
  const { step, histories } = await frameAt(7);
  expect(step).toMatchObject({ number: 2, time: 0.08, problems: [] });
  expect(Object.values(histories)).toMatchObject([
    { steps: [0, 2, 10], times: [0, 0.08, expect.closeTo(0.4)], values: [...ENERGIES, expect.any(Number)] },
  ]);
});

test('with no times, the History is against the step, and a step that lacks its file is a gap', async () => {
  const { step, histories } = await frameAt(10, /mesh|swarm|velocity.0000/);
  expect(step).toMatchObject({ time: NaN, problems: [{ node: 'velocity', code: 'missing-file' }] });
  expect(Object.values(histories)).toEqual([
    { isByStep: true, steps: [0, 2, 10], times: [0, 2, 10], values: [...ENERGIES, NaN] },
  ]);
});

test('a frame is not shown on a model that its arrays do not suit', async () => {
  const frame = await frameAt(2);
  function velocityIn(model) {
    const sessions = new Sessions(model, { hasResults: true }, new Runtime());
    sessions.show(frame);
    const { session } = sessions.basisFor('shown');
    return session.runtime.run(session.evaluate('velocity', session.place('mesh'))).values;
  }
  expect(velocityIn(MODEL)).toEqual(frame.step.arrays.velocity.values);
  expect(() => velocityIn(modelAt('(8, 8)'))).toThrow(Pending);
});
