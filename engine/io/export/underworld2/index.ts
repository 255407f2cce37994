import { AXES } from '../../../base/model/names.ts';
import { BASE_QUANTITIES } from '../../../base/model/types.ts';
import { PRECEDENCE } from '../../../base/syntax/operators.ts';
import { bracketed } from '../../../base/syntax/printed.ts';
import { COLOUR_MAPS, type ColourMap } from '../../../graph/declaration/figure.ts';
import { isTabulated } from '../../../inspect/figures/palette.ts';
import { objectCode } from '../writer/code.ts';
import { Library } from '../writer/library.ts';
import { scaleCode } from '../writer/literal.ts';
import type { Target } from '../writer/target.ts';
import { stringLiteral } from '../writer/text.ts';
import { cautions } from './cautions.ts';
import { asObject } from './expressions.ts';
import { colourMapName, colourStops, HELPERS } from './helpers/index.ts';
import { store } from './mpi.ts';
import { ANALYTIC } from './nodes/analytic.ts';
import { CONDITIONS } from './nodes/conditions.ts';
import { FIELDS } from './nodes/fields.ts';
import { FIGURES } from './nodes/figures.ts';
import { FUNCTIONS } from './nodes/functions.ts';
import { MATHS } from './nodes/maths.ts';
import { MEASURES } from './nodes/measure.ts';
import { MESHES } from './nodes/mesh.ts';
import { SWARMS } from './nodes/swarm.ts';
import { SYSTEMS } from './nodes/systems.ts';
import { TIME } from './nodes/time.ts';

/** A Scientific colour map has enough of them to stay even to the eye between one and the next. */
const COLOUR_STOPS = { usual: 7, scientific: 32 };

function colourMapText(map: ColourMap, reverse: boolean): string {
  const stops = colourStops({ map, colours: [], reverse }, COLOUR_STOPS[isTabulated(map) ? 'scientific' : 'usual']);
  if (!isTabulated(map)) return stringLiteral(stops);
  const lines = (stops.match(/(#\w+ ?){8}/g) as string[]).map((line) => `    ${stringLiteral(line)}`);
  return ['(  # From the Scientific colour maps of Fabio Crameri (MIT licence).', ...lines, ')'].join('\n');
}

const COLOURS = COLOUR_MAPS.flatMap((map) =>
  [false, true].map((reverse): [string, string] => {
    const name = colourMapName(map, reverse);
    return [name, `${name} = ${colourMapText(map, reverse)}`];
  }),
);

/** Underworld 2.16. */
export const underworld2: Target = {
  name: 'Underworld',
  isReadBack: true,
  spellings: {
    ...FUNCTIONS,
    ...MATHS,
    ...MESHES,
    ...SWARMS,
    ...MEASURES,
    ...FIELDS,
    ...CONDITIONS,
    ...SYSTEMS,
    ...TIME,
    ...ANALYTIC,
    ...FIGURES,
  },
  library: new Library(
    {
      ctypes: ['ctypes'],
      json: ['json'],
      Path: ['Path', 'pathlib'],
      h5py: ['h5py'],
      uw: ['underworld'],
      vis: ['underworld.visualisation'],
      fn: ['function', 'underworld'],
      nd: ['non_dimensionalise', 'underworld.scaling'],
      u: ['units', 'underworld.scaling'],
    },
    [...HELPERS, ...COLOURS],
  ),
  coordinates: AXES.map((_, axis) => `fn.input()[${axis}]`),
  blank: 'fn.Function.convert(...)',
  asObject,
  evaluated: (code) => `${bracketed(code, PRECEDENCE.atom)}.evaluate()[0]`,
  changeable: ({ text }) => ({
    made: objectCode(`fn.misc.constant(${text})`),
    setting: (name, value) => `${name}.value = ${value}`,
  }),
  store,
  scaled: (quantity) => `nd(${quantity})`,
  // Underworld's own unit of time is a year, so a scale that the model leaves out is set too.
  scaling: (name, model) => [
    `${name} = uw.scaling.get_coefficients()`,
    ...BASE_QUANTITIES.map((base) => {
      const scale = scaleCode(model, base);
      return scale ? `${name}["[${base}]"] = ${scale}` : `# The scale of ${base} is left out: it is not a quantity.`;
    }),
  ],
  cautions,
};
