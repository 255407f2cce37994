import { AXES } from '../../base/model/names.ts';
import { DIMENSIONLESS, quantityName, shownAlike } from '../../base/units/dimension.ts';
import { groupedBy } from '../../base/util/lists.ts';
import { lerp } from '../../base/util/numbers.ts';
import { inSlices, type Task } from '../../compute/runtime/resource.ts';
import type { Histogram, History, Profile, Range, Series } from '../../graph/declaration/figure.ts';
import { alongLine, endsOf, valueAt, sampleCached, type SampledField } from '../../graph/nodes/figures/sampling.ts';
import { titlesOf } from '../../graph/nodes/figures/settings.ts';
import { fractionIn, axisRangeOf, isAutomatic, valueIn, widened } from './axis-range.ts';
import { blankOf } from './blank.ts';
import { isCategorical, legendEntries } from './colour-scale.ts';
import { dataRangeOf, jointDataRange } from './data-range.ts';
import { DISTINCT_COLOURS } from './palette.ts';
import type {
  AxisRange,
  Blank,
  Curve,
  HistogramPicture,
  HistoryPicture,
  InvalidPoints,
  LineChart,
  ProfilePicture,
} from './picture.ts';
import { emptySeries, type Histories } from './time-series.ts';

/** A chart shows one value well enough, as a line or a bar, if its scale has a place for it. */
function* blankChart(
  fields: readonly SampledField[],
  series: Pick<Series, 'fn'>,
  isLog: boolean,
): Task<Blank | undefined> {
  const blank = yield* blankOf(fields, series, isLog);
  return blank?.kind === 'uniform' && !(isLog && blank.values[0] <= 0) ? undefined : blank;
}

/** What measures the way along a profile: depth, the one coordinate that changes, or else distance. */
function alongOf(profile: Profile): ProfilePicture['along'] {
  const { mesh, samples, downwards, up, surface } = profile;
  const [from, to] = endsOf(profile);
  const changing = from.flatMap((start, axis) => (start === to[axis] ? [] : [axis]));
  const [label, start, end] =
    downwards && changing.includes(up)
      ? ['depth', surface - from[up], surface - to[up]]
      : changing.length === 1
        ? [AXES[changing[0]], from[changing[0]], to[changing[0]]]
        : ['distance', 0, Math.hypot(...from.map((first, axis) => to[axis] - first))];
  return {
    label,
    units: mesh.units,
    values: Float64Array.from({ length: samples }, (_, i) => lerp(start, end, i / (samples - 1))),
  };
}

const curveOf = ({ label, fn }: Series, place: number, values: Float64Array): Curve => ({
  label,
  units: fn.units,
  colour: DISTINCT_COLOURS[place % DISTINCT_COLOURS.length],
  values,
});

/** The places of the curves that share each panel, since they share their units, with the panel's range. */
function byUnits(curves: readonly Curve[], range: Range): { places: number[]; range: Range }[] {
  const panels = groupedBy(curves.keys(), (i) =>
    curves.findIndex(({ units = DIMENSIONLESS }) => shownAlike(units, curves[i].units ?? DIMENSIONLESS)),
  );
  // The range is in the units of the first function, and means nothing to others.
  return panels.map((places) => ({
    places,
    range: places[0] === 0 ? range : { symmetric: false, log: false },
  }));
}

function panelOf(curves: Curve[], range: Range, data: Pick<AxisRange, 'min' | 'max'>): LineChart['panels'][number] {
  const span = widened(axisRangeOf(range, data));
  return {
    label: curves.length === 1 ? curves[0].label : quantityName(curves[0].units ?? DIMENSIONLESS),
    units: curves[0].units,
    curves,
    log: span.log,
    // A little room keeps a curve off the frame.
    min: range.min === undefined ? valueIn(span, -0.04) : span.min,
    max: range.max === undefined ? valueIn(span, 1.04) : span.max,
  };
}

