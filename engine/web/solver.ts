// The solver's own code. Importing it starts solving the models that it is sent.
import { serve } from '../service/worker/port.ts';
import type { FromSolver, ToSolver } from '../service/worker/protocol.ts';
import { Solver } from '../service/worker/solver.ts';

serve<ToSolver, FromSolver>((port) => new Solver(port));
