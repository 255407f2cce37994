import { rgb } from 'd3-color';
import { expect, test } from 'vitest';
import { COLOUR_MAPS, SCIENTIFIC_MAPS } from '../../graph/declaration/figure.ts';
import { INVALID_COLOURS } from './data-range.ts';
import { apartFrom, rampOf, shadesOf } from './palette.ts';
import { COLOUR_TABLES } from './scientific-maps.ts';

const paletteOf = (map) => ({ map, colours: [], reverse: false, tables: COLOUR_TABLES });

test('the Scientific colour maps have all their shades, and the published ends', () => {
  expect(SCIENTIFIC_MAPS.filter((map) => !/^[\da-f]{1536}$/.test(COLOUR_TABLES[map]))).toEqual([]);
  expect([0, 1].map(rampOf(paletteOf('batlow')))).toEqual(['#011959', '#faccfa']);
  expect([0, 1].map(rampOf({ ...paletteOf('vik'), reverse: true }))).toEqual(['#590008', '#001261']);
});

test.each(COLOUR_MAPS)('no colour of an invalid point is on the bar of %s, or is that of another kind', (map) => {
  const ramp = rampOf(paletteOf(map));
  const bar = Array.from({ length: 256 }, (_, i) => rgb(ramp((i + 0.5) / 256)));
  const invalid = Object.values(apartFrom(shadesOf(paletteOf(map)), INVALID_COLOURS)).map((colour) => rgb(colour));
  for (const own of invalid) {
    const others = [...bar, ...invalid.filter((other) => other !== own)];
    expect(Math.min(...others.map(({ r, g, b }) => Math.hypot(r - own.r, g - own.g, b - own.b)))).toBeGreaterThan(47);
  }
});
