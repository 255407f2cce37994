import { Check } from 'lucide-react';
import { Menubar } from 'radix-ui';
import { Fragment, useRef, type ReactNode } from 'react';
import { COMMANDS } from '../commands.ts';
import type { Command } from '../ui/command.ts';
import { keyLabel } from '../ui/keys.ts';
import { examplesCommand } from './commands.ts';
import { isEnabled, runCommand } from './run.ts';

function Item({ command, onChoose }: { command: Command; onChoose(command: Command): void }): ReactNode {
  const Kind = command.isChecked ? Menubar.CheckboxItem : Menubar.Item;
  return (
    <Kind
      className="menu-item"
      checked={command.isChecked?.()}
      disabled={!isEnabled(command)}
      onSelect={() => onChoose(command)}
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

/** Rendered when its menu opens, which is when each command is asked whether it is enabled. */
function Items({ menu, onChoose }: { menu: Command['menu']; onChoose(command: Command): void }): ReactNode {
  const commands = COMMANDS.filter((command) => command.menu === menu);
  return [...new Set(commands.map(({ section }) => section))].map((section, index) => (
    <Fragment key={section ?? ''}>
      {index > 0 && <Menubar.Separator className="menu-separator" />}
      {commands
        .filter((command) => command.section === section)
        .map((command) => (
          <Item key={command.title} command={command} onChoose={onChoose} />
        ))}
    </Fragment>
  ));
}

function Menu({ menu }: { menu: Command['menu'] }): ReactNode {
  const hasChosen = useRef(false);
  const choose = (command: Command): void => {
    hasChosen.current = true;
    void runCommand(command);
  };
  // The command may have put the focus somewhere, such as in a node's name.
  const leaveFocus = (event: Event): void => {
    if (hasChosen.current && document.activeElement !== document.body) event.preventDefault();
    hasChosen.current = false;
  };
  return (
    <Menubar.Menu>
      <Menubar.Trigger className="button quiet">{menu}</Menubar.Trigger>
      <Menubar.Portal>
        <Menubar.Content className="menu indented" align="start" sideOffset={4} onCloseAutoFocus={leaveFocus} loop>
          <Items menu={menu} onChoose={choose} />
        </Menubar.Content>
      </Menubar.Portal>
    </Menubar.Menu>
  );
}

export function Menus(): ReactNode {
  return (
    <Menubar.Root className="menus" aria-label="Menus">
      <Menu menu="File" />
      <Menu menu="Edit" />
      <Menu menu="Node" />
      <Menu menu="View" />
      <Menubar.Menu>
        <Menubar.Trigger
          className="button quiet"
          aria-haspopup="dialog"
          onPointerDown={(event) => event.preventDefault()}
          onPointerEnter={(event) => event.preventDefault()}
          onKeyDown={(event) => {
            if (!['Enter', ' ', 'ArrowDown'].includes(event.key)) return;
            event.preventDefault();
            event.currentTarget.click();
          }}
          onClick={() => void runCommand(examplesCommand)}
        >
          Examples
        </Menubar.Trigger>
      </Menubar.Menu>
      <Menu menu="Help" />
    </Menubar.Root>
  );
}
