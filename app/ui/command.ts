import { notifyRefusal } from './Notices.tsx';

/** Something that a user can ask for. Menus, the command palette, shortcuts and their sheet all derive from these. */
export interface Command {
  title: string;
  /** Its menu. Node commands act on the selection, and fill the canvas's context menu too. */
  menu: 'File' | 'Edit' | 'Node' | 'View' | 'Run' | 'Help';
  /** Commands of one section stand together in their menu. */
  section?: string;
  /** Such as `Mod+S`, `Shift+A` or `Delete`. Mod is Ctrl, or Cmd on a Mac. Menus show the first. */
  keys?: readonly string[];
  /** Other words that the command palette finds it by. */
  keywords?: readonly string[];
  isEnabled?(): boolean;
  /** For a command that turns something on and off, or makes one choice of several. */
  isChecked?(): boolean;
  run(): void | Promise<void>;
}

export const isEnabled = (command: Command): boolean => command.isEnabled?.() ?? true;

/** Runs a command, and shows what it throws. */
export async function runCommand(command: Command): Promise<void> {
  try {
    await command.run();
  } catch (error) {
    notifyRefusal(error);
  }
}