export function drawHistory(history: History, histories: Histories): HistoryPicture {
  const { series, range, timeUnits } = history;
  const recorded = series.map(({ key }) => histories[key] ?? emptySeries());
  const curves = recorded.map(({ times, values }, i) => ({
    ...curveOf(series[i], i, Float64Array.from(values)),
    along: Float64Array.from(times),
  }));
  const panels = byUnits(curves, range).map(({ places, range: own }) => {
    const values = places.flatMap((i) => recorded[i].values);
    const sound = values.filter((value) => Number.isFinite(value) && (!own.log || value > 0));
    const members = places.map((i) => curves[i]);
    return panelOf(members, own, { min: Math.min(...sound), max: Math.max(...sound) });
  });
  const { steps, times, isByStep } = recorded.reduce((longest, each) =>
    each.steps.length > longest.steps.length ? each : longest,
  );
  const end = Math.max(...recorded.map((each) => each.times.at(-1) ?? 0));
  return {
    kind: 'history',
    ...titlesOf(history),
    downwards: false,
    along: {
      ...(isByStep ? { label: 'step' } : { label: 'time', units: timeUnits }),
      values: Float64Array.of(0, end || 1),
    },
    steps,
    times,
    isByStep,
    panels,
    blank: steps.length < 2 ? { kind: 'empty' } : undefined,
    invalid: [],
    problems: [],
  };
}

export function* drawProfile(profile: Profile, node: string): Task<ProfilePicture> {
  const { series, range, downwards } = profile;
  const fields: SampledField[] = [];
  for (const plan of alongLine(profile)) fields.push(yield* sampleCached(plan, node));
  const curves = fields.map((field, i) =>
    curveOf(
      series[i],
      i,
      Float64Array.from({ length: field.count }, (_, row) => valueAt(field, row)),
    ),
  );

  const panels: ProfilePicture['panels'] = [];
  const invalid: InvalidPoints[] = [];
  for (const { places, range: own } of byUnits(curves, range)) {
    const isMember = (_: unknown, i: number): boolean => places.includes(i);
    const extent = yield* jointDataRange(fields.filter(isMember), own);
    invalid.push(...extent.invalid);
    panels.push(panelOf(curves.filter(isMember), own, extent));
  }
  const [from, to] = endsOf(profile);
  return {
    kind: 'profile',
    ...titlesOf(profile),
    downwards,
    along: alongOf(profile),
    from,
    to,
    panels,
    blank: yield* blankChart(fields, series[0], range.log),
    invalid,
    problems: fields.flatMap(({ problems }) => problems),
  };
}

export function* drawHistogram(histogram: Histogram, node: string, swarm?: string): Task<HistogramPicture> {
  const { fn, label, place, bins, range, logCounts } = histogram;
  const field = yield* sampleCached({ parts: fn.parts, isMasked: false, points: place }, node);
  const { log } = range;
  const extent = yield* dataRangeOf(field, { log, distinct: isCategorical(fn) && isAutomatic(range), swarm });
  const keys = extent.distinct && legendEntries(extent.distinct, fn);
  const span = keys ? { min: 0, max: Math.max(keys.size, 1), log: false } : widened(axisRangeOf(range, extent));
  const bars: HistogramPicture['bars'] = keys
    ? [...keys.values()].map((key, i) => ({ from: i, to: i + 1, count: 0, key }))
    : Array.from({ length: bins }, (_, i) => ({
        from: valueIn(span, i / bins),
        to: valueIn(span, (i + 1) / bins),
        count: 0,
      }));
  const ranks = keys && new Map([...keys.keys()].map((value, i) => [value, i]));
  const fractionOf = fractionIn(span);
  const { values, codes } = field;
  yield* inSlices(field.count, (from, to) => {
    for (let i = from; i < to; i++) {
      const fraction = fractionOf(values[i]);
      const bin = ranks
        ? ranks.get(values[i])
        : fraction >= 0 && fraction <= 1
          ? Math.min(Math.floor(fraction * bins), bins - 1)
          : undefined;
      if (bin !== undefined && !codes?.[i]) bars[bin].count++;
    }
  });
  return {
    kind: 'histogram',
    ...titlesOf(histogram),
    axis: { label, units: keys ? undefined : fn.units, ...span },
    counted: place.kind === 'swarm' ? 'particles' : 'nodes',
    logCounts,
    bars,
    blank: yield* blankChart([field], { fn }, log),
    invalid: extent.invalid,
    problems: field.problems,
  };
}
