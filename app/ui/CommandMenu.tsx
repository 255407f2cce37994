import { Check } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { Fragment, useRef, type FocusEvent, type ReactNode } from 'react';
import { isEnabled, type Command } from './command.ts';
import { keyLabel } from './keys.ts';

interface CommandMenuProps {
  label: string;
  /** Its top left corner, if it fits there. */
  at: { x: number; y: number };
  commands: readonly Command[];
  /** The caller closes the menu, moves the focus and runs the command, in that order. */
  onChoose(command: Command): void;
  onClose(): void;
  /** A selector for what opens it, where a press is left to the caller. */
  opener?: string;
}

function Item({ command, onChoose }: Pick<CommandMenuProps, 'onChoose'> & { command: Command }): ReactNode {
  const Kind = command.isChecked ? DropdownMenu.CheckboxItem : DropdownMenu.Item;
  return (
    <Kind
      className="menu-item"
      checked={command.isChecked?.()}
      disabled={!isEnabled(command)}
      onSelect={(event) => {
        // Left to close itself, the menu would also close whatever the command opens.
        event.preventDefault();
        onChoose(command);
      }}
    >
      {command.isChecked?.() && <Check size={13} className="menu-check" aria-hidden />}
      {command.title}
      {command.keys && (
        <span className="menu-keys" aria-hidden>
          {keyLabel(command.keys[0])}
        </span>
      )}
    </Kind>
  );
}

/** An open menu. Load it lazily: its library is a twentieth of the first load. */
export function CommandMenu({ label, at, commands, onChoose, onClose, opener }: CommandMenuProps): ReactNode {
  const hasStarted = useRef(false);
  // Radix cannot tell that a key opened the menu, because it was not yet listening.
  function startOnFirstItem({ currentTarget }: FocusEvent): void {
    if (hasStarted.current) return;
    hasStarted.current = true;
    if (currentTarget.matches(':focus-visible'))
      currentTarget.querySelector<HTMLElement>('.menu-item:not([data-disabled])')?.focus();
  }
  const sections = [...new Set(commands.map(({ section }) => section))];
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
      <DropdownMenu.Trigger className="menu-corner" style={{ left: at.x, top: at.y }} />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="popover menu"
          aria-label={label}
          aria-labelledby={undefined}
          align="start"
          collisionPadding={8}
          loop
          onFocus={startOnFirstItem}
          onCloseAutoFocus={(event) => event.preventDefault()}
          onInteractOutside={(event) => opener && (event.target as Element).closest(opener) && event.preventDefault()}
        >
          {sections.map((section, index) => (
            <Fragment key={section ?? ''}>
              {index > 0 && <DropdownMenu.Separator className="menu-separator" />}
              {commands
                .filter((command) => command.section === section)
                .map((command) => (
                  <Item key={command.title} command={command} onChoose={onChoose} />
                ))}
            </Fragment>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
