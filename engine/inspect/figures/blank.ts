import { inSlices, type Task } from '../../compute/runtime/resource.ts';
// Why a figure has nothing to show.
import type { Series } from '../../graph/declaration/figure.ts';
import { isShown, type SampledField } from '../../graph/nodes/figures/sampling.ts';
import { differs } from './axis-range.ts';
import { categoryName } from './colour-scale.ts';
import type { Blank } from './picture.ts';

/** Nothing if the first values of the rows vary. Most fields show that within a few points. */
export function* blankOf(
  fields: readonly SampledField[],
  { fn }: Pick<Series, 'fn'>,
  isLog = false,
): Task<Blank | undefined> {
  let [first, varies, hasFinite, hasOther, isSeen] = [NaN, false, false, false, false];
  for (const field of new Set(fields)) {
    const { values, codes, count, parts } = field;
    yield* inSlices(count, (from, to) => {
      for (let i = from; i < to && !isSeen; i++) {
        if (!isShown(field, i)) continue;
        const value = codes?.[i] ? NaN : values[i * parts.length];
        if (!Number.isFinite(value)) hasOther = true;
        else if (!hasFinite) [first, hasFinite] = [value, true];
        else varies ||= differs(first, value);
        isSeen = (hasFinite && hasOther) || (varies && !(isLog && first <= 0 && value <= 0));
      }
    });
    if (isSeen) return undefined;
  }
  if (!hasFinite) return { kind: hasOther ? 'not finite' : 'empty' };
  if (varies) return { kind: 'not positive' };
  return { kind: 'uniform', values: [first], type: fn.type, units: fn.units, category: categoryName(first, fn) };
}
