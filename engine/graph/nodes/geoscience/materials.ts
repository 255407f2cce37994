import { buildModel, wire, type NodeSketch } from '../../../base/model/build.ts';
import { nameRefusal } from '../../../base/model/names.ts';
import { ModelError } from '../../../base/model/problem.ts';
import { inRow, type Call, type Input, type Term } from '../../../base/model/types.ts';
import { condition } from '../../declaration/checks.ts';
import type { Context } from '../../declaration/context.ts';
import { defineNode, type Expansion, type Socket } from '../../declaration/definition.ts';
import { SAVED_AS } from '../../declaration/saved.ts';
import { settingsOf, type SettingSpecs } from '../../declaration/settings.ts';
import { siteOf } from '../../declaration/values.ts';
import { domainOf, type Domain } from './domain.ts';

/** For rows that have no colour of their own. They stay apart for colour-blind readers. */
const MATERIAL_COLOURS = ['#e6c98a', '#4477aa', '#cc6677', '#228833', '#88ccee', '#aa3377', '#999933', '#666666'];

function propertyRefusal(property: string): string | undefined {
  return ['value', 'shape'].includes(property) ? 'the node has a socket of that name' : nameRefusal(property);
}

const SETTINGS = {
  properties: {
    kind: 'texts',
    label: 'Properties',
    default: ['density', 'viscosity'],
    help: 'Each has a socket in every row, and an output.',
    socketRefusal: propertyRefusal,
  },
  stored: {
    kind: 'flag',
    label: 'Store on a swarm',
    default: false,
    help: 'Keeps the index in a swarm variable, which then keys the properties, so that materials move with the particles in Underworld.',
  },
  ...SAVED_AS,
  keyed: {
    kind: 'flag',
    label: 'Wire the index',
    default: false,
    help: 'Takes the index from a socket, such as a variable of a checkpoint, and not from shapes.',
  },
} satisfies SettingSpecs;

/** Air and water are pale, as in any geological section. */
function usualColour(place: number, name: string): string {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z]+/);
  if (words.includes('air')) return words.includes('sticky') ? '#dce8f2' : '#eef4fa';
  return words.includes('water') ? '#bfe0f5' : MATERIAL_COLOURS[place % MATERIAL_COLOURS.length];
}

const rowSettings = (place: number, name = ''): SettingSpecs => ({
  name: { kind: 'text', label: 'Name', default: `material ${place}` },
  colour: { kind: 'colour', label: 'Colour', default: usualColour(place, name) },
});

const propertiesOf = (call: Call): string[] =>
  [...new Set(settingsOf(SETTINGS, call).properties)].filter((property) => !propertyRefusal(property));

function usualValue(property: string, { either }: Domain): Term {
  if (property === 'density') return either('3300 kg/m³', 1);
  return property === 'viscosity' ? either('1e21 Pa s', 1) : 0;
}

const SHAPE: Socket = {
  name: 'shape',
  optional: true,
  help: 'Where the material is. Left empty, the first fills everything and any other is nowhere.',
};

const legend = defineNode({
  type: 'legend',
  title: 'Legend',
  family: 'Materials',
  labels: true,
  help: 'Hands an index on, with a name and a colour for each of its values.',
  hidden: true,
  inputs: [{ name: 'value', default: 'int(0)' }],
  settings: {
    names: { kind: 'texts', label: 'Names', default: [] },
    colours: { kind: 'colours', label: 'Colours', default: [] },
  },
  expand({ settings: { names, colours } }): Expansion {
    const categories = names.map((label, value) => ({ value, label, colour: colours[value] }));
    return { outputs: { value: wire('value') }, marks: { value: { categories } } };
  },
});

/** The index of the last row whose shape holds. */
function indexFromShapes(context: Context<typeof SETTINGS>): NodeSketch {
  const shaped = context.rows.filter((row) => context.has(inRow('shape', row))).toReversed();
  const site = context.settings.stored ? siteOf(context.get('swarm', 'swarm')) : context.site;
  const inputs: Record<string, Input> = shaped.includes(context.rows[0]) ? {} : { otherwise: 'int(0)' };
  for (const row of shaped) {
    condition(context, inRow('shape', row), site);
    inputs[inRow('when', row)] = wire(inRow('shape', row));
    inputs[inRow('then', row)] = `int(${context.rows.indexOf(row)})`;
  }
  return shaped.length > 0 ? { type: 'conditional', inputs } : { type: 'constant', inputs: { value: 'int(0)' } };
}

function expand(context: Context<typeof SETTINGS>): Expansion {
  const { rows, call, settings } = context;
  if (rows.length === 0) throw new ModelError('it has no materials: add a row');
  for (const property of settings.properties) {
    const refusal = property && propertyRefusal(property);
    if (refusal) context.warn(`the property "${property}" is left out: ${refusal}`);
  }

  const given = (setting: string, row: string): string => String(call.settings?.[inRow(setting, row)] ?? '');
  const [names, colours] = ['name', 'colour'].map((setting) =>
    rows.map((row, place) => given(setting, row) || String(rowSettings(place, given('name', row))[setting].default)),
  );
  const steps: Record<string, NodeSketch> = {};
  let key = wire('key');
  if (!settings.keyed) {
    steps.index = { ...indexFromShapes(context), note: names.map((name, i) => `${i}: ${name}`).join(', ') };
    key = wire('index');
  }
  if (settings.stored) {
    const inputs = { swarm: wire('swarm'), value: key };
    steps.variable = { type: 'swarmVariable', inputs, settings: { type: 'int', nearest: true } };
    key = wire('variable');
  }

  const outputs: Record<string, Term> = {
    value: { type: 'legend', inputs: { value: key }, settings: { names, colours } },
  };
  for (const property of propertiesOf(call)) {
    const values = rows.map((row) => [inRow('value', row), wire(inRow(property, row))]);
    outputs[property] = { type: 'map', rows: [...rows], inputs: { key, ...Object.fromEntries(values) } };
  }
  return { nodes: buildModel(steps).nodes, outputs };
}

const materials = defineNode({
  type: 'materials',
  title: 'Materials',
  family: 'Materials',
  help: 'A table of named, coloured materials, each with a shape; later rows lie on top. It gives the material index, counting from 0, and a function for each property.',
  keywords: ['material index', 'rock', 'composition', 'phase', 'lithology', 'properties', 'density', 'viscosity'],
  underworld: 'fn.branching.map',
  equation: 'm = \\max\\,\\{\\, i : \\mathbf{x} \\in S_i \\,\\}, \\quad p(\\mathbf{x}) = p_m(\\mathbf{x})',
  hasMaterials: true,
  settings: SETTINGS,
  rowSettings,
  inputs(call): Socket[] {
    const { stored, keyed } = settingsOf(SETTINGS, call);
    return [
      ...(stored ? [{ name: 'swarm', kind: 'swarm' } as const] : []),
      ...(keyed ? [{ name: 'key', label: 'index' }] : []),
    ];
  },
  addRowLabel: 'Add a material',
  rowInputs(call, context) {
    const domain = domainOf(context);
    const properties = propertiesOf(call).map((name) => ({ name, default: usualValue(name, domain) }));
    return settingsOf(SETTINGS, call).keyed ? properties : [SHAPE, ...properties];
  },
  initialRows: 2,
  outputs: (call) => [{ name: 'value', label: 'index' }, ...propertiesOf(call).map((name) => ({ name }))],
  expand,
});

export const materialNodes = [materials, legend];
