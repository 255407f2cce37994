import './insight.css';
import type { ReactNode } from 'react';
import { capabilitiesOf, type NodeSocket } from '../../engine/web/graph.ts';
import type { Reading } from '../../engine/web/inspect.ts';
import type { ModelNode } from '../../engine/web/model.ts';
import { useReport } from '../store/report.ts';
import { useQuery } from '../store/use-query.ts';
import { usePath } from '../store/view.ts';
import { useIsProbeStale, useProbed } from './probe.ts';
import { ValueWithUnit } from './ValueWithUnit.tsx';

/** A longer vector would wrap, and make its node taller than the layout allows for. The inspector has it. */
const LONGEST_SHOWN = 4;

function Readings({
  readings,
  className,
  digits,
}: {
  readings: readonly Reading[];
  className: string;
  digits: number;
}): ReactNode {
  if (readings.length === 0) return null;
  return (
    <output className={`readings ${className}`} aria-live="off">
      {readings.map(({ label, values, ...traits }, i) => (
        <span key={i} className="reading">
          <span className="muted">{label || '='}</span>
          {values ? (
            <ValueWithUnit values={values} digits={values.length > 1 ? Math.min(digits, 5) : digits} {...traits} />
          ) : (
            <span className="is-bad">fails</span>
          )}
        </span>
      ))}
    </output>
  );
}

/** At the foot of a node: its result if it needs no input, and else its value at the probe. */
export function NodeResults({
  node: { name, type },
  outputs,
}: {
  node: ModelNode;
  outputs: readonly NodeSocket[];
}): ReactNode {
  const path = usePath(name);
  const { measures, literal } = capabilitiesOf({ type });
  const { result = [], busy } = useQuery('results', measures ? path : undefined, 'refinement');
  const summary = useReport(({ nodes }) => (measures ? undefined : nodes[path]?.outputs[outputs[0]?.name]));
  const probed = useProbed((nodes) => nodes[path]);
  const isStale = useIsProbeStale((stale) => stale && probed !== undefined);

  // A Constant shows its value already.
  if (literal) return null;
  if (result.length > 0) return <Readings readings={result} className={busy ? 'is-stale' : ''} digits={9} />;
  if (!summary?.constant || summary.constant.length > LONGEST_SHOWN)
    return (
      <Readings readings={probed?.readings ?? []} className={isStale ? 'is-probed is-stale' : 'is-probed'} digits={5} />
    );
  const { constant: values, type: valueType = 'double', units } = summary;
  const label = outputs.length > 1 ? outputs[0].label : '';
  return <Readings readings={[{ label, values, type: valueType, units }]} className="" digits={6} />;
}
