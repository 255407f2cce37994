import { HELPERS } from '../../export/underworld2/helpers/index.ts';
import { toArray } from '../core/arrays.ts';
import type { SceneContext } from '../core/context.ts';
import { dictOf, itemsOf } from '../core/items.ts';
import { native, Native } from '../core/natives.ts';
import { plainTerm, wholeOf } from '../core/numbers.ts';
import { isGenerated, isKind, isPosition, joined, sym, withRows, type Operand } from '../core/terms.ts';
import { Dict, refuseValue, textOf, Unknown, type Arguments, type PyValue } from '../core/values.ts';
import { tableSetting } from '../library/tables.ts';
import { parseCode } from '../syntax/statements.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { fieldHelpers } from './field-helpers.ts';
import { ComputedSettings, inUnit, numberIn, onlySet, settingText, type Settings } from './figure-settings.ts';
import { Figure, InUnit, Layer } from './figure.ts';
import { Fn, placeOf, termOf } from './function.ts';
import { meshOf } from './mesh.ts';
// The functions that an exported script defines. One that has not been changed is read as the node that it stands for.
import { runHelpers } from './run-helpers.ts';

type Named = Arguments['named'];

const rangeIn = (named: Named): Settings =>
  onlySet({
    min: settingText(named.get('low')),
    max: settingText(named.get('high')),
    log: named.get('log') === true,
    symmetric: named.get('symmetric') === true,
  });

/** A dollar is escaped for matplotlib. */
const chartText = (text: PyValue | undefined): string => (typeof text === 'string' ? text.replaceAll('\\$', '$') : '');

function profile(ctx: SceneContext, { positional: [name, given, ...panels], named }: Arguments): Figure {
  const mesh = meshOf(given);
  const curves = panels.flatMap((panel) => (panel instanceof Dict ? panel.entries() : refuseValue(panel, 'a panel')));
  const terms = curves.map(([, curve]) => termOf(curve));
  const [from, to] = ['start', 'end'].map((end): Operand | undefined => {
    const point = named.get(end);
    return point ? joined(itemsOf(ctx, point).map((part) => plainTerm(ctx, part))) : undefined;
  });
  const downwards = named.get('downwards');
  const [unit] = named.get('units') ? itemsOf(ctx, named.get('units') as PyValue) : [];
  const settings = {
    ...inUnit(rangeIn(named), chartText(unit)),
    ...onlySet({
      vertical: numberIn(named.get('up')) === 1 && 'y',
      samples: numberIn(named.get('samples')),
      direction: typeof downwards === 'boolean' && (downwards ? 'downwards' : 'across'),
      labels: curves.map(([label]) => chartText(label)),
    }),
  };
  const layer = new Layer([], () => {
    const rows = terms.map((term) => ({ value: ctx.scene.binder.bind(term) }));
    const surface = numberIn(named.get('surface'));
    if (surface !== undefined && isGenerated(mesh.sym())) mesh.sym().inputs.surface = surface;
    const ends = { from: ctx.scene.binder.bind(from), to: ctx.scene.binder.bind(to) };
    return withRows('profile', rows, { mesh: mesh.sym(), ...ends }, { settings });
  });
  return new Figure(ctx, chartText(named.get('title')), textOf(name), layer);
}

function histogram(ctx: SceneContext, { positional: [name, given, shown], named }: Arguments): Figure {
  const place = placeOf(given, 'a mesh, an index set or a swarm');
  const term = termOf(shown);
  const settings = {
    ...inUnit(rangeIn(named), chartText(named.get('unit'))),
    ...onlySet({
      label: chartText(named.get('label')),
      bins: numberIn(named.get('bins')),
      logCounts: named.get('log_counts') === true,
    }),
  };
  const layer = new Layer([], () =>
    sym('histogram', { value: ctx.scene.binder.bind(term), on: place.sym() }, { settings }),
  );
  return new Figure(ctx, chartText(named.get('title')), textOf(name), layer);
}

