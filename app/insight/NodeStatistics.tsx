import './insight.css';
import type { ReactNode } from 'react';
import type { Extreme, Statistics } from '../../engine/web/inspect.ts';
import { formatCount } from '../../engine/web/model.ts';
import { useNodeReport } from '../store/report.ts';
import { useQuery } from '../store/use-query.ts';
import { usePath } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { findCause, probeAt } from './probe.ts';
import { ValueWithUnit } from './ValueWithUnit.tsx';

function ExtremeRow({
  label,
  node,
  extreme,
  of,
}: {
  label: string;
  node: string;
  extreme: Extreme;
  of: Statistics;
}): ReactNode {
  return (
    <>
      <dt>{label}</dt>
      <dd>
        <ValueWithUnit
          values={[extreme.value]}
          type={of.isMagnitude ? 'double' : of.type}
          units={of.units}
          digits={6}
        />
        <button
          type="button"
          className="location"
          aria-description="Put the probe here"
          onClick={() => probeAt(node, extreme.spot)}
        >
          at <ValueWithUnit values={extreme.spot.point} units={of.lengthUnits} digits={4} />
        </button>
      </dd>
    </>
  );
}

/** A node's range of values, for the inspector. */
export function NodeStatistics({ name }: { name: string }): ReactNode {
  const node = usePath(name);
  const output = Object.values(useNodeReport(name)?.outputs ?? {}).at(0);
  const varies = output?.kind === 'function' && !output.constant;
  const { result, busy } = useQuery('statistics', varies ? node : undefined, 'refinement');
  const { result: integral } = useQuery('integral', varies ? node : undefined, 'background');
  if (!result) return null;

  const { over, min, max, bad, units } = result;
  const mean = integral && !bad ? integral.mean : result.mean;
  return (
    <section className={busy ? 'statistics is-stale' : 'statistics'} aria-label="Statistics" aria-busy={busy}>
      <p className="muted">
        {result.isMagnitude ? 'Magnitude over' : 'Over'} {formatCount(over.count)} {over.things} of{' '}
        {over.name ?? 'the unit box'}
      </p>
      <dl>
        {min && <ExtremeRow label="Minimum" node={node} extreme={min} of={result} />}
        {max && <ExtremeRow label="Maximum" node={node} extreme={max} of={result} />}
        {mean !== undefined && (
          <>
            <dt aria-description={mean === result.mean ? `Of the ${over.things}` : 'The integral over the volume'}>
              Mean
            </dt>
            <dd>
              <ValueWithUnit values={[mean]} units={units} digits={6} />
            </dd>
          </>
        )}
        {integral && !bad && (
          <>
            <dt>Integral</dt>
            <dd>
              <ValueWithUnit values={[integral.value]} units={integral.units} digits={6} />
            </dd>
          </>
        )}
      </dl>
      {bad && (
        <p className="bad-points">
          <span className="is-bad">
            {formatCount(bad.count)} {over.things} fail or are not finite
          </span>
          <Button onClick={() => findCause(node, bad.spot)}>Find the cause</Button>
        </p>
      )}
    </section>
  );
}
