import type { ReactNode } from 'react';
import { definitionOf, search, titleOf } from '../../engine/web/graph.ts';
import type { ModelNode } from '../../engine/web/model.ts';
import { useGraph } from '../store/graph.ts';
import type { Choice } from './ChoiceList.tsx';
import { Picker } from './Picker.tsx';
import { goTo } from './selecting.ts';
import type { Overlay } from './state.ts';
import { centreOn } from './viewport.ts';

export function FindNode({ at }: Overlay): ReactNode {
  const { nodes } = useGraph();
  const wordsIn = ({ settings: { text, label }, note }: ModelNode): string =>
    [text, label, note].filter((words) => typeof words === 'string').join(' ');
  const choicesFor = (text: string): Choice[] =>
    search(nodes, text, (node) => [node.name, titleOf(node), wordsIn(node)]).map((node) => ({
      id: node.name,
      title: node.name,
      detail: wordsIn(node),
      tag: titleOf(node),
      family: definitionOf(node.type)?.family,
      choose() {
        goTo(node.name);
        centreOn(node.name);
      },
    }));
  const corner = { x: at.x - 160, y: at.y / 3 };
  return <Picker at={corner} label="Find a node" placeholder="Find by name, type or text" choicesFor={choicesFor} />;
}
