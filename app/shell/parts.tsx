// The parts that the wide layout and the phone's layout arrange, each safe from the others' failures.
import { Canvas } from '../canvas/Canvas.tsx';
import { Palette } from '../canvas/Palette.tsx';
import { Figures } from '../figures/Figures.tsx';
import { Parameters } from '../insight/Parameters.tsx';
import { Inspector } from '../panels/Inspector.tsx';
import { Boundary } from '../ui/Boundary.tsx';

export const palette = (
  <Boundary name="The palette">
    <Palette />
  </Boundary>
);

export const canvas = (
  <Boundary name="The canvas">
    <Canvas />
  </Boundary>
);

export const figures = (
  <Boundary name="The figures">
    <Figures />
  </Boundary>
);

export const sliders = (
  <Boundary name="The sliders">
    <Parameters />
  </Boundary>
);

export const inspector = (
  <Boundary name="The inspector">
    <Inspector />
  </Boundary>
);
