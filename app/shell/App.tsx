import './shell.css';
import { useSyncExternalStore, type ReactNode } from 'react';
import { FileDrop } from '../files/FileDrop.tsx';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { DialogHost } from '../ui/DialogHost.tsx';
import { Notices } from '../ui/Notices.tsx';
import { Banners } from './Banners.tsx';
import { Drawer } from './Drawer.tsx';
import { canvas, figures, inspector, palette, sliders } from './parts.tsx';
import { Phone } from './Phone.tsx';
import { Split } from './Split.tsx';
import { StatusBar } from './StatusBar.tsx';
import { TopBar } from './TopBar.tsx';

const phoneScreen = matchMedia('(width < 720px), (height < 500px) and (pointer: coarse)');

function watchScreen(onChange: () => void): () => void {
  phoneScreen.addEventListener('change', onChange);
  return () => phoneScreen.removeEventListener('change', onChange);
}

const graph = (
  <Split name="palette" edge="left" share={18} minSize={150} pane={palette}>
    {canvas}
  </Split>
);

const details = (
  <div className="details">
    {sliders}
    {inspector}
  </div>
);

const side = (
  <Split name="inspector" edge="bottom" share={42} minSize={120} pane={details}>
    {figures}
  </Split>
);

const setOpen = (isOpen: boolean): void => useView.setState({ drawer: isOpen ? 'problems' : undefined });

function Workspace(): ReactNode {
  const isOpen = useView(({ drawer }) => drawer !== undefined);
  return (
    <>
      <main>
        <Split name="side" edge="right" share={32} minSize={280} pane={side}>
          <Split name="drawer" edge="bottom" share={32} minSize={96} pane={<Drawer />} opening={{ isOpen, setOpen }}>
            {graph}
          </Split>
        </Split>
      </main>
      <StatusBar />
    </>
  );
}

export function App(): ReactNode {
  const isPhone = useSyncExternalStore(watchScreen, () => phoneScreen.matches);
  const hasModel = useDocument(({ opened }) => opened > 0);
  return (
    <div className="app">
      <TopBar />
      <Banners />
      {!hasModel ? <main aria-busy /> : isPhone ? <Phone /> : <Workspace />}
      <FileDrop />
      <DialogHost />
      <Notices />
    </div>
  );
}
