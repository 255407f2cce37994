import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';
import type { FigureSubject } from '../../engine/web/inspect.ts';
import { probeAt } from '../insight/probe.ts';
import type { Projection } from '../insight/projection.ts';
import { ShapeHandles } from '../insight/ShapeHandles.tsx';
import { ValueWithUnit } from '../insight/ValueWithUnit.tsx';
import { engine } from '../store/engine.ts';
import { useQuery } from '../store/use-query.ts';
import { useView } from '../store/view.ts';
import { followDrag } from '../ui/follow-drag.ts';
import { ARROW_DIRECTIONS } from '../ui/keys.ts';
import { notifyError } from '../ui/Notices.tsx';
import { toFlatDomain, toScreen } from './camera.ts';
import { addProfile, lengthsLiteral } from './edits.ts';
import { aimAt, panned, pointAt, turned, zoomed, type Scene } from './gestures.ts';
import { pixelIn, styleOf, type Pixel } from './pixels.ts';
import { ProfileLines } from './ProfileLines.tsx';
import { ReadingRow, Readout } from './Readout.tsx';
import { poseOf, setPose, useFigures } from './state.ts';

const KEY_STEP = 24;
const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 1.4, '=': 1.4, '-': 1 / 1.4 };
/** A wheel that is scrolling the figures goes on doing so when a plot passes under the pointer. */
const SCROLL_PAUSE_MS = 350;

function StackReadout({ subject, scene, at }: { subject: FigureSubject; scene: Scene; at: Pixel }): ReactNode {
  const { result } = useQuery('readout', { subject, aim: aimAt(scene, at) });
  if (!result) return null;
  const { window, units } = scene.picture;
  const share = Math.max(...window.low.map((low, axis) => Math.abs(low) / (window.high[axis] - low)), 1);
  return (
    <Readout at={at} plot={scene.layout.plot}>
      <span className="muted">
        <ValueWithUnit values={result.point} units={units} digits={Math.min(4 + Math.round(Math.log10(share)), 15)} />
        {result.particle && ` · particle ${result.particle.index}`}
      </span>
      {result.readings.map((reading, i) => (
        <ReadingRow key={i} reading={reading} />
      ))}
    </Readout>
  );
}

interface OverlayProps extends Scene {
  subject: FigureSubject;
  poseKey: string;
  isDrawingLine: boolean;
  setIsDrawingLine(isDrawing: boolean): void;
}

