import { useEffect, type ReactNode } from 'react';
import { Group, Panel, Separator, usePanelRef, type LayoutChangedMeta } from 'react-resizable-panels';
import { setPane, usePreferences, type PaneName } from '../store/preferences.ts';

interface SplitProps {
  name: PaneName;
  /** The edge that the pane stands at. */
  edge: 'left' | 'right' | 'bottom';
  /** Pixels, or a percentage as text. */
  defaultSize: number | string;
  minSize: number;
  pane: ReactNode;
  /** For a pane whose being open is not a preference. */
  opening?: { isOpen: boolean; setOpen(isOpen: boolean): void };
  children: ReactNode;
}

/** A pane that resizes, collapses and is remembered, beside what takes the rest of the room. */
export function Split({ name, edge, defaultSize, minSize, pane, opening, children }: SplitProps): ReactNode {
  const preferred = usePreferences((preferences) => preferences[name]);
  const isOpen = (opening ?? preferred).isOpen;
  const size = preferred.size ?? defaultSize;
  const panel = usePanelRef();

  useEffect(() => {
    if (!isOpen) panel.current?.collapse();
    else if (panel.current?.isCollapsed()) panel.current.resize(size);
  }, [isOpen, size, panel]);

  function remember(_: unknown, { isUserInteraction }: LayoutChangedMeta): void {
    if (!isUserInteraction) return;
    // The panel has its new size once the browser has laid it out.
    requestAnimationFrame(() => {
      if (!panel.current) return;
      const isNowOpen = !panel.current.isCollapsed();
      if (isNowOpen) setPane(name, { size: Math.round(panel.current.getSize().inPixels) });
      if (isNowOpen === isOpen) return;
      if (opening) opening.setOpen(isNowOpen);
      else setPane(name, { isOpen: isNowOpen });
    });
  }

  const parts = [
    <Panel key="rest" id={`beside-${name}`} className="pane" minSize={edge === 'bottom' ? 120 : 280}>
      {children}
    </Panel>,
    <Separator key="splitter" className="splitter" aria-label={`Resize the ${name} panel`} disableDoubleClick />,
    <Panel
      key="pane"
      id={`${name}-pane`}
      className="pane"
      panelRef={panel}
      defaultSize={isOpen ? size : 0}
      minSize={minSize}
      collapsible
      groupResizeBehavior={typeof size === 'number' ? 'preserve-pixel-size' : 'preserve-relative-size'}
    >
      {isOpen && pane}
    </Panel>,
  ];
  return (
    <Group orientation={edge === 'bottom' ? 'vertical' : 'horizontal'} onLayoutChanged={remember}>
      {edge === 'left' ? parts.toReversed() : parts}
    </Group>
  );
}
