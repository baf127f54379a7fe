// The entry of a helper thread.
import { workerData } from 'node:worker_threads';
import { helpTeam } from '../compute/wasm/team';

helpTeam(workerData);
