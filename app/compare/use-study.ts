import { useEffect, useState } from 'react';
import type { Literal } from '../../engine/web/model.ts';
import { OPEN_MODEL, type Study } from '../paper/study.ts';
import { isSameValue } from './values.ts';
import { RunningVariant } from './variant.ts';

/** A variant for each value, for as long as that is listed. The Constant's `own` value is the open model itself. */
export function useStudy(constant: string, values: readonly string[], own: Literal): Study | undefined {
  const [running] = useState(() => new Map<string, RunningVariant>());
  const [study, setStudy] = useState<Study>();
  const listed = JSON.stringify(values.map((value) => [value, isSameValue(value, own)]));

  useEffect(() => {
    const cases = (JSON.parse(listed) as [string, boolean][]).map(([value, isOwn]) => {
      if (isOwn) return { value, variant: OPEN_MODEL };
      const variant = running.get(value) ?? new RunningVariant(constant, value);
      running.set(value, variant);
      return { value, variant };
    });
    for (const [value, variant] of running)
      if (!cases.some((each) => each.variant === variant) && running.delete(value)) variant.destroy();
    // oxlint-disable-next-line react/set-state-in-effect -- Workers can start only in an effect.
    setStudy(cases.length > 0 ? { constant, cases } : undefined);
  }, [constant, listed, running]);

  useEffect(
    () => () => {
      running.forEach((variant) => variant.destroy());
      running.clear();
    },
    [running],
  );
  return study;
}
