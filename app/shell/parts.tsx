// The parts that the wide layout and the phone's layout arrange, each safe from the others' failures.
import type { ReactNode } from 'react';
import { Canvas } from '../canvas/Canvas.tsx';
import { Palette } from '../canvas/Palette.tsx';
import { Figures } from '../figures/Figures.tsx';
import { Parameters } from '../insight/Parameters.tsx';
import { Inspector } from '../panels/Inspector.tsx';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';

const part = (name: string, content: ReactNode): ReactNode => (
  <ErrorBoundary name={`The ${name}`}>{content}</ErrorBoundary>
);

export const palette = part('palette', <Palette />);
export const canvas = part('canvas', <Canvas />);
export const figures = part('figures', <Figures />);
export const sliders = part('sliders', <Parameters />);
export const inspector = part('inspector', <Inspector />);
