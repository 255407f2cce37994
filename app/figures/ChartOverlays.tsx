import { useState, type PointerEvent, type ReactNode } from 'react';
import type { HistogramPicture, HistoryPicture, ProfilePicture } from '../../engine/web/inspect.ts';
import { lerp, clampTo, formatCount, type Box } from '../../engine/web/model.ts';
import { probeAt } from '../insight/probe.ts';
import { ValueWithUnit } from '../insight/ValueWithUnit.tsx';
import { useView } from '../store/view.ts';
import { goTo, usePlayhead } from '../timeline/state.ts';
import { pixelIn, styleOf, type Pixel } from './pixels.ts';
import { ReadingRow, Readout } from './Readout.tsx';

/** How far along a line a point lies, if it is on it. */
function fractionOn({ from, to }: ProfilePicture, point: readonly number[]): number | undefined {
  const steps = from.map((start, axis) => to[axis] - start);
  const length = Math.hypot(...steps);
  const fraction = steps.reduce((sum, step, axis) => sum + (step / length) * ((point[axis] - from[axis]) / length), 0);
  const distance = Math.hypot(
    ...from.map((start, axis) => lerp(start, to[axis], clampTo(fraction, 0, 1)) - point[axis]),
  );
  return distance < length / 100 ? fraction : undefined;
}

export function ProfileOverlay({
  node,
  picture,
  plot,
}: {
  node: string;
  picture: ProfilePicture;
  plot: Box;
}): ReactNode {
  const { along, downwards, panels, from, to } = picture;
  const [pointer, setPointer] = useState<Pixel>();
  const probe = useView((state) => state.probe);
  const last = along.values.length - 1;
  // The axis ascends even where the line runs against it.
  const onAxis = (fraction: number): number => (along.values[0] <= along.values[last] ? fraction : 1 - fraction);
  const sampleAt = ([x, y]: Pixel): number =>
    Math.round(last * onAxis(clampTo(downwards ? y / plot.height : x / plot.width, 0, 1)));
  const rule = (fraction: number, kind: string): ReactNode => (
    <i
      className={`figure-rule ${kind}`}
      style={
        downwards
          ? { top: `${100 * onAxis(fraction)}%`, width: '100%' }
          : { left: `${100 * onAxis(fraction)}%`, height: '100%' }
      }
    />
  );

  function onPointer(event: PointerEvent): void {
    const pixel = pixelIn(event.currentTarget, event);
    setPointer(pixel);
    if (event.buttons === 1)
      probeAt(node, { point: from.map((start, axis) => lerp(start, to[axis], sampleAt(pixel) / last)) });
  }

  const sample = pointer && sampleAt(pointer);
  const probed = probe && fractionOn(picture, probe.point);
  return (
    <div
      className="figure-plot"
      style={styleOf(plot)}
      onPointerDown={onPointer}
      onPointerMove={onPointer}
      onPointerLeave={() => setPointer(undefined)}
    >
      {probed !== undefined && rule(probed, 'is-probe')}
      {pointer && sample !== undefined && (
        <>
          {rule(sample / last, '')}
          <Readout at={pointer} plot={plot}>
            <span className="muted">
              {along.label} <ValueWithUnit values={[along.values[sample]]} units={along.units} />
            </span>
            {panels
              .flatMap(({ curves }) => curves)
              .map(({ label, units, values }, i) => (
                <ReadingRow key={i} reading={{ label, units, type: 'double', values: [values[sample]] }} />
              ))}
          </Readout>
        </>
      )}
    </div>
  );
}

const nearestTo = (time: number, times: readonly number[]): number =>
  times.reduce((best, each, i) => (Math.abs(each - time) < Math.abs(times[best] - time) ? i : best), 0);

/** Marks the playhead, and moves it to where the plot is clicked. */
export function HistoryOverlay({ picture, plot }: { picture: HistoryPicture; plot: Box }): ReactNode {
  const { along, panels, steps, times, isByStep } = picture;
  const [pointer, setPointer] = useState<Pixel>();
  const shown = usePlayhead((state) => (isByStep ? state.shown?.number : state.shown?.time) || 0);
  const end = along.values[1];
  const sampleAt = ([x]: Pixel): number => nearestTo((end * x) / plot.width, times);
  const rule = (time: number, kind: string): ReactNode => (
    <i className={`figure-rule ${kind}`} style={{ left: `${100 * Math.min(time / end, 1)}%`, height: '100%' }} />
  );
  const sample = pointer && sampleAt(pointer);
  return (
    <div
      className="figure-plot"
      style={styleOf(plot)}
      onClick={(event) => goTo(steps[sampleAt(pixelIn(event.currentTarget, event))])}
      onPointerMove={(event) => setPointer(pixelIn(event.currentTarget, event))}
      onPointerLeave={() => setPointer(undefined)}
    >
      {rule(shown, 'is-probe')}
      {pointer && sample !== undefined && (
        <>
          {rule(times[sample], '')}
          <Readout at={pointer} plot={plot}>
            <span className="muted">
              step {formatCount(steps[sample])}
              {!isByStep && (
                <>
                  , time <ValueWithUnit values={[times[sample]]} units={along.units} />
                </>
              )}
            </span>
            {panels
              .flatMap(({ curves }) => curves)
              .map(({ label, units, values, along: own = along.values }, i) => {
                const value = values[own.indexOf(times[sample])];
                return (
                  value !== undefined && (
                    <ReadingRow key={i} reading={{ label, units, type: 'double', values: [value] }} />
                  )
                );
              })}
          </Readout>
        </>
      )}
    </div>
  );
}

export function HistogramOverlay({
  picture: { bars, axis, counted },
  plot,
}: {
  picture: HistogramPicture;
  plot: Box;
}): ReactNode {
  const [pointer, setPointer] = useState<Pixel>();
  const bar = pointer && bars.at(clampTo(Math.floor((pointer[0] / plot.width) * bars.length), 0, bars.length - 1));
  return (
    <div
      className="figure-plot"
      style={styleOf(plot)}
      onPointerMove={(event) => setPointer(pixelIn(event.currentTarget, event))}
      onPointerLeave={() => setPointer(undefined)}
    >
      {pointer && bar && (
        <Readout at={pointer} plot={plot}>
          <span className="muted">
            {bar.key?.label ?? (
              <>
                <ValueWithUnit values={[bar.from]} units={axis.units} digits={4} /> to{' '}
                <ValueWithUnit values={[bar.to]} units={axis.units} digits={4} />
              </>
            )}
          </span>
          <span>
            <b className="numeric">{formatCount(bar.count)}</b> {counted}
          </span>
        </Readout>
      )}
    </div>
  );
}
