import { HighlightStyle, LRLanguage, syntaxHighlighting } from '@codemirror/language';
import { EditorState, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { parser } from '@lezer/python';

/** From first line to last, counting from 1. */
export type LineRange = readonly [first: number, last: number];

const HIGHLIGHTS = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], class: 'python-keyword' },
  { tag: tags.string, class: 'python-string' },
  { tag: tags.number, class: 'python-number' },
  { tag: tags.comment, class: 'python-comment' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: 'python-call' },
]);

const MARK = Decoration.line({ class: 'python-marked' });
const setMarks = StateEffect.define<readonly LineRange[]>();

function marksFor(runs: readonly LineRange[], doc: Text): DecorationSet {
  const lines = new Set(runs.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i)));
  return Decoration.set(
    [...lines].map((line) => MARK.range(doc.line(line).from)),
    true,
  );
}

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { effects, newDoc, changes }) {
    const effect = effects.find((one) => one.is(setMarks));
    return effect ? marksFor(effect.value as LineRange[], newDoc) : before.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Only the lines in view are in the page, so the browser's own Select All would miss the rest. */
function selectAll(view: EditorView): boolean {
  view.dispatch({ selection: { anchor: 0, head: view.state.doc.length } });
  return true;
}

/** A read-only view of Python. `onLine` hears of a click or a double click on a line. */
export function createViewer(
  parent: HTMLElement,
  onLine: (line: number) => void,
  gesture: 'click' | 'dblclick' = 'dblclick',
  more: Extension = [],
): EditorView {
  const handler = (event: MouseEvent, view: EditorView): void =>
    onLine(view.state.doc.lineAt(view.posAtCoords(event, false)).number);
  const extensions = [
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ 'aria-label': 'Python script', tabindex: '0', inputmode: 'none' }),
    EditorView.domEventHandlers({ [gesture]: handler }),
    keymap.of([{ key: 'Mod-a', run: selectAll }]),
    lineNumbers(),
    LRLanguage.define({ parser }),
    syntaxHighlighting(HIGHLIGHTS),
    marks,
    more,
  ];
  return new EditorView({ parent, extensions });
}

/** Replaces only what differs, so that the scroll and the user's selection stay. */
export function showText(view: EditorView, text: string, runs: readonly LineRange[]): void {
  const old = view.state.doc.toString();
  const most = Math.min(old.length, text.length);
  let [from, tail] = [0, 0];
  while (from < most && old[from] === text[from]) from++;
  while (tail < most - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const changes = { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
  view.dispatch({ changes, effects: setMarks.of(runs) });
}

export function scrollToLines(view: EditorView, [first, last]: LineRange): void {
  const { doc } = view.state;
  const { scrollTop, clientHeight } = view.scrollDOM;
  const [top, bottom] = [view.lineBlockAt(doc.line(first).from).top, view.lineBlockAt(doc.line(last).from).bottom];
  if (top >= scrollTop && bottom <= scrollTop + clientHeight) return;
  const yMargin = Math.max(4, (clientHeight - (bottom - top)) / 2);
  view.dispatch({ effects: EditorView.scrollIntoView(doc.line(first).from, { y: 'start', yMargin }) });
}