function meaningsIn(ctx: SceneContext): Record<string, Native> {
  const node = (type: string, sockets: Record<string, PyValue>, rows?: PyValue): PyValue => {
    if (rows instanceof Unknown) return rows.derived();
    const inputs = Object.fromEntries(Object.entries(sockets).map(([socket, value]) => [socket, termOf(value)]));
    return new Fn(ctx, sym(type, inputs, rows ? { settings: { table: tableSetting(ctx, toArray(ctx, rows)) } } : {}));
  };
  const contours = (settings: Settings): Dict => dictOf(ctx, [['limits', new ComputedSettings(settings)]]);
  return {
    lookup: native('value table', (value, table) => node('lookup', { value }, table)),
    grid_function: native('rows width x y', (rows, _width, x, y) => node('grid', { x, y }, rows)),
    atan2: native('y x', (y, x) => node('atan2', { y, x })),
    floor: native('value', (value) => node('floor', { value })),
    // In serial, every node is the process's own.
    own_nodes: native('place', (place) => place),
    ...fieldHelpers(ctx),
    ...runHelpers(ctx),
    random_field: native('distribution seed components coordinates', (distribution, seed, components, given) => {
      const axes = itemsOf(ctx, given).map(termOf);
      // The components of the input, in order, are the input.
      const isInput =
        axes.length > 1 &&
        axes.every((axis, i) => isKind(axis, 'component') && isPosition(axis.inputs.value) && axis.inputs.index === i);
      const settings = {
        distribution: textOf(distribution),
        seed: wholeOf(ctx, seed),
        components: wholeOf(ctx, components),
        once: axes.length === 0,
      };
      return new Fn(
        ctx,
        sym('random', { position: isInput || settings.once ? undefined : joined(axes) }, { settings }),
      );
    }),
    nearest_whole: native('value', (value) => node('round', { value })),
    quotient: native('a b', (a, b) => node('quotient', { a, b })),
    remainder: native('a b', (a, b) => node('remainder', { a, b })),
    if_everywhere: native('function swarm', (shown) => shown),
    nearest_anywhere: native('variable', (variable) => variable),
    in_units: native('value unit', (value, unit) => new InUnit(ctx, value, textOf(unit))),
    show_view: native('figure up exaggeration', (figure, up, exaggeration) => {
      const view = onlySet({ vertical: up === 'y' && up, exaggeration: numberIn(exaggeration) });
      if (figure instanceof Figure) Object.assign(figure.view, view);
    }),
    value_range: new Native(({ named }) => new ComputedSettings(rangeIn(named))),
    contours_across: new Native(({ positional, named }) =>
      contours({ ...rangeIn(named), ...onlySet({ count: numberIn(positional[2]) }) }),
    ),
    contours_at: new Native(({ positional }) =>
      contours({ levels: positional.flatMap((at) => settingText(at) ?? []) }),
    ),
    plot_profile: new Native((args) => profile(ctx, args)),
    plot_profile_below: new Native((args) => profile(ctx, args)),
    plot_histogram: new Native((args) => histogram(ctx, args)),
  };
}

/** An export calls a word `fn_` or `fn__2` where a node has taken it. */
const unaliased = (name: string): string => name.replace(/_(_\d+)?$/, '');

/** What some syntax says, whatever its layout and its comments. */
export const gistOf = (syntax: unknown): string =>
  JSON.stringify(syntax, (key, value: unknown) => {
    if (key === 'at' || key === 'note') return undefined;
    return key === 'name' && typeof value === 'string' ? unaliased(value) : value;
  });

/** What a definition means, if it is one of an export's own. */
export function knownHelper(ctx: SceneContext, definition: StatementOf<'def'>): Native | undefined {
  const name = unaliased(definition.name);
  const text = HELPERS.get(name);
  if (text === undefined) return undefined;
  ctx.budget.spend(text.length);
  const [original] = parseCode(`${text}\n`).statements as StatementOf<'def'>[];
  const [wanted, given] = [original, definition].map(({ parameters, body }) => gistOf([parameters, body]));
  return wanted === given ? meaningsIn(ctx)[name] : undefined;
}
