import { once } from '../../../base/util/memoize.ts';
import type { Context } from '../core/context.ts';
import { argumentValues, invalidateAll } from '../core/invalidation.ts';
import { itemsOf } from '../core/items.ts';
import {
  memberOf,
  membersNamed,
  moduleOf,
  Namespace,
  native,
  Native,
  NO_OP,
  passedOver,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { list, numOf, Seq, textOf, type PyValue } from '../core/values.ts';
import { copyOfValue } from './copying.ts';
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
import { widgetsModule } from './widgets.ts';

const PLOTTING_NAMES =
  'plt pyplot pylab mpl matplotlib cm rcParams figure subplot subplots plot scatter hist imshow contour contourf colorbar semilogx semilogy loglog title xlabel ylabel xlim ylim legend grid savefig show';

/** Whether a package that is read may yet not be installed. Underworld brings the others, or Python does. */
export const isOptional = (path: string): boolean =>
  /^(glucifer|unsupported|UWGeodynamics|pandas|shapely|numba|tqdm|natsort|attrs?|easydict|attrdict|addict|munch|bunch|box|dotmap|seaborn|plotly|pyvista|cmocean|cmcrameri|IPython|ipywidgets|pytz)\b/.test(
    path,
  );

/** Modules that every Python has, though nothing of them is read. */
const STANDARD =
  'array ast cmath configparser decimal fractions getopt heapq importlib inspect multiprocessing numbers optparse platform re runpy socket string struct tempfile textwrap threading';

/** NumPy's names and Matplotlib's, but for those that would hide Python's own. */
function pylabModule(numpy: Namespace): Namespace {
  const own = membersNamed(numpy.offered.join(' '), (name) => numpy.members[name]);
  const members = { ...own, [PLOTTING_NAMES]: passedOver('plotting'), np: numpy, numpy };
  return new Namespace('pylab', members, () => passedOver('plotting'));
}

/** Finds a module by its first name. Each is made when it is first asked for. */
export function modules(
  ctx: Context,
  scriptName: string,
  builtins: Members,
  underworldModules: (units: Namespace) => Members,
): (name: string) => PyValue | undefined {
  const units = registry(ctx);
  const numpy = once(() => numpyModule(ctx));
  const naturallySorted = (names: PyValue): Seq =>
    list(
      itemsOf(ctx, names)
        .map(textOf)
        .toSorted(new Intl.Collator('en', { numeric: true }).compare),
    );
  const makers: Members = {
    ...containerModules(ctx, builtins),
    ...functionalModules(ctx, builtins),
    ...systemModules(ctx, scriptName),
    ...underworldModules(units),
    ...withAliases({
      'builtins __builtin__': moduleOf('builtins', builtins),
      'mpl_toolkits seaborn plotly pyvista lavavu cmocean cmcrameri IPython': () => passedOver('plotting'),
      'logging warnings subprocess gc pprint __future__': () => passedOver('housekeeping'),
    }),
    ...membersNamed(STANDARD, (name) => () => moduleOf(name, {})),
    math: () => mathModule(ctx),
    numpy,
    matplotlib: () => new Namespace('matplotlib', { path: matplotlibPath(ctx) }, () => passedOver('plotting')),
    ipywidgets: () => widgetsModule(ctx),
    pylab: () => pylabModule(numpy()),
    shapely: () => shapelyModule(ctx),
    natsort: moduleOf('natsort', { 'natsort natsorted': native('seq', naturallySorted) }),
    pint: moduleOf('pint', {
      UnitRegistry: native('autoconvert_offset_to_baseunit', () => units),
      Quantity: units.members.Quantity,
      set_application_registry: NO_OP,
    }),
    random: () => randomModule(ctx, false),
    copy: moduleOf('copy', {
      copy: native('x', (x) => copyOfValue(ctx, x, false)),
      deepcopy: native('x', (x) => copyOfValue(ctx, x, true)),
    }),
    timeit: new Namespace(
      'timeit',
      {
        'timeit repeat': new Native((args) => {
          invalidateAll(
            ctx,
            argumentValues(args),
            ctx.diagnostics.unanswered('what a function sets while it is timed is not read'),
          );
          return passedOver('timing');
        }),
      },
      () => passedOver('timing'),
    ),
    tqdm: moduleOf('tqdm', { tqdm: native('items **', (items) => items) }),
    scipy: () =>
      moduleOf('scipy', {
        pi: PI,
        special: moduleOf('scipy.special', { ...mathsMembers(ctx, 'float'), ...specialMembers(ctx) }),
        stats: statsModule(ctx),
        interpolate: interpolateModule(ctx),
        spatial: spatialModule(ctx),
        optimize: optimizeModule(ctx),
        integrate: moduleOf('scipy.integrate', {
          'cumtrapz cumulative_trapezoid': cumulativeTrapezoid(ctx),
          quad: quad(ctx),
        }),
        constants: moduleOf('scipy.constants', {
          pi: PI,
          g: numOf(9.80665),
          R: numOf(8.314462618),
          G: numOf(6.6743e-11),
        }),
      }),
  };
  const made = new Map<string, PyValue | undefined>();
  return (name) => (made.has(name) ? made : made.set(name, memberOf(makers, name))).get(name);
}
