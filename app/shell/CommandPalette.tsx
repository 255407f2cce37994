import { useState, type ReactNode } from 'react';
import { definitionOf, search, titleOf } from '../../engine/web/graph.ts';
import { ChoiceList, type Choice } from '../canvas/ChoiceList.tsx';
import { currentModel } from '../store/document.ts';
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

export function CommandPalette({ commands }: { commands: readonly Command[] }): ReactNode {
  const [entries] = useState(() => [...commands.filter(isEnabled).map(commandEntry), ...nodeEntries()]);
  return (
    <Dialog title="Command palette" width={560} isBare>
      <ChoiceList
        label="Command or node"
        placeholder="Type a command, or a node's name"
        choicesFor={(text) => search(entries, text, textsOf)}
        onChoose={closeDialogThen}
      />
    </Dialog>
  );
}
