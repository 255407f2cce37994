import './insight.css';
import type { ReactNode } from 'react';
import type { Reading } from '../../engine/insight/probe.ts';
import { definitionOf } from '../../engine/nodes/catalogue.ts';
import { useDocument } from '../store/document.ts';
import { indexOf } from '../store/graph.ts';
import { useReport } from '../store/report.ts';
import { useQuery } from '../store/use-query.ts';
import { useProbed } from './probe.ts';
import { Quantity } from './Quantity.tsx';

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
            <Quantity values={values} digits={values.length > 1 ? Math.min(digits, 5) : digits} {...traits} />
          ) : (
            <span className="is-bad">fails</span>
          )}
        </span>
      ))}
    </output>
  );
}

function Measured({ node }: { node: string }): ReactNode {
  const { result = [], busy } = useQuery('results', node, 'refinement');
  return <Readings readings={result} className={busy ? 'is-stale' : ''} digits={9} />;
}

/** At the foot of a node: its result if it needs no input, and else its value at the probe. */
export function NodeResults({ node }: { node: string }): ReactNode {
  const type = useDocument(({ model }) => indexOf({ model, nodes: model.nodes }).get(node)?.type ?? '');
  const summary = useReport(({ nodes }) => nodes[node]?.outputs.value);
  const probed = useProbed((nodes) => nodes[node]);

  if (definitionOf(type)?.family === 'Measure') return <Measured node={node} />;
  // A Constant shows its value already.
  if (type === 'constant') return null;
  if (summary?.constant) {
    return (
      <Readings
        readings={[{ label: '', values: summary.constant, type: summary.type ?? 'double', units: summary.units }]}
        className=""
        digits={6}
      />
    );
  }
  return <Readings readings={probed?.readings ?? []} className="is-probed" digits={5} />;
}
