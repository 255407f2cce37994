import './shell.css';
import type { ReactNode } from 'react';
import { Canvas } from '../canvas/Canvas.tsx';
import { Palette } from '../canvas/Palette.tsx';
import { Figures } from '../figures/Figures.tsx';
import { FileDrop } from '../files/FileDrop.tsx';
import { Parameters } from '../insight/Parameters.tsx';
import { Inspector } from '../panels/Inspector.tsx';
import { useView } from '../store/view.ts';
import { Boundary } from '../ui/Boundary.tsx';
import { DialogHost } from '../ui/Dialog.tsx';
import { Notices } from '../ui/Notices.tsx';
import { Drawer } from './Drawer.tsx';
import { Split } from './Split.tsx';
import { StatusBar } from './StatusBar.tsx';
import { TopBar } from './TopBar.tsx';

const palette = (
  <Boundary name="The palette">
    <Palette />
  </Boundary>
);

const graph = (
  <Split name="palette" edge="left" defaultSize={176} minSize={140} pane={palette}>
    <Boundary name="The canvas">
      <Canvas />
    </Boundary>
  </Split>
);

const details = (
  <div className="details">
    <Boundary name="The sliders">
      <Parameters />
    </Boundary>
    <Boundary name="The inspector">
      <Inspector />
    </Boundary>
  </div>
);

const side = (
  <Split name="inspector" edge="bottom" defaultSize="42%" minSize={120} pane={details}>
    <Boundary name="The figures">
      <Figures />
    </Boundary>
  </Split>
);

const setOpen = (isOpen: boolean): void => useView.setState({ drawer: isOpen ? 'problems' : undefined });

function Workspace(): ReactNode {
  const isOpen = useView(({ drawer }) => drawer !== undefined);
  return (
    <Split name="side" edge="right" defaultSize="32%" minSize={280} pane={side}>
      <Split name="drawer" edge="bottom" defaultSize="32%" minSize={96} pane={<Drawer />} opening={{ isOpen, setOpen }}>
        {graph}
      </Split>
    </Split>
  );
}

export function App(): ReactNode {
  return (
    <div className="app">
      <TopBar />
      <main>
        <Workspace />
      </main>
      <StatusBar />
      <FileDrop />
      <DialogHost />
      <Notices />
    </div>
  );
}
