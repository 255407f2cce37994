// The ways in which scripts keep their parameters together: attribute dictionaries, records and enumerations.
import type { Context } from '../core/context.ts';
import { itemsOf, mappedDict } from '../core/items.ts';
import {
  callValue,
  memberOf,
  moduleOf,
  Namespace,
  native,
  Native,
  nativeClass,
  NO_OP,
  passedOver,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { isEqual, operate } from '../core/operators.ts';
import { Dict, int, Num, PyObject, refuseValue, textOf, tuple, type Arguments, type PyValue } from '../core/values.ts';
import { Descriptor, Factory, Instance, PyClass } from '../interpreter/classes.ts';
import { PyFunction } from '../interpreter/functions.ts';
import { getAttribute } from './access.ts';
import { dictFrom } from './collections.ts';

function fieldsOf({ members, bases }: PyClass): string[] {
  const inherited = bases.flatMap((base) => (base instanceof PyClass && base.fields) || []);
  const own = [...members].filter(([, member]) => !(member instanceof PyFunction || member instanceof Descriptor));
  return [...new Set([...inherited, ...own.map(([name]) => name)])];
}

const recordOf = (value: PyValue): Instance =>
  value instanceof Instance && value.type.fields ? value : refuseValue(value, 'a record');

/** A base that makes over each class that derives from it. */
const baseClass = (name: string, remake: (type: PyClass) => PyValue): Native =>
  nativeClass(name, undefined, { __init_subclass__: native('type', (type) => remake(type as PyClass)) });

function recordModules(ctx: Context): Members {
  const asDict = native('record', (value) =>
    mappedDict(ctx, recordOf(value).type.fields ?? [], (field) => [field, getAttribute(ctx, value, field)]),
  );
  const replace = new Native(({ positional: [value = null], named }) => {
    const before = (callValue(ctx, asDict, value) as Dict).values;
    return recordOf(value).type.call({ positional: [], named: new Map([...before, ...named]) });
  });
  const record = (type: PyValue): PyValue =>
    type instanceof PyClass ? Object.assign(type, { fields: fieldsOf(type) }) : native('type', record);
  const method = (body: Native): Descriptor => new Descriptor('method', body);
  function namedTuple(type: PyClass): PyValue {
    record(type);
    type.members.set('_replace', method(replace)).set('_asdict', method(asDict));
    return type;
  }
  const fromNames = native('typename field_names defaults', (name, names, defaults) => {
    const fields = typeof names === 'string' ? names.split(/[\s,]+/).filter(Boolean) : itemsOf(ctx, names).map(textOf);
    const usual = defaults === null ? [] : itemsOf(ctx, defaults);
    const members = new Map(fields.map((field, i) => [field, usual[i - fields.length + usual.length] ?? null]));
    return namedTuple(new PyClass(ctx, textOf(name), [], members));
  });
  const field = (usual: PyValue, make: PyValue): PyValue => (make === null ? usual : new Factory(make));
  const attrs = withAliases({
    's attrs define frozen': native('type frozen slots auto_attribs', record),
    'ib attrib field': native('default factory validator repr type kw_only', field),
    validators: new Namespace('validators', {}, () => NO_OP),
  });
  return {
    ...withAliases({ 'attr attrs': moduleOf('attrs', attrs) }),
    dataclasses: moduleOf('dataclasses', {
      dataclass: native('type frozen repr slots', record),
      field: native('default default_factory repr compare hash metadata', field),
      asdict: asDict,
      astuple: native('record', (value) => tuple(itemsOf(ctx, value))),
      replace,
    }),
    typing: new Namespace('typing', { NamedTuple: baseClass('tuple', namedTuple) }, () => passedOver('housekeeping')),
    collections: moduleOf('collections', {
      OrderedDict: nativeClass('dict', new Native((args) => dictFrom(ctx, args))),
      namedtuple: fromNames,
      defaultdict: native('factory', (make) => Object.assign(new Dict(), { fallback: () => callValue(ctx, make) })),
    }),
  };
}

/** An enumeration's members are read as their values, and a number among them knows its name. */
function enumeration(ctx: Context, { name, members }: PyClass): PyValue {
  let last: PyValue = int(0);
  const values = [...members].flatMap(([label, given]) => {
    if (given instanceof PyObject && given !== AUTO) return [];
    last = given === AUTO ? operate(ctx, '+', last, int(1)) : given;
    if (last instanceof Num)
      last = new Num(last.type, last.value, last.term, { role: { kind: 'member', name: label } });
    return [[label, last] as const];
  });
  const byName = Object.fromEntries(values);
  return Object.assign(new Namespace(name, byName), {
    iterate: () => Object.values(byName),
    item: (key: PyValue) => memberOf(byName, textOf(key)) ?? refuseValue(key, `a member of ${name}`),
    call: ({ positional: [wanted] }: Arguments) =>
      Object.values(byName).find((value) => isEqual(ctx, value, wanted)) ?? refuseValue(wanted, `a member of ${name}`),
  });
}

const AUTO = new Namespace('auto', {});

export function containerModules(ctx: Context, builtins: Members): Members {
  const withAttributes = (args: Arguments): Dict => {
    const dict = Object.assign(dictFrom(ctx, args), { hasAttributes: true });
    for (const entry of dict.values.values()) if (entry instanceof Dict) entry.hasAttributes = true;
    return dict;
  };
  const attributeDict = nativeClass('dict', new Native(withAttributes));
  const base = baseClass('Enum', (type) => enumeration(ctx, type));
  return {
    ...recordModules(ctx),
    ...withAliases({
      'easydict attrdict addict munch bunch box dotmap': moduleOf('easydict', {
        'EasyDict AttrDict Dict Munch Bunch Box DotMap': attributeDict,
      }),
    }),
    types: moduleOf('types', { SimpleNamespace: attributeDict }),
    enum: moduleOf('enum', { Enum: base, IntEnum: base, auto: native('', () => AUTO) }),
    abc: moduleOf('abc', { ABC: builtins.object, abstractmethod: native('method', (method) => method) }),
  };
}
