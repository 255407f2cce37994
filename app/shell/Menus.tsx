import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { COMMANDS } from '../commands.ts';
import { Button } from '../ui/Button.tsx';
import { runCommand, type Command } from '../ui/command.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import { notifyError } from '../ui/Notices.tsx';
import { examplesCommand } from './commands.ts';

const CommandMenu = lazyComponent('CommandMenu', () => import('../ui/CommandMenu.tsx'));

const NAMES = ['File', 'Edit', 'Node', 'View', 'Run', 'Examples', 'Help'] as const;
type Name = (typeof NAMES)[number];

const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowLeft: -1 };

export function Menus(): ReactNode {
  const bar = useRef<HTMLDivElement>(null);
  const [current, setCurrent] = useState<Name>('File');
  const [at, setAt] = useState<{ x: number; y: number }>();

  const buttonOf = (name: Name): HTMLElement => bar.current?.children[NAMES.indexOf(name)] as HTMLElement;

  /** Examples is a dialog, which opens only when it is chosen and not in passing. */
  function moveTo(name: Name, isOpen: boolean): void {
    const { left, bottom } = buttonOf(name).getBoundingClientRect();
    buttonOf(name).focus();
    setCurrent(name);
    setAt(isOpen && name !== 'Examples' ? { x: left, y: bottom + 4 } : undefined);
  }

  function close(): void {
    if (document.activeElement?.closest('[role="menu"]')) buttonOf(current).focus();
    setAt(undefined);
  }

  function choose(command: Command): void {
    close();
    void runCommand(command);
  }

  function press(name: Name): void {
    moveTo(name, !at || name !== current);
    if (name === 'Examples') void runCommand(examplesCommand);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) moveTo(NAMES.at((NAMES.indexOf(current) + step) % NAMES.length) as Name, at !== undefined);
    else if (event.key === 'ArrowDown' && !at) press(current);
  }

  function giveUp(error: unknown): void {
    setAt(undefined);
    notifyError(error);
  }

  return (
    <div className="menus" onKeyDown={onKeyDown}>
      <div ref={bar} role="menubar" aria-label="Menus">
        {NAMES.map((name) => (
          <Button
            key={name}
            look="quiet"
            role="menuitem"
            tabIndex={name === current ? 0 : -1}
            aria-haspopup={name === 'Examples' ? 'dialog' : 'menu'}
            aria-expanded={name === current && at !== undefined}
            onClick={() => press(name)}
            onPointerEnter={({ pointerType }) =>
              at && pointerType === 'mouse' && name !== 'Examples' && name !== current && moveTo(name, true)
            }
          >
            {name}
          </Button>
        ))}
      </div>
      {at && (
        <ErrorBoundary key={current} name="The menu" onFailure={giveUp}>
          <CommandMenu
            label={current}
            at={at}
            opener=".menus"
            commands={COMMANDS.filter(({ menu }) => menu === current)}
            onChoose={choose}
            onClose={close}
          />
        </ErrorBoundary>
      )}
    </div>
  );
}
