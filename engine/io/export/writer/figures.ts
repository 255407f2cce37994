import { AXES, unusedName } from '../../../base/model/names.ts';
import { inRow } from '../../../base/model/types.ts';
import { DIMENSIONLESS, sameDimension } from '../../../base/units/dimension.ts';
// Layers are drawn with `underworld.visualisation`, and charts with matplotlib.
import type { Figure, Histogram, Profile, Stack } from '../../../graph/declaration/figure.ts';
import { figureTitle } from '../underworld2/helpers/titles.ts';
import { floatText } from './code.ts';
import { callWith, rangeOptions } from './figure-options.ts';
import { unitOf, unitOfSeries, type Plotter } from './figure-units.ts';
import { drawings, unitOfLayer } from './layers.ts';
import { objectCode, type Code, type Spelt } from './spelling.ts';
import { stringLiteral } from './text.ts';

function showing(name: string, { layers, upright, exaggeration }: Stack): string {
  const up = layers[0].mesh.dimension === 3 && stringLiteral(AXES[upright]);
  if (!up && exaggeration === 1) return `${name}.show()`;
  return callWith('show_view', [name], { up, exaggeration: exaggeration !== 1 && floatText(exaggeration) });
}

/** A layer that has another on top of it is a drawing object. The topmost is the figure, and shows them all. */
function stack(py: Plotter, figure: Figure & Stack): Code {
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
function panelsOf(py: Plotter, { series, range }: Profile): { text: string; unit: string }[] {
  const labels = new Set<string>();
  const curves = series.map(({ label, fn: { units = DIMENSIONLESS } }, i) => {
    const key = unusedName(label, labels);
    labels.add(key);
    return { units, entry: `${chartText(key)}: ${py.on(inRow('value', py.node.rows[i]), 'mesh', py.meshOf('mesh'))}` };
  });
  return curves.flatMap((curve, i) => {
    const peers = curves.filter(({ units }) => sameDimension(units, curve.units));
    const unit = unitOf(py, curve.units, i === 0 && (range.log || range.symmetric));
    return peers[0] === curve ? { text: `{${peers.map(({ entry }) => entry).join(', ')}}`, unit } : [];
  });
}

function profile(py: Plotter, figure: Figure & Profile): string {
  const { node, title, mesh, samples, downwards, range } = figure;
  const [start, end] = ['from', 'to'].map((socket) => py.node.has(socket) && py.floats(socket).text);
  const panels = panelsOf(py, figure);
  const units = panels.map(({ unit }) => unit);
  return callWith('plot_profile', [stringLiteral(node), py.meshOf('mesh'), ...panels.map(({ text }) => text)], {
    start,
    end,
    samples: 'samples' in (py.node.call.settings ?? {}) && String(samples),
    downwards: py.node.settings.direction !== 'automatic' && py.literal(downwards).text,
    title: chartText(title),
    units: units.some(Boolean) && `[${units.map(stringLiteral).join(', ')}]`,
    length_unit: chartText(unitOf(py, mesh.units)),
    ...rangeOptions(py, range, units[0]),
  });
}

function histogram(py: Plotter, { node, title, label, fn, bins, logCounts, range }: Figure & Histogram): string {
  const unit = unitOfSeries(py, fn, range);
  return callWith('plot_histogram', [stringLiteral(node), py.object('on'), py.on('value', 'on')], {
    label: chartText(label),
    bins: String(bins),
    log_counts: logCounts && 'True',
    title: chartText(title),
    unit: chartText(unit),
    ...rangeOptions(py, range, unit),
  });
}

/** The spelling of every figure node. */
export function figureInPython(py: Plotter): Spelt {
  const figure = py.value as Figure;
  if (figure.form === 'stack') return stack(py, figure);
  return figure.form === 'profile' ? profile(py, figure) : histogram(py, figure);
}
