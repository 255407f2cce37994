import { create } from 'zustand';
import type { NodeProbe, ProbePoint } from '../../engine/web/inspect.ts';
import type { Problem } from '../../engine/web/model.ts';
import { engine } from '../store/engine.ts';
import { insideOf, revealNode, useView, watchView, type Probe } from '../store/view.ts';
import { notify, notifyError } from '../ui/Notices.tsx';

/** What each node upstream of the probed figure gives at the probe, by its path. */
export const useProbed = create<Partial<Record<string, NodeProbe>>>(() => ({}));

/** Whether those values await a solve. */
export const useIsProbeStale = create<boolean>(() => false);

/** Whether only untaken branches read a node at the probe. */
export const useIsUntaken = (path: string): boolean => useProbed((nodes) => nodes[path]?.isUntaken ?? false);

const spotOf = ({ point, particle }: Probe): ProbePoint => ({ point, particle });

watchView(
  (view) => ({ probe: view.probe, preview: view.preview, inside: insideOf(view) }),
  ({ probe, preview, inside }) => {
    const root = probe?.figure ?? preview?.node;
    if (!probe || root === undefined) return useProbed.setState({}, true);
    return engine.subscribe(
      'probe',
      { root, spot: spotOf(probe), inside },
      'visible',
      ({ answer, isStale = false }) => {
        useIsProbeStale.setState(isStale, true);
        useProbed.setState(answer.status === 'done' ? answer.result : {}, true);
      },
    );
  },
);

// The marker goes to the particle that is read.
watchView(
  ({ probe, preview }) => ({ probe, root: probe?.figure ?? preview?.node }),
  ({ probe, root }) => {
    if (!probe?.particle || root === undefined) return undefined;
    return engine.subscribe('spot', { root, spot: spotOf(probe) }, 'visible', ({ answer }) => {
      if (answer.status === 'done' && JSON.stringify(answer.result) !== JSON.stringify(spotOf(probe)))
        queueMicrotask(() => useView.getState().probe === probe && probeAt(probe.figure, answer.result));
    });
  },
);

/** Puts the probe on a spot, to read `root`, or else the preview, and all that is upstream of it. */
export const probeAt = (root: string | undefined, spot: ProbePoint): void =>
  useView.setState({ probe: { ...spot, figure: root } });

/** Goes to a problem's node, with the probe on the first point that failed. */
export function showPoint({ node, path = node, point, particle }: Problem): void {
  revealNode(path);
  if (point) probeAt(node, { point, particle });
}

/** Goes to the first node that gave the NaN, the infinity or the failure that a figure, or the preview, has at a point. */
export function findCause(figure: string | undefined, probe: Probe): void {
  const root = figure ?? useView.getState().preview?.node;
  if (root === undefined) return;
  engine.ask('cause', { root, spot: spotOf(probe) }).then(({ node, spot, what }) => {
    revealNode(node);
    probeAt(figure, spot);
    notify(`It starts at ${node}, which ${what} at the probe.`);
  }, notifyError);
}
