// Several pictures of one figure, on one scale or on one set of axes.
import type { AxisRange, LineChart, Picture, Spans } from '../../engine/web/inspect.ts';

/** Okabe and Ito's colours, which those with any kind of colour vision can tell apart. */
export const VARIANT_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9'];

const around = (ranges: readonly AxisRange[]): AxisRange => ({
  min: Math.min(...ranges.map(({ min }) => min)),
  max: Math.max(...ranges.map(({ max }) => max)),
  log: ranges[0].log,
});

export function jointSpans(all: readonly Spans[]): Spans {
  const names = new Set(all.flatMap((spans) => Object.keys(spans)));
  return Object.fromEntries([...names].map((name) => [name, around(all.flatMap((spans) => spans[name] ?? []))]));
}

export type Chart = Picture & LineChart;

/** One panel for each of a chart's functions, with a curve in it for each variant. */
export function overlaid(
  legendTitle: string,
  charts: readonly { chart: Chart; label: string; colour: string }[],
): Chart {
  const each = charts.map(({ chart, label, colour }) =>
    chart.panels.flatMap((panel) =>
      panel.curves.map((curve) => ({
        ...panel,
        label: curve.label,
        curves: [{ ...curve, label, colour, along: curve.along ?? chart.along.values }],
      })),
    ),
  );
  const ends = charts.flatMap(({ chart: { along } }) => [along.values[0], along.values[along.values.length - 1]]);
  const [{ chart: first }] = charts;
  return {
    ...first,
    legendTitle,
    along: { ...first.along, values: Float64Array.of(Math.min(...ends), Math.max(...ends)) },
    panels: each[0].map((panel, i) => {
      const peers = each.map((panels) => panels[i]);
      // A curve with no value has a range that means nothing.
      const sound = peers.filter(({ curves }) => curves[0].values.some(Number.isFinite));
      return { ...panel, ...around(sound.length > 0 ? sound : peers), curves: peers.flatMap(({ curves }) => curves) };
    }),
  };
}
