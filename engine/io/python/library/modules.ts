import { dictOf, itemsOf } from '../core/items.ts';
import {
  callValue,
  memberOf,
  moduleOf,
  Namespace,
  native,
  NOTHING,
  passedOver,
  spellings,
  type Members,
} from '../core/natives.ts';
import type { Run } from '../core/run.ts';
import { Dict, list, NdArray, numOf, PyObject, Seq, textOf, type Value } from '../core/values.ts';
import { Instance } from '../interpreter/classes.ts';
import { underworldModules } from '../underworld/index.ts';
import { getAttribute } from './access.ts';
import { functionalModules } from './functional.ts';
import { matplotlibPath, shapelyModule, spatialModule } from './geometry.ts';
import { interpolateModule } from './interpolation.ts';
import { mathModule } from './math-module.ts';
import { mathsMembers, PI } from './maths.ts';
import { cumulativeTrapezoid } from './numpy-series.ts';
import { numpyModule } from './numpy.ts';
import { optimizeModule, quad } from './optimise.ts';
import { randomModule } from './random.ts';
import { containerModules } from './records.ts';
import { registry } from './scaling.ts';
import { specialMembers } from './special.ts';
import { statsModule } from './stats.ts';
import { systemModules } from './system.ts';

const PLOTTING_NAMES =
  'plt pyplot pylab mpl matplotlib cm rcParams figure subplot subplots plot scatter hist imshow contour contourf colorbar semilogx semilogy loglog title xlabel ylabel xlim ylim legend grid savefig show';

function copyOfValue(run: Run, value: Value, isDeep: boolean): Value {
  run.spend(2);
  const inner = (item: Value): Value => (isDeep ? copyOfValue(run, item, true) : item);
  if (value instanceof Seq) return new Seq(value.type, itemsOf(run, value).map(inner));
  if (value instanceof NdArray) return callValue(run, getAttribute(run, value, 'copy'));
  if (value instanceof Dict)
    return Object.assign(
      dictOf(
        run,
        value.entries().map(([key, item]) => [key, inner(item)]),
      ),
      { hasAttributes: value.hasAttributes },
    );
  if (!(value instanceof Instance)) return (value instanceof PyObject && value.copy?.()) || value;
  const copy = new Instance(run, value.type);
  for (const [name, item] of value.attributes) copy.attributes.set(name, inner(item));
  return copy;
}

/** NumPy's names and Matplotlib's, but for those that would hide Python's own. */
function pylabModule(run: Run): Namespace {
  const numpy = numpyModule(run);
  const own = numpy.offered.map((name) => [name, numpy.members[name]]);
  const plotting = spellings([[PLOTTING_NAMES, passedOver('plotting')]]);
  return new Namespace('pylab', { ...Object.fromEntries(own), ...plotting, np: numpy, numpy }, () =>
    passedOver('plotting'),
  );
}

/** Finds a module by its first name. Each is made when it is first asked for. */
export function modules(run: Run, scriptName: string, builtins: Members): (name: string) => Value | undefined {
  const units = registry(run);
  const makers: Members = {
    ...containerModules(run, builtins),
    ...functionalModules(run, builtins),
    ...systemModules(run, scriptName),
    ...underworldModules(run, units),
    ...spellings([
      ['builtins __builtin__', moduleOf('builtins', builtins)],
      ['mpl_toolkits seaborn plotly pyvista lavavu cmocean cmcrameri IPython ipywidgets', () => passedOver('plotting')],
      ['logging warnings shutil subprocess gc pprint __future__', () => passedOver('housekeeping')],
    ]),
    math: () => mathModule(run),
    numpy: () => numpyModule(run),
    matplotlib: () => new Namespace('matplotlib', { path: matplotlibPath(run) }, () => passedOver('plotting')),
    pylab: () => pylabModule(run),
    shapely: () => shapelyModule(run),
    natsort: moduleOf(
      'natsort',
      spellings([
        [
          'natsort natsorted',
          native('seq', (names) =>
            list(
              itemsOf(run, names)
                .map(textOf)
                .toSorted(new Intl.Collator('en', { numeric: true }).compare),
            ),
          ),
        ],
      ]),
    ),
    pint: moduleOf('pint', {
      UnitRegistry: native('**', () => units),
      Quantity: units.members.Quantity,
      set_application_registry: NOTHING,
    }),
    random: () => randomModule(run),
    copy: moduleOf('copy', {
      copy: native('x', (x) => copyOfValue(run, x, false)),
      deepcopy: native('x', (x) => copyOfValue(run, x, true)),
    }),
    tqdm: moduleOf('tqdm', { tqdm: native('items **', (items) => items) }),
    scipy: () =>
      moduleOf('scipy', {
        pi: PI,
        special: moduleOf('scipy.special', { ...mathsMembers(run, 'float'), ...specialMembers(run) }),
        stats: statsModule(run),
        interpolate: interpolateModule(run),
        spatial: spatialModule(run),
        optimize: optimizeModule(run),
        integrate: moduleOf(
          'scipy.integrate',
          spellings([
            ['cumtrapz cumulative_trapezoid', cumulativeTrapezoid(run)],
            ['quad', quad(run)],
          ]),
        ),
        constants: moduleOf('scipy.constants', {
          pi: PI,
          g: numOf(9.80665),
          R: numOf(8.314462618),
          G: numOf(6.6743e-11),
        }),
      }),
  };
  const made = new Map<string, Value | undefined>();
  return (name) => (made.has(name) ? made : made.set(name, memberOf(makers, name))).get(name);
}
