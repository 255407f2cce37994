import { useRef, type ComponentProps, type KeyboardEvent, type ReactNode } from 'react';
import { beginGesture, endGesture } from '../store/document.ts';

interface LiveTextProps extends Pick<ComponentProps<'input'>, 'className' | 'placeholder' | 'id' | 'aria-label'> {
  value: string;
  isParagraph?: boolean;
  onChange(text: string): void;
}

/** Prose that goes into the model with each key, so that none is lost with the tab. One visit is one undo step. */
export function LiveText({ value, isParagraph, onChange, ...rest }: LiveTextProps): ReactNode {
  const Tag = isParagraph ? 'textarea' : 'input';
  const before = useRef(value);
  const leave = ({ key, currentTarget }: KeyboardEvent<HTMLElement>): void => {
    if (key === 'Escape') onChange(before.current);
    if (key === 'Escape' || (key === 'Enter' && !isParagraph)) currentTarget.blur();
  };
  return (
    <Tag
      {...rest}
      value={value}
      autoComplete="off"
      onFocus={() => (before.current = value)}
      onChange={({ target }) => {
        beginGesture();
        onChange(target.value);
      }}
      onBlur={endGesture}
      onKeyDown={leave}
    />
  );
}
