import type { Command } from '../ui/command.ts';

export const fileCommands: Command[] = [];
