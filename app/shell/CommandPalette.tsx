import { useState, type ReactNode } from 'react';
import { definitionOf, offersFor, search, titleOf } from '../../engine/web/graph.ts';
import { addOffer } from '../canvas/adding.ts';
import { ChoiceList, type Choice } from '../canvas/ChoiceList.tsx';
import { currentModel } from '../store/document.ts';
import { currentGraph } from '../store/graph.ts';
import { revealNode } from '../store/view.ts';
import { isEnabled, runCommand, type Command } from '../ui/command.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialogThen } from '../ui/DialogHost.tsx';
import { keyLabel } from '../ui/keys.ts';

type Entry = Choice & Pick<Command, 'keywords'>;

const commandEntry = (command: Command): Entry => ({
  id: `command ${command.title}`,
  title: command.title,
  detail: command.menu,
  tag: command.keys && keyLabel(command.keys[0]),
  keywords: command.keywords,
  choose: () => void runCommand(command),
});

const nodeEntries = (): Entry[] =>
  currentModel().nodes.map((node) => ({
    id: node.name,
    title: node.name,
    detail: titleOf(node),
    tag: 'go to',
    family: definitionOf(node.type)?.family,
    choose: () => revealNode(node.name),
  }));

const textsOf = ({ title, detail, keywords = [] }: Entry): string[] => [title, ...keywords, `${detail} ${title}`];

/** Nodes to add come last, unless the text asks for one, as "add mesh" does. */
function choicesFor(entries: readonly Entry[], text: string): Entry[] {
  const found = search(entries, text, textsOf);
  const wanted = /^\s*(?:add|new|insert|create)\s+(?:an? )?(\S.*?)(?: node)?\s*$/i.exec(text)?.[1];
  const offers = (text.trim() ? offersFor(currentGraph(), wanted ?? text) : []).map((offer) => ({
    id: `add ${offer.id}`,
    title: `Add ${offer.title}`,
    detail: offer.symbol,
    family: offer.family,
    choose: () => addOffer(offer),
  }));
  const isFirst = ({ title }: Entry): boolean => !wanted || title.toLowerCase().startsWith(text.trim().toLowerCase());
  return [...found.filter(isFirst), ...offers, ...found.filter((entry) => !isFirst(entry))];
}

export function CommandPalette({ commands }: { commands: readonly Command[] }): ReactNode {
  const [entries] = useState(() => [...commands.filter(isEnabled).map(commandEntry), ...nodeEntries()]);
  return (
    <Dialog title="Command palette" width={560} isBare>
      <ChoiceList
        label="Command or node"
        placeholder="Type a command, or a node's name"
        choicesFor={(text) => choicesFor(entries, text)}
        onChoose={closeDialogThen}
      />
    </Dialog>
  );
}