/** All that the pointer and the keyboard do on a figure in the model's own space. */
export function StackOverlay({ subject, poseKey, isDrawingLine, setIsDrawingLine, ...scene }: OverlayProps): ReactNode {
  const { picture, layout } = scene;
  const { plot, transform, shown } = layout;
  const isFlat = picture.view === 'flat';
  const element = useRef<HTMLDivElement>(null);
  const [pointer, setPointer] = useState<Pixel>();
  const [line, setLine] = useState<[Pixel, Pixel]>();
  const probe = useView((state) => state.probe);
  const pixelOf = (event: Parameters<typeof pixelIn>[1]): Pixel => pixelIn(element.current as Element, event);
  const projection: Projection = {
    toScreen(point) {
      const [x, y] = toScreen(picture, transform, point);
      return [x - plot.x, y - plot.y];
    },
    toDomain: (x, y) => toFlatDomain(picture, transform, plot.x + x, plot.y + y),
  };

  function probePixel(pixel: Pixel): void {
    engine.ask('readout', { subject, aim: aimAt(scene, pixel) }).then((spot) => {
      if (spot) probeAt(subject.preview ? undefined : subject.node, { point: spot.point, particle: spot.particle });
    }, notifyError);
  }

  function drawLine(down: PointerEvent): void {
    const start = pixelOf(down);
    let end = start;
    followDrag(down, {
      move(_, event) {
        const [x, y] = pixelOf(event);
        // Most profiles are meant to be upright or level.
        end = [Math.abs(x - start[0]) < 6 ? start[0] : x, Math.abs(y - start[1]) < 6 ? start[1] : y];
        setLine([start, end]);
      },
      end(point) {
        const [from, to] = [start, end].map((pixel) => lengthsLiteral(pointAt(scene, pixel) ?? [], picture.units));
        setLine(undefined);
        setIsDrawingLine(false);
        if (point && from !== to) addProfile(subject.node, from, to);
      },
      click: () => setIsDrawingLine(false),
    });
  }

  function onPointerDown(down: PointerEvent): void {
    if (down.button > 1) return;
    if (isDrawingLine) return drawLine(down);
    const pixel = pixelOf(down);
    const pans = isFlat || down.shiftKey || down.button === 1;
    let last = { x: down.clientX, y: down.clientY };
    followDrag(down, {
      move(point) {
        const [dx, dy] = [point.x - last.x, point.y - last.y];
        last = point;
        setPointer(undefined);
        setPose(poseKey, pans ? panned(scene, poseOf(poseKey), dx, dy) : turned(poseOf(poseKey), dx, dy));
      },
      click: () => down.button === 0 && probePixel(pixel),
    });
  }

  function dragProbe(down: PointerEvent): void {
    if (isDrawingLine) return;
    down.stopPropagation();
    followDrag(down, { move: (_, event) => probePixel(pixelOf(event)), click: () => probePixel(pixelOf(down)) });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey || event.altKey) return;
    const [pose, middle]: [ReturnType<typeof poseOf>, Pixel] = [poseOf(poseKey), [plot.width / 2, plot.height / 2]];
    const [direction, factor] = [ARROW_DIRECTIONS[event.key], ZOOM_KEYS[event.key]];
    const step = direction && [-KEY_STEP * direction.x, -KEY_STEP * direction.y];
    if (step)
      setPose(
        poseKey,
        isFlat || event.shiftKey ? panned(scene, pose, step[0], step[1]) : turned(pose, step[0], step[1]),
      );
    else if (factor) setPose(poseKey, zoomed(scene, pose, factor, middle));
    else if (event.key === '0') setPose(poseKey, undefined);
    else if (event.key === 'Enter') probePixel(middle);
    else if (event.key === 'Escape' && isDrawingLine) setIsDrawingLine(false);
    else if (event.key === 'Escape' && probe) useView.setState({ probe: undefined });
    else return;
    event.preventDefault();
  }

  const onWheel = useEffectEvent((event: WheelEvent) => {
    const pose = poseOf(poseKey);
    const turn = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    const { scrolledAt } = useFigures.getState();
    // Where there is no more to see, the wheel is left to scroll.
    if (!event.ctrlKey && (event.timeStamp - scrolledAt < SCROLL_PAUSE_MS || (turn > 0 && pose.zoom <= 1))) return;
    event.preventDefault();
    setPose(poseKey, zoomed(scene, pose, Math.exp(-turn * (event.ctrlKey ? 0.008 : 0.002)), pixelOf(event)));
  });
  useEffect(() => {
    const listening = new AbortController();
    // React's own wheel listener is passive, and cannot stop the scrolling.
    element.current?.addEventListener('wheel', (event) => onWheel(event), { passive: false, signal: listening.signal });
    return () => listening.abort();
  }, []);

  const marker = probe?.point.length === shown.low.length ? projection.toScreen(probe.point) : undefined;
  const isMarkerInView =
    marker && marker[0] > -1 && marker[0] < plot.width + 1 && marker[1] > -1 && marker[1] < plot.height + 1;
  return (
    <div
      ref={element}
      className="figure-plot"
      style={styleOf(plot)}
      role="application"
      aria-label={`Plot: arrow keys ${isFlat ? 'pan' : 'turn it'}, plus and minus zoom, 0 resets, Enter probes the middle`}
      tabIndex={0}
      data-shown={JSON.stringify(shown)}
      onPointerDown={onPointerDown}
      onPointerMove={(event) => setPointer(event.buttons === 0 ? pixelOf(event) : undefined)}
      onPointerLeave={() => setPointer(undefined)}
      onDoubleClick={() => setPose(poseKey, undefined)}
      onKeyDown={onKeyDown}
    >
      {isFlat && <ProfileLines scene={scene} projection={projection} sketch={line} />}
      {isMarkerInView && (
        <i
          className="figure-probe"
          role="img"
          aria-label="Probe"
          style={{ left: marker[0], top: marker[1] }}
          onPointerDown={dragProbe}
        />
      )}
      {isFlat && <ShapeHandles projection={projection} />}
      {pointer && <StackReadout subject={subject} scene={scene} at={pointer} />}
    </div>
  );
}
