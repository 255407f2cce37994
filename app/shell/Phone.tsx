import './phone.css';
import { useEffect, useState, type ReactNode } from 'react';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { Drawer } from './Drawer.tsx';
import { canvas, figures, inspector, sliders, timeline, UnderComparison } from './parts.tsx';
import { DrawerTab, Progress, Tab } from './StatusBar.tsx';

const VIEWS = { Figures: <UnderComparison>{figures}</UnderComparison>, Graph: canvas };
type ViewName = keyof typeof VIEWS;

/** One thing at a time, for reading a model that somebody has shared. */
export function Phone(): ReactNode {
  const [view, setView] = useState<ViewName>('Figures');
  const isDrawerOpen = useView(({ drawer }) => drawer !== undefined);
  const hasSelection = useView(({ selection }) => selection.length > 0);
  const description = useDocument(({ model }) => model.description);

  useEffect(
    () =>
      useView.subscribe(({ revealed }, before) => {
        if (!revealed || revealed === before.revealed) return;
        setView('Graph');
        useView.setState({ drawer: undefined });
      }),
    [],
  );

  function show(name: ViewName): void {
    setView(name);
    useView.setState({ drawer: undefined });
  }

  return (
    <>
      <main className="phone">
        <div className="pane">{isDrawerOpen ? <Drawer /> : VIEWS[view]}</div>
        {!isDrawerOpen && (
          <div className="details">
            {view === 'Figures' && description && <p className="muted">{description}</p>}
            {view === 'Figures' ? sliders : hasSelection && inspector}
          </div>
        )}
        <Progress />
      </main>
      {timeline}
      <footer className="phone-tabs">
        <div className="tabs" role="tablist" aria-label="Views">
          {(Object.keys(VIEWS) as ViewName[]).map((name) => (
            <Tab key={name} isSelected={!isDrawerOpen && name === view} onClick={() => show(name)}>
              {name}
            </Tab>
          ))}
          <DrawerTab name="problems" />
          <DrawerTab name="python" />
        </div>
      </footer>
    </>
  );
}
