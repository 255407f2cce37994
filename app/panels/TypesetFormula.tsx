import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { contextOf, definitionOf } from '../../engine/web/graph.ts';
import { tryOrUndefined } from '../../engine/web/model.ts';
import { nodeTex } from '../../engine/web/tex.ts';
import { currentModel } from '../store/document.ts';
import { useNode } from '../store/graph.ts';
import { Section } from './Property.tsx';
import './typeset.css';

/** Mathematics that is too wide shrinks to fit, but no further than this. Then it scrolls. */
const SMALLEST = 0.75;

/** Typesetting is slow beside an edit, so it waits until the hand rests. */
const REST_MS = 200;

function typeset(tex: string, element: HTMLElement): void {
  katex.render(`\\displaystyle ${tex}`, element, { throwOnError: false, strict: 'ignore', trust: false });
  const fit = (): void => {
    element.style.fontSize = '';
    element.style.fontSize = `${Math.max(SMALLEST, Math.min(1, element.clientWidth / element.scrollWidth - 0.01))}em`;
  };
  fit();
  void document.fonts.ready.then(fit);
}

function Mathematics({ tex, label }: { tex: string; label: string }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current as HTMLDivElement;
    if (!element.hasChildNodes()) return typeset(tex, element);
    const timer = setTimeout(() => typeset(tex, element), REST_MS);
    return () => clearTimeout(timer);
  }, [tex]);
  return <div ref={ref} className="mathematics" role="group" aria-label={label} tabIndex={0} />;
}

/** A node's formula as typeset mathematics, and its equation from its help. Load it lazily. */
export function TypesetFormula({ node: name }: { node: string }): ReactNode {
  const node = useNode(name);
  // A mistake is shown with the node's other problems.
  const tex = useMemo(() => node && tryOrUndefined(() => nodeTex(node, contextOf(currentModel(), node))), [node]);
  const equation = node && definitionOf(node.type)?.equation;
  if (!tex && !equation) return null;
  return (
    <Section title="Mathematics">
      {tex && <Mathematics tex={tex} label="Typeset formula" />}
      {equation?.split(/,?\s*\\q?quad\b(?![^{]*\\end)/).map((part) => (
        <Mathematics key={part} tex={part} label="Equation" />
      ))}
    </Section>
  );
}
