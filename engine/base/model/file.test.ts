import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildModel, problemsOf, valuesOf } from '../../testing.ts';
import { storeData } from './data.ts';
import { parseModel, serialiseModel, serialiseModelInPieces } from './file.ts';
import { FORMAT_VERSION } from './saved/migrations.ts';
import { unknownFieldsNotice } from './saved/schema.ts';

const kept = (version: number) => readFileSync(`engine/base/model/saved/fixtures/version-${version}.json`, 'utf8');
const CURRENT = kept(FORMAT_VERSION);

function changed(change: (saved: any) => void) {
  const saved = JSON.parse(CURRENT);
  change(saved);
  return JSON.stringify(saved);
}

function withData(numbers: ArrayLike<number>) {
  const data = {};
  const table = storeData(data, { source: 'a "file".h5', columns: 1, values: Float64Array.from(numbers) });
  return buildModel({ saved: { type: 'data', settings: { table } } }, { data });
}

describe('a saved model', () => {
  it.each(Array.from({ length: FORMAT_VERSION }, (_, i) => i + 1))(
    'of version %i gives the numbers that it gave',
    (version) => {
      expect(valuesOf(parseModel(kept(version)), 'both', [[1.5, 0.5]])).toEqual([[3, 4]]);
    },
  );

  it('is written the same whatever the order of its keys', () => {
    const reversed = JSON.stringify(JSON.parse(CURRENT), (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).toReversed()) : value,
    );
    expect(serialiseModel(parseModel(reversed))).toBe(CURRENT);
  });

  it('changes by one line for one edit', () => {
    const lines = serialiseModel(parseModel(changed((saved) => (saved.nodes[0].position = { x: 5.2, y: 7 })))).split(
      '\n',
    );
    expect(lines.filter((line, i) => line !== CURRENT.split('\n')[i])).toEqual([
      '      "position": { "x": 5, "y": 7 },',
    ]);
  });

  it('keeps every bit of its data', () => {
    const numbers = [fc.double(), fc.float(), fc.integer(), fc.integer({ min: -128, max: 127 })];
    fc.assert(
      fc.property(fc.oneof(...numbers.map((number) => fc.array(number))), (values) => {
        const { data } = parseModel(serialiseModel(withData(values)));
        expect([...Object.values(data)[0].values]).toEqual(values);
      }),
      { seed: 1 },
    );
  });

  it('is read from pieces cut anywhere, with any line end, or laid out by another program', () => {
    const model = withData(Array.from({ length: 2000 }, (_, i) => Math.sin(i)));
    const text = [...serialiseModelInPieces(model)].join('');
    for (const form of [text.match(/.{1,1000}/gs)!, text.replaceAll('\n', '\r\n'), JSON.stringify(JSON.parse(text))]) {
      expect(parseModel(form)).toEqual(model);
    }
  });

  it('drops data that no node uses', () =>
    expect(serialiseModel({ ...withData([1]), nodes: [] })).not.toContain('data'));

  it('gives altered data a key of their own, so that no cached result is taken for theirs', () => {
    const model = parseModel(changed((saved) => (Object.values<any>(saved.data)[0].values = ['AAAAAAAA'])));
    expect(Object.keys(model.data)).not.toEqual(Object.keys(parseModel(CURRENT).data));
    expect(valuesOf(model, 'field', [[1.5, 0.5]])).toEqual([[0]]);
  });

  it('keeps and explains nodes and fields that it does not know', () => {
    const later = changed((saved) => {
      saved.solver = { tolerance: 1e-6 };
      saved.nodes[0].colour = 'red';
      saved.nodes[1] = { ...saved.nodes[1], type: 'raster', settings: { layers: [saved.nodes[1].settings.table] } };
    });
    const model = parseModel(later);
    expect(JSON.parse(serialiseModel(model))).toEqual(JSON.parse(later));
    expect(unknownFieldsNotice(model)).toContain('"solver", "colour"');
    expect(unknownFieldsNotice(parseModel(CURRENT))).toBeUndefined();
    expect(problemsOf(model)[0].message).toContain('no node of the type "raster"');
  });

  it.each([
    ['saved by a newer Lithograph', changed((saved) => saved.version++)],
    ['two nodes are named mesh', changed((saved) => (saved.nodes[1].name = 'mesh'))],
    ['two rows of both are named r1', changed((saved) => saved.nodes.at(-1).rows.push('r1'))],
    ['name cannot be "a b"', changed((saved) => (saved.nodes[1].name = 'a b'))],
    ['nodes[mesh].type is missing', changed((saved) => delete saved.nodes[0].type)],
    ['nodes[mesh].inputs.max must be a value', changed((saved) => (saved.nodes[0].inputs.max = [1, 2]))],
    ['field.h5 do not fill 7 rows', changed((saved) => Object.values<any>(saved.data)[0].rows++)],
    ['field.h5 are not base64', changed((saved) => (Object.values<any>(saved.data)[0].values = ['?']))],
    ['the limit is', changed((saved) => (Object.values<any>(saved.data)[0].rows = 1e12))],
    ['nested too deeply', `${'['.repeat(50_000)}${']'.repeat(50_000)}`],
    ['cut short', CURRENT.slice(0, 500)],
    ['line 3 starts a merge conflict', CURRENT.replace('  "version"', '<<<<<<< HEAD\n$&')],
    ['JSON, but not a saved model', '{ "cells": [] }'],
  ])('is refused with "%s"', (message, text) => expect(() => parseModel(text)).toThrow(message));
});
