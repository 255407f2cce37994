// The evaluation worker's entry.
import '../../engine/web/worker.ts';
import './heartbeat.ts';
