import { expect, test } from 'vitest';
import { CATALOGUE } from './catalogue.ts';
import { nodeReference } from './reference.ts';

test('the reference page is up to date', async () => {
  await expect(nodeReference()).toMatchFileSnapshot('../../../docs/nodes.md');
});

test('no two nodes share a type', () => {
  expect(new Set(CATALOGUE.map(({ type }) => type)).size).toBe(CATALOGUE.length);
});
