// The parts that the wide layout and the phone's layout arrange, each safe from the others' failures.
import type { ReactNode } from 'react';
import { Canvas } from '../canvas/Canvas.tsx';
import { Palette } from '../canvas/Palette.tsx';
import { useComparison } from '../compare/commands.ts';
import { Figures } from '../figures/Figures.tsx';
import { Parameters } from '../insight/Parameters.tsx';
import { Inspector } from '../panels/Inspector.tsx';
import { useSolver } from '../timeline/state.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { lazyComponent } from '../ui/lazy.ts';

const Timeline = lazyComponent('Timeline', () => import('../timeline/Timeline.tsx'));

const Comparison = lazyComponent('Comparison', () => import('../compare/Comparison.tsx'));

const TimelineIfSolved = (): ReactNode =>
  useSolver(({ steps, isOutdated }) => steps !== undefined || isOutdated) && <Timeline />;

const part = (name: string, content: ReactNode): ReactNode => (
  <ErrorBoundary name={`The ${name}`}>{content}</ErrorBoundary>
);

/** A comparison covers its children while it is open. */
export function UnderComparison({ children }: { children: ReactNode }): ReactNode {
  const isCovered = useComparison(({ constant }) => constant !== undefined);
  return (
    <div className="under-comparison">
      <div inert={isCovered}>{children}</div>
      {isCovered && part('comparison', <Comparison />)}
    </div>
  );
}

export const palette = part('palette', <Palette />);
export const canvas = part('canvas', <Canvas />);
export const figures = part('figures', <Figures />);
export const sliders = part('sliders', <Parameters />);
export const timeline = <div>{part('timeline', <TimelineIfSolved />)}</div>;
export const inspector = part('inspector', <Inspector />);
