import { toDigits } from '../../engine/web/model.ts';

/** A computed number for reading: a few digits, a true minus sign, and an exponent where it is shorter. */
export function formatNumber(value: number, digits = 5): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '∞' : '−∞';
  const rounded = toDigits(value, digits);
  const size = Math.abs(rounded);
  const text =
    size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
  return text.replaceAll('-', '−');
}

/** One value of a function: a number, true or false, or a vector in brackets. */
export function formatValue(values: ArrayLike<number>, type: 'double' | 'int' | 'bool' = 'double', digits = 5): string {
  const parts = Array.from(values, (value) =>
    type === 'bool' ? String(value !== 0) : formatNumber(value, type === 'int' ? 15 : digits),
  );
  return parts.length === 1 ? parts[0] : `(${parts.join(', ')})`;
}

export const formatDuration = (ms: number): string =>
  ms < 1 ? '< 1 ms' : ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;

/** The engine's messages start in lower case, to follow a node's name. This makes one stand alone. */
export const asSentence = (message: string): string =>
  message.charAt(0).toUpperCase() + message.slice(1) + (/[.?!]$/.test(message) ? '' : '.');
