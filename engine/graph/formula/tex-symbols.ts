// Whatever a user typed reaches TeX through this file.
import type { Literal } from '../../base/model/types.ts';
import { splitUnit } from '../../base/syntax/literal.ts';
import { PRECEDENCE } from '../../base/syntax/operators.ts';
import { atom, numberText, type Printed } from '../../base/syntax/printed.ts';

const GREEK = new Set(
  (
    'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi ' +
    'omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega'
  ).split(' '),
);

const ESCAPES: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
};

export const texText = (text: string): string =>
  `\\text{${text.replace(/[\p{C}\p{M}\s]+/gu, ' ').replace(/[\\^~{}$&#%_]/g, (mark) => ESCAPES[mark] ?? `\\${mark}`)}}`;

function word(text: string): string {
  if (GREEK.has(text.replace(/^lam(bd|da)$/, 'lambda'))) return `\\${text.replace(/^lam.*/, 'lambda')}`;
  return /^([a-z]|\d+)$/i.test(text) ? text : texText(text);
}

/** A name as a symbol: `eta_0` is η₀ and `T1` is T₁, but `strain_rate` stays as words. */
export function texName(name: string): string {
  const [, base, index] = /^([a-z]+)(?:_(.+)|(\d+))$/i.exec(name)?.filter(Boolean) ?? [];
  const hasIndex = base && (base.length === 1 || GREEK.has(base) || /^\d+$/.test(index));
  return hasIndex ? `{${word(base)}}_{${word(index)}}` : `{${word(name)}}`;
}

function texNumber(value: number): Printed {
  const text = numberText(value).replace('inf', '\\infty').replace('nan', '\\mathrm{NaN}');
  const [, sign, digits, exponent] = /^(-?)([\d.]+)e(-?\d+)$/.exec(text) ?? [];
  if (exponent === undefined) return { text, precedence: text.startsWith('-') ? PRECEDENCE.minus : PRECEDENCE.atom };
  const precedence = sign ? PRECEDENCE.minus : digits === '1' ? PRECEDENCE.power : PRECEDENCE.product;
  return { text: `${sign}${digits === '1' ? '' : `${digits} \\times `}10^{${exponent}}`, precedence };
}

/** A unit as it was typed, with its powers raised. `1/s` is s⁻¹, since a 1 after a number would read as a digit. */
function texUnit(unit: string): string {
  const parts = unit
    .replace(/^1\/(\p{L}+)(?:(?:\^|\*\*)([\d.]+))?$/u, (_, name: string, power = '1') => `${name}^-${power}`)
    .replace(/^1\//, '/')
    .split(/(?:\^|\*\*)(-?[\d.]+)/);
  return parts.map((part, i) => (i % 2 === 0 ? part && texText(part) : `^{${part}}`)).join('');
}

/** A literal that is not arithmetic: a number, a truth, or a quantity as it was typed. */
export function texLiteral(literal: Literal): Printed {
  if (typeof literal === 'number') return texNumber(literal);
  if (literal === 'pi' || literal === 'π') return atom('\\pi');
  if (literal === 'inf') return texNumber(Infinity);
  const text = String(literal).replace(/^int\((-?\d+)\)$/, '$1');
  const { number, unit } = splitUnit(text);
  if (number === '' || Number.isNaN(Number(number))) return atom(texText(text));
  const value = texNumber(Number(number));
  if (!unit) return value;
  const precedence = PRECEDENCE[value.precedence < PRECEDENCE.product ? 'sum' : 'product'];
  return { text: `${value.text}\\,${texUnit(unit)}`, precedence };
}
