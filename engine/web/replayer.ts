// The code that reads a folder of checkpoints. Importing it starts reading the folder that it is sent.
import { sourceOf } from '../io/checkpoints/handle.ts';
import { serve } from '../service/worker/port.ts';
import type { FromSolver, ToSolver } from '../service/worker/protocol.ts';
import { Replayer } from '../service/worker/replayer.ts';

serve<ToSolver, FromSolver>((port) => new Replayer(port, sourceOf));
