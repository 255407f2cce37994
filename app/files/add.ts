import type { Addition } from '../../engine/web/files.ts';
import { edit } from '../store/document.ts';
import { revealNode } from '../store/view.ts';
import { asSentence } from '../ui/format.ts';
import { notify } from '../ui/Notices.tsx';

/** Adds the nodes made from dropped files as one undo step, and says what was assumed and what was left out. */
export function applyAddition({ nodes, data, fills, focus, notes, refusals }: Addition): void {
  if (nodes.length > 0) {
    edit((model) => {
      model.nodes.push(...nodes);
      Object.assign(model.data, data);
      for (const node of model.nodes) if (Object.hasOwn(fills, node.name)) node.inputs.value = fills[node.name];
    });
  }
  const added = nodes.map(({ name }) => name);
  if (focus) revealNode(focus, added);
  const noted = nodes.find(({ note }) => note)?.name ?? focus;
  if (noted && notes.length > 0) notify(notes.join(' '), { action: { label: 'Show', run: () => revealNode(noted) } });
  if (refusals.length > 0) notify(refusals.map(asSentence).join(' '), { isError: true });
}
