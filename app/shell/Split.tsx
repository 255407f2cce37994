import './split.css';
import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { setPane, usePreferences, type PaneName } from '../store/preferences.ts';

const KEY_STEP = 24;

/** For each edge that a pane can stand at: its axis, its keys, and the room that it must leave. */
const EDGES = {
  left: { extent: 'width', grow: 'ArrowRight', shrink: 'ArrowLeft', rest: 280 },
  right: { extent: 'width', grow: 'ArrowLeft', shrink: 'ArrowRight', rest: 440 },
  bottom: { extent: 'height', grow: 'ArrowUp', shrink: 'ArrowDown', rest: 140 },
} as const;

interface SplitProps {
  name: PaneName;
  edge: keyof typeof EDGES;
  /** As a percentage of the whole, until the user sets a size in pixels. */
  share: number;
  minSize: number;
  pane: ReactNode;
  /** For a pane whose being open is not a preference. */
  opening?: { isOpen: boolean; setOpen(isOpen: boolean): void };
  /** It is lower than its size if what it holds is. */
  hugsContents?: boolean;
  children: ReactNode;
}

/**
 * A pane that resizes, collapses and is remembered, beside what takes the rest of the room. `react-resizable-panels`
 * would add 17 kB to the first load, and its Enter key collapses only the first of two panes.
 */
export function Split({ name, edge, share, minSize, pane, opening, hugsContents, children }: SplitProps): ReactNode {
  const { size, ...preferred } = usePreferences((preferences) => preferences[name]);
  const { isOpen, setOpen } = opening ?? { ...preferred, setOpen: (open: boolean) => setPane(name, { isOpen: open }) };
  const { extent, grow, shrink, rest } = EDGES[edge];
  const whole = useRef<HTMLDivElement>(null);
  const paneElement = useRef<HTMLDivElement>(null);

  function resize(wanted: number): void {
    const most = (whole.current?.getBoundingClientRect()[extent] ?? Infinity) - rest;
    const staysOpen = wanted >= minSize / 2;
    if (staysOpen !== isOpen) setOpen(staysOpen);
    if (staysOpen) setPane(name, { size: Math.round(Math.max(minSize, Math.min(wanted, most))) });
  }

  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void {
    if (!whole.current || !currentTarget.hasPointerCapture(pointerId)) return;
    const { left, right, bottom } = whole.current.getBoundingClientRect();
    resize({ left: clientX - left, right: right - clientX, bottom: bottom - clientY }[edge]);
  }

  function step({ key }: KeyboardEvent): void {
    const now = paneElement.current?.getBoundingClientRect()[extent] ?? 0;
    if (key === 'Enter') setOpen(!isOpen);
    if (key === grow) resize(Math.max(minSize, now + KEY_STEP));
    if (key === shrink) resize(now > minSize ? now - KEY_STEP : 0);
  }

  const wanted = size === undefined ? `${share}%` : `${size}px`;
  const length = `clamp(${minSize}px, ${wanted}, 100% - ${rest}px)`;
  const parts = [
    <div key="rest" className="pane">
      {children}
    </div>,
    <div
      key="splitter"
      className="splitter"
      role="separator"
      tabIndex={0}
      aria-label={`Resize the ${name} panel`}
      aria-orientation={extent === 'width' ? 'vertical' : 'horizontal'}
      aria-valuenow={isOpen ? (size ?? share) : 0}
      aria-valuetext={isOpen ? wanted : 'collapsed'}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onDoubleClick={() => (isOpen ? setPane(name, { size: undefined }) : setOpen(true))}
      onKeyDown={step}
    />,
    isOpen && (
      <div
        key="pane"
        ref={paneElement}
        className="pane"
        data-testid={`${name}-pane`}
        style={hugsContents ? { display: 'grid', flex: 'none', maxHeight: length } : { flex: `0 0 ${length}` }}
      >
        {pane}
      </div>
    ),
  ];
  return (
    <div ref={whole} className={`split ${edge}`}>
      {edge === 'left' ? parts.toReversed() : parts}
    </div>
  );
}
