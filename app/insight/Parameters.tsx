import { Columns3, Pause, Play } from 'lucide-react';
import './insight.css';
import { memo, useState, type CSSProperties, type ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import { isLiteral, type Literal, type ModelNode } from '../../engine/web/model.ts';
import { compare } from '../compare/commands.ts';
import { beginGesture, endGesture, useDocument } from '../store/document.ts';
import { revealNode } from '../store/view.ts';
import { IconButton } from '../ui/Button.tsx';
import { NumberField } from '../ui/fields/NumberField.tsx';
import { fractionOf, literalAt, literalBeside, sliderOf, STEPS } from './slider.ts';
import { setConstant, stopSweep, sweep, useSweep } from './sweep.ts';

const DIRECTIONS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

const Parameter = memo(function Parameter({ node }: { node: ModelNode }): ReactNode {
  const { name, inputs, note } = node;
  // A range that followed the value would slide from under the hand, so it moves only when the value leaves it.
  const [about, setAbout] = useState(sliderOf(node)?.value);
  const slider = sliderOf(node, about);
  if (
    slider &&
    about !== slider.value &&
    (about === undefined || (slider.value - slider.from) * (slider.value - slider.to) > 0)
  )
    setAbout(slider.value);
  const isSweeping = useSweep((state) => state.name === name);
  const value = isLiteral(inputs.value) ? inputs.value : undefined;
  const set = (literal: Literal): void => setConstant(name, literal);

  return (
    <li>
      <button type="button" className="parameter-name" aria-description={note ?? name} onClick={() => revealNode(name)}>
        {name}
      </button>
      {slider ? (
        <input
          type="range"
          aria-label={`${name} slider`}
          aria-valuetext={String(value)}
          min={0}
          max={STEPS}
          value={STEPS * fractionOf(slider)}
          step={slider.isWhole && !slider.isLog ? Math.max(1, STEPS / Math.abs(slider.to - slider.from)) : 1}
          onKeyDown={(event) => {
            const direction = DIRECTIONS[event.key];
            if (!direction) return;
            event.preventDefault();
            set(literalBeside(slider, direction));
          }}
          onPointerDown={beginGesture}
          onPointerUp={endGesture}
          onPointerCancel={endGesture}
          onChange={({ target }) => set(literalAt(slider, target.valueAsNumber / STEPS))}
        />
      ) : (
        <span />
      )}
      <NumberField label={`${name} parameter`} value={value} placeholder="1" onChange={set} />
      <IconButton
        icon={isSweeping ? Pause : Play}
        label={isSweeping ? `Stop sweeping ${name}` : `Sweep ${name}`}
        disabled={!slider}
        onClick={() => (isSweeping ? stopSweep() : slider && void sweep(name, slider))}
      />
      <IconButton
        icon={Columns3}
        label={`Compare values of ${name}`}
        disabled={!slider}
        onClick={() => compare(name)}
      />
    </li>
  );
});

/** Sliders for the pinned constants; nothing when there are none. */
export function Parameters(): ReactNode {
  const pinned = useDocument(
    useShallow(({ model }) =>
      model.nodes.filter((node) => capabilitiesOf(node).literal && node.settings.pinned === true),
    ),
  );
  const opened = useDocument((state) => state.opened);
  if (pinned.length === 0) return null;
  const longest = Math.min(24, Math.max(...pinned.map(({ name }) => name.length)));
  return (
    <section className="parameters" aria-label="Parameters">
      <ul key={opened} style={{ '--name-width': `${0.9 * longest + 1}ch` } as CSSProperties}>
        {pinned.map((node) => (
          <Parameter key={node.name} node={node} />
        ))}
      </ul>
    </section>
  );
}
