// The worker's own code. Importing it starts answering queries.
import '../service/worker/main.ts';
