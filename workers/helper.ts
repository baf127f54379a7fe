// A thread that shares the solver worker's WebAssembly tasks.
import { helpTeam, type TeamInvitation } from '../src/compute/wasm/team';

self.onmessage = ({ data }: MessageEvent<TeamInvitation>) => helpTeam(data);
