import './script.css';
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, lineNumbers, type DecorationSet } from '@codemirror/view';
import { useEffect, useEffectEvent, useMemo, useRef, type ReactNode } from 'react';
import type { Source } from '../../engine/web/model.ts';
import { listingOf, type Listing } from '../../engine/web/script.ts';
import { createViewer, showText } from '../python/viewer.ts';
import { revealNode, useView } from '../store/view.ts';
import { useScript } from './state.ts';

const setSkipped = StateEffect.define<Listing['skipped']>();

/** Puts its reason after each statement that was not read. */
const reasons = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { effects, newDoc, changes }) {
    const skipped = effects.find((effect) => effect.is(setSkipped))?.value as Listing['skipped'] | undefined;
    const marks = [...new Map(skipped?.toReversed().map((each) => [each.row, each])).values()].map(
      ({ row, code, reason }) =>
        Decoration.line({
          class: code === 'passed-over' ? 'script-passed-over' : 'script-unread',
          attributes: { 'data-reason': reason, 'aria-description': reason },
        }).range(newDoc.line(row).from),
    );
    return skipped ? Decoration.set(marks, true) : before.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const scrollTo = (view: EditorView, row: number): void =>
  view.dispatch({ effects: EditorView.scrollIntoView(view.state.doc.line(row).from, { y: 'center' }) });

/** The script that the model was read from, or the version on disk while that looks half typed. */
export function Original({ source }: { source: Source }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const { reading, fault } = useScript(({ held }) => held) ?? {};
  const shown = (fault && reading?.model.source) ?? source;
  const listing = useMemo(() => listingOf(shown), [shown]);
  const selection = useView((state) => (state.groupPath.length === 0 ? state.selection : undefined));
  const runs = useMemo(() => selection?.flatMap((name) => listing.lines.get(name) ?? []) ?? [], [listing, selection]);
  const faultRow = listing.skipped.find(({ line, cell }) => line === fault?.line && cell === fault.cell)?.row;

  const numberOf = useEffectEvent((row: number) =>
    String(row > listing.numbers.length ? row : (listing.numbers[row - 1] ?? '')),
  );
  const selectNodeAt = useEffectEvent((row: number) => {
    const name = listing.owners.get(row);
    if (name) revealNode(name);
  });
  const scrollToSelection = useEffectEvent(() => {
    // A click must not move the line that was clicked.
    if (runs.length > 0 && view.current && !view.current.hasFocus) scrollTo(view.current, runs[0][0]);
  });

  useEffect(() => {
    const more = [reasons, lineNumbers({ formatNumber: (row) => numberOf(row) })];
    const made = (view.current = createViewer(host.current as HTMLElement, (row) => selectNodeAt(row), 'click', more));
    return () => made.destroy();
  }, []);
  useEffect(() => {
    showText(view.current as EditorView, listing.text, runs);
    view.current?.dispatch({ effects: setSkipped.of(listing.skipped) });
  }, [listing, runs]);
  useEffect(() => scrollToSelection(), [selection]);
  useEffect(() => {
    if (faultRow) scrollTo(view.current as EditorView, faultRow);
  }, [faultRow]);
  return (
    <div className="python-script">
      <div ref={host} />
    </div>
  );
}
