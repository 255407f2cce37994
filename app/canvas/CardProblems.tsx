import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { Problem } from '../../engine/web/model.ts';
import { ProblemMessage } from '../ui/fields/ProblemMessage.tsx';
import { screenBox } from './viewport.ts';

const MOST_SHOWN = 4;

/** Whether messages would run off the foot of the canvas from below their card, and would fit above it. */
function fitsOnlyAbove(messages: Element, card: Element): boolean {
  const { height } = messages.getBoundingClientRect();
  const [{ top, bottom }, canvas] = [card.getBoundingClientRect(), screenBox()];
  return bottom + height > canvas.bottom && top - height > canvas.top;
}

/** A card's problems: the first, or several while it is selected. */
export function CardProblems({
  problems,
  isSelected,
}: {
  problems: readonly Problem[];
  isSelected: boolean;
}): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [isAbove, setIsAbove] = useState(false);
  useLayoutEffect(() => {
    const card = ref.current?.previousElementSibling;
    if (ref.current && card && problems.length > 0) setIsAbove(isSelected && fitsOnlyAbove(ref.current, card));
  }, [problems, isSelected]);
  return (
    <div ref={ref} className={isAbove ? 'card-problems above' : 'card-problems'}>
      {problems.slice(0, isSelected ? MOST_SHOWN : 1).map((problem) => (
        <ProblemMessage key={problem.message} problem={problem} goesTo={problem.path} />
      ))}
    </div>
  );
}
