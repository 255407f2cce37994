import './shell.css';
import { useSyncExternalStore, type ReactNode } from 'react';
import { shownFigures } from '../figures/edits.ts';
import { FileDrop } from '../files/FileDrop.tsx';
import { useDocument } from '../store/document.ts';
import { showPalette, usePreferences } from '../store/preferences.ts';
import { useView } from '../store/view.ts';
import { DialogHost } from '../ui/DialogHost.tsx';
import { Notices } from '../ui/Notices.tsx';
import { HoverTooltip } from '../ui/Tooltip.tsx';
import { Banners } from './Banners.tsx';
import { Drawer } from './Drawer.tsx';
import { canvas, figures, inspector, palette, sliders, timeline, UnderComparison } from './parts.tsx';
import { Phone } from './Phone.tsx';
import { Split } from './Split.tsx';
import { StatusBar } from './StatusBar.tsx';
import { TopBar } from './TopBar.tsx';

const phoneScreen = matchMedia('(width < 720px), (height < 500px) and (pointer: coarse)');

function watchScreen(onChange: () => void): () => void {
  phoneScreen.addEventListener('change', onChange);
  return () => phoneScreen.removeEventListener('change', onChange);
}

function BesidePalette(): ReactNode {
  const isWanted = usePreferences((preferences) => preferences.palette.isOpen);
  const isAway = useView(({ isPaletteAway }) => isPaletteAway);
  const opening = { isOpen: isWanted && !isAway, setOpen: showPalette };
  return (
    <Split name="palette" edge="left" share={18} minSize={150} pane={palette} opening={opening}>
      {canvas}
    </Split>
  );
}

const graph = (
  <div className="above-sliders">
    <UnderComparison>
      <BesidePalette />
    </UnderComparison>
    {sliders}
  </div>
);

function Side(): ReactNode {
  const hasMany = useDocument(({ model }) => shownFigures(model).length > 2);
  // It does not follow the selection, or the figures would jump at each click.
  return (
    <Split name="inspector" edge="bottom" share={hasMany ? 30 : 42} minSize={120} pane={inspector}>
      {figures}
    </Split>
  );
}

const setOpen = (isOpen: boolean): void => useView.setState({ drawer: isOpen ? 'problems' : undefined });

function Workspace(): ReactNode {
  const drawer = useView((view) => view.drawer);
  return (
    <>
      <main>
        <Split name="side" edge="right" share={32} minSize={280} pane={<Side />}>
          <Split
            name="drawer"
            edge="bottom"
            share={drawer === 'import' ? 24 : 32}
            minSize={96}
            pane={<Drawer />}
            opening={{ isOpen: drawer !== undefined, setOpen }}
            hugsContents={drawer === 'import'}
          >
            {graph}
          </Split>
        </Split>
      </main>
      {timeline}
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
      <HoverTooltip />
    </div>
  );
}
