import { AXES } from '../../base/model/names.ts';
import { ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import { EMPTY, isLiteral } from '../../base/model/types.ts';
import { CONVERSIONS, parseLiteral } from '../../base/syntax/literal.ts';
import { parameter, position } from '../../compute/compile/expression.ts';
import { fold } from '../../compute/compile/fold.ts';
import { defineNode } from '../declaration/definition.ts';
import { chosenKind, fnOf, NOWHERE } from '../declaration/values.ts';
import { formula } from './formula.ts';
import { randomNode } from './random.ts';

const coordinate = defineNode({
  type: 'input',
  title: 'Coordinate',
  family: 'Input',
  help: 'The input that a function is evaluated at: usually a position, but it can be any one to three numbers.',
  keywords: ['input', 'position', 'x', 'y', 'z', 'fn.coord'],
  underworld: 'fn.input',
  givesPosition: true,
  outputs: [{ name: 'value', label: 'position' }, ...AXES.map((name) => ({ name }))],
  inFormula: ({ call: { output = 'value' } }) => (output === 'value' ? undefined : output),
  lower(context) {
    const { dimension } = context.site;
    if (dimension === 0)
      throw new ModelError('it depends on position, so it needs points to be evaluated at', { code: 'misplaced' });
    const parts = position(dimension);
    const axis = AXES.indexOf(context.output);
    if (axis >= dimension)
      throw new ModelError(`there is no ${context.output} in a ${dimension}D input`, { code: 'misplaced' });
    return fnOf(axis < 0 ? parts : [parts[axis]], { units: context.coordinateUnits() });
  },
});

const constant = defineNode({
  type: 'constant',
  title: 'Constant',
  family: 'Input',
  help: 'A number, or a vector such as (0, -1). Pin it to adjust it with a slider.',
  keywords: ['number', 'value', 'parameter', 'int', 'bool', 'vector', 'slider'],
  underworld: 'fn.misc.constant',
  literal({ inputs: { value = 1 } = {}, settings: { type } = {} }) {
    if (!isLiteral(value) || value === EMPTY) return undefined;
    if (type !== 'int' && type !== 'bool') return value;
    const { values } = parseLiteral(value);
    return type === 'int' ? `int(${values.map(Math.trunc).join(', ')})` : values[0] !== 0;
  },
  inputs: [{ name: 'value', default: 1 }],
  settings: {
    type: { kind: 'choice', label: 'Type', options: ['double', 'int', 'bool'], default: 'double' },
    pinned: { kind: 'flag', label: 'Pin as a slider', default: false },
    from: {
      kind: 'text',
      label: 'Slider from',
      default: '',
      placeholder: 'auto',
      help: 'Left empty, the range follows the value.',
    },
    to: { kind: 'text', label: 'Slider to', default: '', placeholder: 'auto' },
    log: { kind: 'flag', label: 'Logarithmic slider', default: false },
    unlinked: {
      kind: 'paragraph',
      label: 'No slider, as',
      isImported: true,
      default: '',
      help: 'A script worked something out from this number once. While this says so, it has no slider.',
    },
    readAs: { kind: 'text', label: 'Value in the script', isImported: true, default: '' },
  },
  inTex: ({ socket }) => socket('value'),
  lower(context) {
    const values = context.numbers('value');
    const typed = context.fn('value', NOWHERE);
    const { unlinked, readAs } = context.settings;
    if (unlinked && String(tryOrUndefined(() => fold(context.literal(readAs).parts)) ?? values) !== String(values))
      context.warn(`${unlinked}, and still goes by ${readAs}: change the script and read it again`, {
        code: 'not-linked',
        fixes: context.fix(`Go back to ${readAs}`, { inputs: { value: readAs } }),
      });
    const type = context.settings.type === 'double' ? typed.type : context.settings.type;
    return fnOf(
      values.map((value) => parameter(CONVERSIONS[type](value))),
      { type, units: typed.units },
    );
  },
});

const PLACEHOLDER_KINDS = ['function', 'mesh', 'indexSet', 'swarm'] as const;

const placeholder = defineNode({
  type: 'placeholder',
  title: 'Placeholder',
  family: 'Input',
  help: 'Stands for something in a script that could not be read, or a file that is missing. Wire or type its value.',
  hidden: true,
  isMissing: ({ inputs }) => inputs?.value === undefined,
  settings: {
    reason: { kind: 'paragraph', label: 'Why it is missing', default: '' },
    kind: { kind: 'choice', label: 'Kind', options: PLACEHOLDER_KINDS, default: 'function' },
    offer: {
      kind: 'text',
      label: 'Offered fix',
      default: '',
      help: 'What a click fills in, and then its formula: `Use the mean: 0.5`.',
    },
  },
  inputs: (call) => [{ name: 'value', kind: chosenKind(call, PLACEHOLDER_KINDS), optional: true }],
  outputs: (call) => [{ name: 'value', kind: chosenKind(call, PLACEHOLDER_KINDS) }],
  lower(context) {
    const { reason, kind, offer } = context.settings;
    if (!context.has('value')) {
      const [, label, text] = /^(.+): (.+)$/.exec(offer) ?? [];
      const value = text && (Number.isFinite(Number(text)) ? Number(text) : { type: 'formula', settings: { text } });
      const fixes = text
        ? context.fix(typeof value === 'number' ? `${label}, ${text}` : label, { inputs: { value } })
        : [];
      throw new ModelError(`${reason || 'its value is not known'}: fill it in`, {
        code: 'placeholder',
        socket: 'value',
        fixes,
      });
    }
    return kind === 'function' ? context.fn('value') : context.get('value', kind);
  },
});

const caution = defineNode({
  type: 'caution',
  title: 'Caution',
  family: 'Input',
  help: 'Hands a function on, and warns that a script most likely meant another.',
  hidden: true,
  inputs: [{ name: 'value' }, { name: 'meant', optional: true }],
  settings: {
    reason: { kind: 'paragraph', label: 'Warning', default: '' },
    offer: { kind: 'text', label: 'Offered fix', default: 'Use what was meant' },
  },
  expand(context) {
    const { reason, offer } = context.settings;
    const meant = context.call.inputs?.meant;
    if (reason)
      context.warn(reason, {
        fixes: meant === undefined ? [] : context.fix(offer, { inputs: { value: meant }, settings: { reason: '' } }),
      });
    return { outputs: { value: { from: 'value' } } };
  },
});

export const inputNodes = [coordinate, constant, formula, randomNode, placeholder, caution];
