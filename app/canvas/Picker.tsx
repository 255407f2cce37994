import { Command } from 'cmdk';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Point } from '../../engine/edit/boxes.ts';
import { focusCanvas } from './actions.ts';
import { useCanvas } from './state.ts';

const SIZE = { width: 320, height: 400 };
/** More than anyone scrolls through; typing finds the rest. */
const MOST_SHOWN = 200;

export interface Choice {
  id: string;
  title: string;
  /** Beside the title. */
  detail?: string;
  /** At the right. */
  tag: string;
  family?: string;
  help?: string;
  choose(): void;
}

interface PickerProps {
  at: Point;
  label: string;
  placeholder: string;
  choicesFor(text: string): Choice[];
}

/** A search field at a point of the screen, above what it finds. */
export function Picker({ at, label, placeholder, choicesFor }: PickerProps): ReactNode {
  const [text, setText] = useState('');
  const [pointed, setPointed] = useState<string>();
  const [opener] = useState(document.activeElement);
  const root = useRef<HTMLDivElement>(null);
  const choices = choicesFor(text).slice(0, MOST_SHOWN);
  const current = choices.find(({ id }) => id === pointed) ?? choices.at(0);

  useEffect(() => {
    const onPress = ({ target }: PointerEvent): void => {
      if (!root.current?.contains(target as Node)) useCanvas.setState({ overlay: undefined });
    };
    addEventListener('pointerdown', onPress, true);
    return () => removeEventListener('pointerdown', onPress, true);
  }, []);

  function close(): void {
    useCanvas.setState({ overlay: undefined });
    if (opener instanceof HTMLElement && opener.closest('.canvas')) opener.focus({ preventScroll: true });
    else focusCanvas();
  }

  const left = Math.max(8, Math.min(at.x, innerWidth - SIZE.width - 8));
  const top = Math.max(8, Math.min(at.y - 20, innerHeight - SIZE.height - 8));
  return (
    <div
      ref={root}
      role="dialog"
      aria-label={label}
      className="canvas-picker picker"
      style={{ left, top, width: SIZE.width }}
    >
      <Command
        label={label}
        shouldFilter={false}
        loop
        vimBindings={false}
        value={current?.id ?? ''}
        onValueChange={setPointed}
        onKeyDown={(event) => {
          if (event.key !== 'Escape' && event.key !== 'Tab') return;
          event.preventDefault();
          close();
        }}
      >
        <Command.Input
          autoFocus
          placeholder={placeholder}
          value={text}
          onValueChange={(typed) => {
            setText(typed);
            setPointed(undefined);
          }}
        />
        <Command.List hidden={choices.length === 0}>
          {choices.map(({ id, title, detail, tag, family, choose }) => (
            <Command.Item
              key={id}
              value={id}
              data-family={family}
              onSelect={() => {
                close();
                choose();
              }}
            >
              <span className="family-dot" />
              <span className="choice-title">{title}</span>
              <span className="choice-detail">{detail}</span>
              <span className="menu-keys">{tag}</span>
            </Command.Item>
          ))}
        </Command.List>
      </Command>
      {(!current || current.help) && <p className="choice-help">{current?.help ?? 'Nothing matches.'}</p>}
    </div>
  );
}
