// The ways in which scripts keep their parameters together: attribute dictionaries, records and enumerations.
import { dictOf, itemsOf } from '../core/items.ts';
import {
  callValue,
  memberOf,
  moduleOf,
  Namespace,
  native,
  Native,
  nativeClass,
  NOTHING,
  passedOver,
  spellings,
  type Members,
} from '../core/natives.ts';
import { isEqual, operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { Dict, int, Num, PyObject, refuseValue, textOf, tuple, type Arguments, type Value } from '../core/values.ts';
import { Descriptor, Factory, Instance, PyClass, withFirst } from '../interpreter/classes.ts';
import { PyFunction } from '../interpreter/functions.ts';
import { getAttribute } from './access.ts';
import { dictFrom } from './collections.ts';

const fieldsOf = ({ members, bases }: PyClass): string[] => [
  ...new Set([
    ...bases.flatMap((base) => (base instanceof PyClass && base.fields) || []),
    ...[...members].flatMap(([name, member]) =>
      member instanceof PyFunction || member instanceof Descriptor ? [] : [name],
    ),
  ]),
];

const recordOf = (value: Value): Instance =>
  value instanceof Instance && value.type.fields ? value : refuseValue(value, 'a record');

function recordModules(run: Run): Members {
  const asDict = native('record', (value) =>
    dictOf(
      run,
      (recordOf(value).type.fields ?? []).map((field) => [field, getAttribute(run, value, field)]),
    ),
  );
  const replace = new Native(({ positional: [value = null], named }) => {
    const before = (callValue(run, asDict, value) as Dict).values;
    return recordOf(value).type.call({ positional: [], named: new Map([...before, ...named]) });
  });
  const record = (type: Value): Value =>
    type instanceof PyClass ? Object.assign(type, { fields: fieldsOf(type) }) : native('type', record);
  const method = (body: Native): Descriptor =>
    new Descriptor(
      'property',
      native('self', (self) => withFirst(body, self)),
    );
  function namedTuple(type: PyClass): Value {
    record(type);
    type.members.set('_replace', method(replace)).set('_asdict', method(asDict));
    return type;
  }
  const fromNames = native('typename field_names defaults', (name, names, defaults) => {
    const fields = typeof names === 'string' ? names.split(/[\s,]+/).filter(Boolean) : itemsOf(run, names).map(textOf);
    const usual = defaults === null ? [] : itemsOf(run, defaults);
    const members = new Map(fields.map((field, i) => [field, usual[i - fields.length + usual.length] ?? null]));
    return namedTuple(new PyClass(run, textOf(name), [], members));
  });
  const field = (usual: Value, make: Value): Value => (make === null ? usual : new Factory(make));
  const attrs = spellings([
    ['s attrs define frozen', native('type **', record)],
    ['ib attrib field', native('default factory validator repr type kw_only', field)],
    ['validators', new Namespace('validators', {}, () => NOTHING)],
  ]);
  return {
    ...spellings([['attr attrs', moduleOf('attrs', attrs)]]),
    dataclasses: moduleOf('dataclasses', {
      dataclass: native('type **', record),
      field: native('default default_factory **', field),
      asdict: asDict,
      astuple: native('record', (value) => tuple(itemsOf(run, value))),
      replace,
    }),
    typing: new Namespace(
      'typing',
      {
        NamedTuple: nativeClass(
          'tuple',
          native('**', () => null),
          { __init_subclass__: native('type', (type) => namedTuple(type as PyClass)) },
        ),
      },
      () => passedOver('housekeeping'),
    ),
    collections: moduleOf('collections', {
      OrderedDict: nativeClass('dict', new Native((args) => dictFrom(run, args))),
      namedtuple: fromNames,
      defaultdict: native('factory', (make) => Object.assign(new Dict(), { fallback: () => callValue(run, make) })),
    }),
  };
}

/** An enumeration's members are read as their values, and a number among them knows its name. */
function enumeration(run: Run, { name, members }: PyClass): Value {
  let last: Value = int(0);
  const values = [...members].flatMap(([label, given]) => {
    if (given instanceof PyObject && given !== AUTO) return [];
    last = given === AUTO ? operate(run, '+', last, int(1)) : given;
    if (last instanceof Num) last = new Num(last.type, last.value, last.term, { label });
    return [[label, last] as const];
  });
  const byName = Object.fromEntries(values);
  return Object.assign(new Namespace(name, byName), {
    iterate: () => Object.values(byName),
    item: (key: Value) => memberOf(byName, textOf(key)) ?? refuseValue(key, `a member of ${name}`),
    call: ({ positional: [wanted] }: Arguments) =>
      Object.values(byName).find((value) => isEqual(run, value, wanted)) ?? refuseValue(wanted, `a member of ${name}`),
  });
}

const AUTO = new Namespace('auto', {});

export function containerModules(run: Run, builtins: Members): Members {
  const withAttributes = (args: Arguments): Dict => {
    const dict = Object.assign(dictFrom(run, args), { hasAttributes: true });
    for (const entry of dict.values.values()) if (entry instanceof Dict) entry.hasAttributes = true;
    return dict;
  };
  const attributeDict = nativeClass('dict', new Native(withAttributes));
  const base = nativeClass(
    'Enum',
    native('**', () => null),
    { __init_subclass__: native('type', (type) => enumeration(run, type as PyClass)) },
  );
  return {
    ...recordModules(run),
    ...spellings([
      [
        'easydict attrdict addict munch bunch box dotmap',
        moduleOf('easydict', spellings([['EasyDict AttrDict Dict Munch Bunch Box DotMap', attributeDict]])),
      ],
    ]),
    types: moduleOf('types', { SimpleNamespace: attributeDict }),
    enum: moduleOf('enum', { Enum: base, IntEnum: base, auto: native('', () => AUTO) }),
    abc: moduleOf('abc', { ABC: builtins.object, abstractmethod: native('method', (method) => method) }),
  };
}
