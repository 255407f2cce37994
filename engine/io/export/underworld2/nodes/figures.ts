// Layers are drawn with `underworld.visualisation`, and charts with matplotlib.
import { AXES, unusedName } from '../../../../base/model/names.ts';
import { inRow } from '../../../../base/model/types.ts';
import { DIMENSIONLESS, shownAlike } from '../../../../base/units/dimension.ts';
import type { Figure, Histogram, History, Profile, Stack } from '../../../../graph/declaration/figure.ts';
import { floatText, objectCode, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { oneLine, stringLiteral } from '../../writer/text.ts';
import { meshIn } from '../expressions.ts';
import { drawings, unitOfLayer } from '../figures/layers.ts';
import { callWith, rangeOptions } from '../figures/options.ts';
import { unitOf, unitOfSeries } from '../figures/units.ts';
import { figureTitle } from '../helpers/titles.ts';
import { functionOn } from '../mpi.ts';

function showing(name: string, { layers, upright, exaggeration }: Stack): string {
  const up = layers[0].mesh.dimension === 3 && stringLiteral(AXES[upright]);
  if (!up && exaggeration === 1) return `${name}.show()`;
  return callWith('show_view', [name], { up, exaggeration: exaggeration !== 1 && floatText(exaggeration) });
}

/** A layer that has another on top of it is a drawing object. The topmost is the figure, and shows them all. */
function stack(py: NodeWriter): Code {
  const figure = py.value as Figure & Stack;
  const { layers, title, node } = figure;
  const under = py.node.has('over') ? py.code('over') : undefined;
  const below = under ? (under.layers ?? [under.text]) : [];
  const own = drawings(py, figure);
  if (py.uses('value')) {
    const named = py.declare(own[0]);
    return { ...named, layers: [...below, named.text, ...own.slice(1)] };
  }
  const units = layers.map((layer) => unitOfLayer(py, layer));
  const options = { name: stringLiteral(node), title: stringLiteral(figureTitle(title || node, units)) };
  const { text: name } = py.declare(callWith('vis.Figure', [], options));
  py.statement(...[...below, ...own].map((object) => `${name}.append(${object})`), showing(name, figure));
  return objectCode(name);
}

/** matplotlib would take what lies between two dollars for TeX. */
const chartText = (text: string): string | false => text !== '' && stringLiteral(text.replaceAll('$', '\\$'));

/** Functions of one dimension share a panel, as they do in the page. The range is that of the first panel. */
function panelsOf(py: NodeWriter, { series, range }: Profile): { text: string; unit: string }[] {
  const labels = new Set<string>();
  const curves = series.map(({ label, fn: { units = DIMENSIONLESS } }, i) => {
    const key = unusedName(label, labels);
    labels.add(key);
    return {
      units,
      entry: `${chartText(key)}: ${functionOn(py, inRow('value', py.node.rows[i]), meshIn(py, 'mesh'))}`,
    };
  });
  return curves.flatMap((curve, i) => {
    const peers = curves.filter(({ units }) => shownAlike(units, curve.units));
    const unit = unitOf(py, curve.units, i === 0 && (range.log || range.symmetric));
    return peers[0] === curve ? { text: `{${peers.map(({ entry }) => entry).join(', ')}}`, unit } : [];
  });
}

function profile(py: NodeWriter, figure: Figure & Profile): string {
  const { node, title, mesh, samples, downwards, range, up, surface } = figure;
  const isPlain = up === mesh.dimension - 1 && surface === mesh.grid.max[up];
  const [start, end] = ['from', 'to'].map((socket) => py.node.has(socket) && py.numbers(socket).text);
  const panels = panelsOf(py, figure);
  const units = panels.map(({ unit }) => unit);
  return callWith(
    isPlain ? 'plot_profile' : 'plot_profile_below',
    [stringLiteral(node), meshIn(py, 'mesh'), ...panels.map(({ text }) => text)],
    {
      surface: !isPlain && floatText(surface),
      up: !isPlain && String(up),
      start,
      end,
      samples: 'samples' in (py.node.call.settings ?? {}) && String(samples),
      downwards: py.node.settings.direction !== 'automatic' && py.literal(downwards).text,
      title: chartText(title),
      units: units.some(Boolean) && `[${units.map(stringLiteral).join(', ')}]`,
      length_unit: chartText(unitOf(py, mesh.units)),
      ...rangeOptions(py, range, units[0]),
    },
  );
}

function histogram(py: NodeWriter, { node, title, label, fn, bins, logCounts, range }: Figure & Histogram): string {
  const unit = unitOfSeries(py, fn, range);
  return callWith('plot_histogram', [stringLiteral(node), py.object('on'), functionOn(py, 'value', py.object('on'))], {
    label: chartText(label),
    bins: String(bins),
    log_counts: logCounts && 'True',
    title: chartText(title),
    unit: chartText(unit),
    ...rangeOptions(py, range, unit),
  });
}

/** Its numbers by their labels, which a Run logs at each step. */
function history(py: NodeWriter, { series }: History): string {
  const labels = new Set<string>();
  const entries = series.map(({ label }, i) => {
    const key = unusedName(oneLine(label), labels);
    labels.add(key);
    return `${stringLiteral(key)}: ${py.now(inRow('value', py.node.rows[i])).text}`;
  });
  return `log_columns({${entries.join(', ')}})`;
}

export const FIGURES: Spellings = {
  surface: stack,
  points: stack,
  contours: stack,
  arrows: stack,
  streamlines: stack,
  meshLines: stack,
  profile: (py) => profile(py, py.value as Figure & Profile),
  histogram: (py) => histogram(py, py.value as Figure & Histogram),
  history: (py) => history(py, py.value as Figure & History),
};
