import { graphOf, KIND_NAMES, socketsOf, type Kind, type Summary } from '../../engine/web/graph.ts';
import { describeDimension, type Wire } from '../../engine/web/model.ts';
import { currentModel } from '../store/document.ts';
import { indexOf, useEnteredGroup } from '../store/graph.ts';
import { useNodeReport } from '../store/report.ts';

/** What a socket or a wire carries. */
export interface SocketType {
  /** Chooses its colour and its shape. */
  look: Kind | 'int' | 'bool' | 'vector' | 'tensor';
  words: string;
  onParticles?: boolean;
}

export function socketTypeOf(kind: Kind, summary?: Summary): SocketType {
  if (!summary) return { look: kind, words: KIND_NAMES[kind] };
  const { type, shape, size = 1, units, onParticles } = summary;
  const words = summary.words + (units ? ` (${describeDimension(units)})` : '');
  if (summary.kind !== 'function') return { look: summary.kind, words };
  const scalar = type === 'int' || type === 'bool' ? type : 'function';
  const look = shape !== 'plain' ? 'tensor' : size > 1 ? 'vector' : scalar;
  return { look, words: onParticles ? `${words}, only on a swarm's particles` : words, onParticles };
}

/** What comes along a wire. Nothing, if there is no wire or its output has gone. */
export function useWireType(wire: Wire | undefined): SocketType | undefined {
  const group = useEnteredGroup();
  const report = useNodeReport(wire?.from);
  // A node's outputs change only with its report, so the model need not be watched.
  const source = wire && indexOf(graphOf(currentModel(), group)).get(wire.from);
  const output = source && socketsOf(source, currentModel()).outputs.find(({ name }) => name === (wire.output ?? name));
  return output && socketTypeOf(output.kind, report?.outputs[output.name]);
}
