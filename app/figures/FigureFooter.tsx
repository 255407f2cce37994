import type { ReactNode } from 'react';
import { between } from '../../engine/figures/camera.ts';
import type { Picture, Quantity, StackPicture } from '../../engine/figures/picture.ts';
import { unitsFor } from '../../engine/units/dimension.ts';
import { Quantity as Value } from '../insight/Quantity.tsx';
import { beginGesture, endGesture } from '../store/document.ts';
import { Button } from '../ui/Button.tsx';
import { UnitPicker } from '../units/UnitPicker.tsx';
import { changeSettings, lengthsLiteral } from './edits.ts';

const SLIDER_STEPS = 200;

function SliceControl({ picture: { surface, bounds, units } }: { picture: StackPicture }): ReactNode {
  if (!surface) return null;
  const { node, slice } = surface;
  const [low, high] = slice ? [bounds.low[slice.axis], bounds.high[slice.axis]] : [0, 1];
  return (
    <span className="figure-slice" role="group" aria-label="Slice across">
      <span className="muted">Slice</span>
      {['x', 'y', 'z'].map((name, axis) => (
        <Button
          key={name}
          look="quiet"
          aria-pressed={slice?.axis === axis}
          onClick={() => changeSettings(node, { slice: slice?.axis === axis ? 'none' : name, sliceAt: '' })}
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
              changeSettings(node, {
                sliceAt: lengthsLiteral([between(low, high, target.valueAsNumber / SLIDER_STEPS)], units),
              })
            }
          />
          <Value values={[slice.at]} units={units} digits={4} />
        </>
      )}
    </span>
  );
}

function quantitiesOf(picture: Picture): Quantity[] {
  if (picture.type === 'histogram') return [picture.axis];
  if (picture.type === 'profile') return [picture.along, ...picture.panels];
  return [
    { label: 'axes', units: picture.units },
    ...picture.legends,
    ...picture.contoured,
    ...(picture.arrowKey ? [picture.arrowKey] : []),
  ];
}

/** The slice of a 3D figure, and the choice of each unit in it. A figure with neither has no footer. */
export function FigureFooter({ picture, isPreview }: { picture: Picture; isPreview: boolean }): ReactNode {
  const dimensions = new Map(
    quantitiesOf(picture).flatMap(({ units }) => (units && unitsFor(units).length > 0 ? [[String(units), units]] : [])),
  );
  const hasSlice = !isPreview && picture.type === 'stack' && picture.view === 'box' && picture.surface !== undefined;
  if (!hasSlice && dimensions.size === 0) return null;
  return (
    <div className="figure-footer">
      {hasSlice && <SliceControl picture={picture} />}
      {[...dimensions].map(([key, units]) => (
        <UnitPicker key={key} dimension={units} />
      ))}
    </div>
  );
}
