// Units that are sound, and one capital away from the one that a geoscientist means.
import { tryOrUndefined, type Fix } from '../../base/model/problem.ts';
import type { Json } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import type { AnyContext } from '../declaration/checks.ts';
import type { NodeDefinition } from '../declaration/definition.ts';

const WORDS = String.raw`(?:m(?:yrs?|a)|mPa(?![ ·*.]*s\b))(?![\p{ID_Continue}(])`;
const IN_QUANTITY = new RegExp(String.raw`(?<![\p{L}_])${WORDS}`, 'gu');
/** Only after a number, or within quotes, is a word a unit. */
const IN_FORMULA = new RegExp(
  String.raw`"[^"]*"|'[^']*'|(?<![\p{ID_Continue}.])[\d.]+(?:[eE][-+]?\d+)?\s*${WORDS}`,
  'gu',
);

const capitalised = (text: string): string => text.replace(IN_QUANTITY, (word) => `M${word.slice(1)}`);

/** A socket's or a setting's value, with its quantities as they were likely meant. */
function meant<Value>(value: Value, isFormula = false): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => meant(item)) as Value;
  if (typeof value !== 'string') return value;
  const better = isFormula ? value.replace(IN_FORMULA, capitalised) : capitalised(value);
  return better !== value && (isFormula || tryOrUndefined(() => parseLiteral(value))) ? (better as Value) : value;
}

export function warnOfUnlikelyUnits(context: AnyContext, { settings: specs, bounds }: NodeDefinition): void {
  function check(value: Json, better: Json, where: string, change?: Omit<Fix, 'label' | 'node'>): void {
    const [typed, mended] = [value, better].map(String);
    if (typed === mended) return;
    const at = typed.split('').findIndex((letter, i) => letter !== mended[i]);
    const [word] = /^\w+/.exec(typed.slice(at)) as RegExpExecArray;
    const [name, right] = [word === 'mPa' ? 'pascal' : 'year', capitalised(word)];
    context.warn(`${word}${where} is a thousandth of a ${name}; a million is ${right}`, {
      socket: Object.keys(change?.inputs ?? {})[0],
      fixes: change ? context.fix(`Make it ${right}`, change) : [],
    });
  }
  const { inputs = {}, settings = {} } = context.call;
  for (const [socket, input] of Object.entries(inputs))
    if (typeof input === 'string') check(input, meant(input), '', { inputs: { [socket]: meant(input) } });
  for (const [key, value] of Object.entries(settings)) {
    const better = meant(value, specs?.[key]?.kind === 'formula');
    check(value, better, '', { settings: { [key]: better } });
  }
  // The scaling has no node of its own, and the mesh is the first that it acts on.
  if (bounds)
    for (const scale of Object.values(context.model.scaling)) check(scale, meant(scale), ", in the model's scaling,");
}
