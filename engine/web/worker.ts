// The evaluation worker's own code. Importing it starts answering queries.
import { QUERIES } from '../service/queries/index.ts';
import { serve } from '../service/worker/port.ts';
import type { FromWorker, ToWorker } from '../service/worker/protocol.ts';
import { Scheduler } from '../service/worker/scheduler.ts';

serve<ToWorker, FromWorker>((port) => new Scheduler(QUERIES, port));
