import { Moon, PanelLeft, PanelRight, Redo2, Sun, Undo2, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { saveChangesCommand } from '../script/commands.ts';
import { edit, useDocument } from '../store/document.ts';
import { usePreferences } from '../store/preferences.ts';
import { useView } from '../store/view.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { isEnabled, runCommand, type Command } from '../ui/command.ts';
import { useEntry } from '../ui/fields/use-entry.ts';
import { keyLabel } from '../ui/keys.ts';
import { paletteCommand, redoCommand, shareCommand, sideCommand, undoCommand } from './commands.ts';
import { Menus } from './Menus.tsx';

function CommandButton({ command, icon }: { command: Command; icon: LucideIcon }): ReactNode {
  const enabled = useDocument(() => isEnabled(command));
  // The palette also closes by itself, for a graph that needs its room.
  useView(({ isPaletteAway }) => isPaletteAway);
  const expanded = usePreferences(() => command.isChecked?.());
  return (
    <IconButton
      icon={icon}
      label={command.title}
      aria-description={command.keys ? `${command.title} (${keyLabel(command.keys[0])})` : command.title}
      aria-expanded={expanded}
      disabled={!enabled}
      onClick={() => void runCommand(command)}
    />
  );
}

function ThemeButton(): ReactNode {
  const other = useView(({ theme }) => (theme === 'dark' ? 'light' : 'dark'));
  return (
    <IconButton
      icon={other === 'dark' ? Moon : Sun}
      label={`Switch to the ${other} theme`}
      onClick={() => usePreferences.setState({ theme: other })}
    />
  );
}

function SaveChangesButton(): ReactNode {
  const name = useDocument(({ model }) => model.source?.name);
  if (!name) return null;
  return (
    <div className="for-wide-screens">
      <hr />
      <Button aria-description={`Put your edits back into ${name}`} onClick={() => void runCommand(saveChangesCommand)}>
        Save to script…
      </Button>
    </div>
  );
}

function Title(): ReactNode {
  const title = useDocument(({ model }) => model.title);
  const { props } = useEntry({ text: title, apply: (text) => edit((model) => (model.title = text)) });
  return (
    <>
      <title>{`${title || 'Untitled'} · Lithograph`}</title>
      <input
        className="model-title"
        aria-label="Model title"
        placeholder="Untitled"
        autoComplete="off"
        spellCheck={false}
        {...props}
        onKeyDown={(event) => {
          props.onKeyDown(event);
          if (event.key === 'Enter' || event.key === 'Escape') event.currentTarget.blur();
        }}
      />
    </>
  );
}

export function TopBar(): ReactNode {
  return (
    <header className="top-bar">
      <h1>
        <img src="favicon.svg" alt="" width={18} height={18} />
        <span>Lithograph</span>
      </h1>
      <Menus />
      <Title />
      <div className="top-bar-tools">
        <CommandButton command={undoCommand} icon={Undo2} />
        <CommandButton command={redoCommand} icon={Redo2} />
        <hr />
        <div className="for-wide-screens">
          <CommandButton command={paletteCommand} icon={PanelLeft} />
          <CommandButton command={sideCommand} icon={PanelRight} />
        </div>
        <ThemeButton />
        <SaveChangesButton />
        <Button look="primary" onClick={() => void runCommand(shareCommand)}>
          Share
        </Button>
      </div>
    </header>
  );
}
