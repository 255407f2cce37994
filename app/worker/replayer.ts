// The entry of the worker that takes the solver's place while a folder of checkpoints is open.
import '../../engine/web/replayer.ts';
import './heartbeat.ts';
