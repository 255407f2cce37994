import { canvasCommands } from './canvas/commands.ts';
import { compareCommand } from './compare/commands.ts';
import { figureCommands } from './figures/commands.ts';
import { fileCommands } from './files/commands.ts';
import { addFlowCommand } from './flow/commands.ts';
import { insightCommands } from './insight/commands.ts';
import { paperCommands } from './paper/commands.tsx';
import { pythonCommands } from './python/commands.ts';
import { saveChangesCommand } from './script/commands.ts';
import { helpCommands, pageCommands, shellCommands } from './shell/commands.ts';
import { timelineCommands } from './timeline/commands.ts';
import type { Command } from './ui/command.ts';
import { scalingCommand } from './units/commands.ts';

export const COMMANDS: readonly Command[] = [
  ...shellCommands,
  ...fileCommands,
  ...paperCommands,
  saveChangesCommand,
  ...canvasCommands,
  ...pythonCommands,
  ...insightCommands,
  ...figureCommands,
  addFlowCommand,
  ...timelineCommands,
  compareCommand,
  scalingCommand,
  ...pageCommands,
  ...helpCommands(() => COMMANDS),
];
