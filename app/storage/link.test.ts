import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel, wire } from '../../engine/base/model/build.ts';
import { storeData } from '../../engine/base/model/data.ts';
import { serialiseModel } from '../../engine/base/model/file.ts';
import { ModelError } from '../../engine/base/model/problem.ts';
import { packModel, unpackModel } from './link.ts';

function modelWith(values: Float64Array, title = 'Slab → 660 km') {
  const data = {};
  const vertices = storeData(data, { source: 'slab.csv', columns: 2, values });
  const nodes = {
    slab: { type: 'polygon', settings: { vertices }, note: title },
    η: { type: 'formula', inputs: { a: wire('slab') }, settings: { text: '1e21 if a else 1e19' } },
  };
  return buildModel(nodes, { title, data });
}

const model = modelWith(Float64Array.of(0, 0, 1, 0.1, 0.5, -0));
const packed = await packModel(model);

const outcomeOf = (link: string) => unpackModel(link).catch((error: unknown) => error);

test('a link gives the model back, whatever its text', async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: 'grapheme', minLength: 1, maxLength: 2000 }), async (title) => {
      const sent = modelWith(Float64Array.of(1e-15, NaN), title);
      const link = await packModel(sent);
      expect(link).toMatch(/^[\w-]+$/);
      expect(await unpackModel(link)).toEqual(sent);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('a link of the first release still opens', async () => {
  const { title, nodes } = await unpackModel(
    'eJwVyTEKwzAMBdCrhD97SJcMmnuLkkE0TmNqS8ZWAsH47sHbg9ewa0lsIMRgh_4K5wMOly81qIBeDhYsehDePts40c1X0KdBOI3Y4GB3HvyqVGMxOATJp1VQw8XxHLks8_RP6H3tD2_AJ2g',
  );
  expect([title, nodes[0].inputs.value]).toEqual(['Depth', '660 km']);
});

test('a link survives being wrapped and punctuated', async () => {
  expect(await unpackModel(`${packed.slice(0, 70)}%0D%0A%20${packed.slice(70)}).`)).toEqual(model);
});

test('a link that is cut or altered gives the same model or a clear error', async () => {
  const place = fc.nat(packed.length - 1);
  const altered = fc.oneof(
    place.map((end) => packed.slice(0, end)),
    fc
      .tuple(place, fc.nat(3), fc.string({ maxLength: 4 }))
      .map(([at, lost, put]) => packed.slice(0, at) + put + packed.slice(at + lost)),
    fc.string({ unit: 'binary' }),
  );
  await fc.assert(
    fc.asyncProperty(altered, async (link) => {
      const outcome = await outcomeOf(link);
      expect(outcome instanceof ModelError ? outcome.message : outcome).toBeOneOf([
        model,
        expect.stringMatching(/link is damaged/),
      ]);
    }),
    { seed: 2, numRuns: 400 },
  );
});

test('a sound link to an altered file gives a model or a clear error', async () => {
  const text = serialiseModel(model);
  await fc.assert(
    fc.asyncProperty(fc.nat(text.length), fc.nat(8), fc.string({ maxLength: 3 }), async (at, lost, put) => {
      const link = deflateSync(text.slice(0, at) + put + text.slice(at + lost)).toString('base64url');
      expect(await outcomeOf(link)).toSatisfy((outcome) => outcome instanceof ModelError || outcome.nodes.length > 0);
    }),
    { seed: 3, numRuns: 400 },
  );
});

test('a link that inflates too far is refused before its end is read', async () => {
  const bomb = deflateSync(Buffer.alloc(64_000_000));
  // With its end missing, reading it all would report damage instead.
  await expect(unpackModel(bomb.subarray(0, -100).toString('base64url'))).rejects.toThrow('limit of 32 MB');
});

test('a model too large for an address is refused', async () => {
  const noise = Float64Array.from({ length: 300_000 }, (_, i) => Math.sin(i));
  await expect(packModel(modelWith(noise))).rejects.toThrow('too large for a link');
  await expect(packModel(modelWith(new Float64Array(5_000_000)))).rejects.toThrow('too large for a link');
});
