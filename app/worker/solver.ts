// The solver's entry.
import '../../engine/web/solver.ts';
import './heartbeat.ts';
