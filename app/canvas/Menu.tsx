import { Check } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { Fragment, type ReactNode } from 'react';
import { COMMANDS } from '../commands.ts';
import { isEnabled, runCommand } from '../shell/run.ts';
import type { Command } from '../ui/command.ts';
import { keyLabel } from '../ui/keys.ts';
import { focusCanvas } from './actions.ts';
import { canvasMenu, nodeMenuExtras, wireMenu } from './commands.ts';
import { useCanvas, type Overlay } from './state.ts';
import { notePointer } from './viewport.ts';

/** The context menu. It leaves out what cannot be done. */
export function Menu({ at, target }: Extract<Overlay, { kind: 'menu' }>): ReactNode {
  const nodeMenu = [...nodeMenuExtras, ...COMMANDS.filter(({ menu }) => menu === 'Node')];
  const commands = { nodes: nodeMenu, wire: wireMenu, canvas: canvasMenu }[target].filter(isEnabled);
  const sections = [...new Set(commands.map(({ section }) => section))];

  function close(): void {
    useCanvas.setState({ overlay: undefined });
    focusCanvas();
  }

  function choose(event: Event, command: Command): void {
    // Left to close itself, the menu would also close whatever the command opens.
    event.preventDefault();
    close();
    notePointer(at);
    void runCommand(command);
  }

  return (
    <DropdownMenu.Root open modal={false} onOpenChange={close}>
      <DropdownMenu.Trigger asChild>
        <button
          type="button"
          className="menu-anchor"
          style={{ left: at.x, top: at.y }}
          aria-label="Actions"
          tabIndex={-1}
        />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu indented"
          side="right"
          align="start"
          sideOffset={2}
          collisionPadding={8}
          loop
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          {sections.map((section, index) => (
            <Fragment key={section ?? ''}>
              {index > 0 && <DropdownMenu.Separator className="menu-separator" />}
              {commands
                .filter((command) => command.section === section)
                .map((command) => (
                  <DropdownMenu.Item
                    key={command.title}
                    className="menu-item"
                    onSelect={(event) => choose(event, command)}
                  >
                    {command.isChecked?.() && <Check size={13} className="menu-check" aria-hidden />}
                    {command.title}
                    {command.keys && (
                      <span className="menu-keys" aria-hidden>
                        {keyLabel(command.keys[0])}
                      </span>
                    )}
                  </DropdownMenu.Item>
                ))}
            </Fragment>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
