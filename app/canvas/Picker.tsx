import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Point } from '../../engine/web/model.ts';
import { ChoiceList, type ChoiceListProps } from './ChoiceList.tsx';
import { focusCanvas } from './selecting.ts';
import { useCanvas } from './state.ts';

const SIZE = { width: 320, height: 400 };
type PickerProps = Omit<ChoiceListProps, 'onChoose'> & { at: Point };

/** A list of choices at a point of the screen. */
export function Picker({ at, ...list }: PickerProps): ReactNode {
  const [opener] = useState(document.activeElement);
  const root = useRef<HTMLDivElement>(null);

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

  function closeThen(choose: () => void): void {
    close();
    choose();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' && event.key !== 'Tab') return;
    event.preventDefault();
    close();
  }

  const left = Math.max(8, Math.min(at.x, innerWidth - SIZE.width - 8));
  const top = Math.max(8, Math.min(at.y - 20, innerHeight - SIZE.height - 8));
  return (
    <div
      ref={root}
      role="dialog"
      aria-label={list.label}
      className="popover canvas-picker"
      style={{ left, top, width: SIZE.width }}
      onKeyDown={onKeyDown}
    >
      <ChoiceList {...list} onChoose={closeThen} />
    </div>
  );
}
