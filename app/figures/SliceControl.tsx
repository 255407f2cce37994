import type { ReactNode } from 'react';
import type { FigureSubject, StackPicture } from '../../engine/web/inspect.ts';
import { AXES, lerp } from '../../engine/web/model.ts';
import { ValueWithUnit } from '../insight/ValueWithUnit.tsx';
import { beginGesture, endGesture } from '../store/document.ts';
import { Button } from '../ui/Button.tsx';
import { changeFigure, lengthsLiteral } from './edits.ts';

const SLIDER_STEPS = 200;

/** Chooses and moves the slice of a 3D figure. */
export function SliceControl({ subject, picture }: { subject: FigureSubject; picture: StackPicture }): ReactNode {
  const { surface, bounds, units } = picture;
  if (!surface) return null;
  const { node, slice } = surface;
  const [low, high] = slice ? [bounds.low[slice.axis], bounds.high[slice.axis]] : [0, 1];
  return (
    <span className="figure-slice" role="group" aria-label="Slice across">
      <span className="muted">Slice</span>
      {AXES.map((name, axis) => (
        <Button
          key={name}
          look="quiet"
          aria-pressed={slice?.axis === axis}
          onClick={() => changeFigure(subject, node, { slice: slice?.axis === axis ? 'none' : name, sliceAt: '' })}
        >
          {name}
        </Button>
      ))}
      {slice && (
        <>
          <input
            type="range"
            aria-label="Slice position"
            max={SLIDER_STEPS}
            value={Math.round((SLIDER_STEPS * (slice.at - low)) / (high - low))}
            onPointerDown={beginGesture}
            onPointerUp={endGesture}
            onPointerCancel={endGesture}
            onChange={({ target }) =>
              changeFigure(subject, node, {
                sliceAt: lengthsLiteral([lerp(low, high, target.valueAsNumber / SLIDER_STEPS)], units),
              })
            }
          />
          <ValueWithUnit values={[slice.at]} units={units} digits={4} />
        </>
      )}
    </span>
  );
}
