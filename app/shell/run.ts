import type { Command } from '../ui/command.ts';
import { notifyError } from '../ui/Notices.tsx';

export const isEnabled = (command: Command): boolean => command.isEnabled?.() ?? true;

/** Runs a command, and shows what it throws. */
export async function runCommand(command: Command): Promise<void> {
  try {
    await command.run();
  } catch (error) {
    notifyError(error);
  }
}
