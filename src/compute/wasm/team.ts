/** Does items [first, end) of some work. It reads its arguments at `args`, and may use the memory at `scratch`. */
export type TaskFunction = (args: number, first: number, end: number, scratch: number) => void;

export interface Task {
  /** Tasks with the same `moduleId` are exports of the same `bytes`. */
  readonly moduleId: number;
  readonly bytes: Uint8Array;
  readonly exportIndex: number;
  readonly run: TaskFunction;
}

/** What a helper thread needs to join a team. */
export interface TeamInvitation {
  readonly memory: WebAssembly.Memory;
  readonly board: SharedArrayBuffer;
  readonly scratch: number;
  /** Where in the chunks it starts. Keeping to the same rows from task to task keeps them in its cache. */
  readonly firstChunk: number;
}

export const CHUNKS = 8;
export const MAX_THREADS = CHUNKS;
/** Tasks last tens of microseconds, so further threads mostly wait for each other. */
export const DEFAULT_MAX_THREADS = 4;

// The board is the int32 words below, a cache line for each chunk's flag, and then the current task's module.
const [POSTED, SLEEPERS, FAILED, MODULE_ID, MODULE_BYTES, EXPORT_INDEX, ARGS, ITEMS] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];
const [FINISHED, LEADER_ASLEEP, FLAGS, FLAG_STEP] = [16, 17, 32, 16];
const MODULE_OFFSET = 4 * (FLAGS + CHUNKS * FLAG_STEP);
const MAX_MODULE_BYTES = 1 << 18;
/** A fraction of a millisecond: longer than the gaps within an iteration, short enough to give up an idle core. */
const SPINS_BEFORE_SLEEP = 20_000;

export function instantiateTasks(
  bytes: Uint8Array,
  memory: WebAssembly.Memory,
): Record<string, TaskFunction> {
  const module = new WebAssembly.Module(bytes as Uint8Array<ArrayBuffer>);
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Record<string, TaskFunction>;
}

/** Runs each chunk that nobody has claimed. The task on the board cannot change while a claimed chunk is open. */
function claimChunks(board: Int32Array, firstChunk: number, scratch: number, task: () => TaskFunction): void {
  for (let i = 0; i < CHUNKS; i++) {
    const chunk = (firstChunk + i) % CHUNKS;
    if (Atomics.exchange(board, FLAGS + chunk * FLAG_STEP, 0) === 0) continue;
    try {
      const [first, end] = [
        Math.floor((board[ITEMS] * chunk) / CHUNKS),
        Math.floor((board[ITEMS] * (chunk + 1)) / CHUNKS),
      ];
      if (end > first) task()(board[ARGS], first, end, scratch);
    } catch {
      Atomics.store(board, FAILED, 1);
    }
    if (Atomics.add(board, FINISHED, 1) === CHUNKS - 1 && Atomics.load(board, LEADER_ASLEEP))
      Atomics.notify(board, FINISHED);
  }
}

/**
 * Shares each task among threads that all see one memory. The leader never waits for a helper that has not
 * started, and items are independent, so results are the same to the bit with any number of threads.
 */
export class Team {
  readonly boardBuffer = new SharedArrayBuffer(MODULE_OFFSET + MAX_MODULE_BYTES);
  private readonly board = new Int32Array(this.boardBuffer);
  private readonly moduleArea = new Uint8Array(this.boardBuffer, MODULE_OFFSET);

  constructor(private readonly scratch: number) {}

  run(task: Task, args: number, items: number): void {
    const { board } = this;
    if (task.bytes.length > MAX_MODULE_BYTES) return task.run(args, 0, items, this.scratch);
    // A spinning helper cannot receive messages, so it compiles what it has not seen from the board.
    if (board[MODULE_ID] !== task.moduleId) this.moduleArea.set(task.bytes);
    board[MODULE_ID] = task.moduleId;
    board[MODULE_BYTES] = task.bytes.length;
    board[EXPORT_INDEX] = task.exportIndex;
    board[ARGS] = args;
    board[ITEMS] = items;
    Atomics.store(board, FINISHED, 0);
    for (let chunk = 0; chunk < CHUNKS; chunk++) Atomics.store(board, FLAGS + chunk * FLAG_STEP, 1);
    Atomics.add(board, POSTED, 1);
    if (Atomics.load(board, SLEEPERS) > 0) Atomics.notify(board, POSTED);
    claimChunks(board, 0, this.scratch, () => task.run);
    for (let spins = 0, finished; (finished = Atomics.load(board, FINISHED)) < CHUNKS; spins++) {
      if (spins < SPINS_BEFORE_SLEEP) continue;
      Atomics.store(board, LEADER_ASLEEP, 1);
      Atomics.wait(board, FINISHED, finished);
      Atomics.store(board, LEADER_ASLEEP, 0);
    }
    if (Atomics.exchange(board, FAILED, 0)) throw new Error('A WebAssembly task failed.');
  }
}

/** The whole life of a helper thread. It never returns; its owner terminates it. */
export function helpTeam({ memory, board: buffer, scratch, firstChunk }: TeamInvitation): never {
  const board = new Int32Array(buffer);
  const modules = new Map<number, TaskFunction[]>();
  const currentTask = (): TaskFunction => {
    let tasks = modules.get(board[MODULE_ID]);
    if (!tasks) {
      tasks = Object.values(
        instantiateTasks(new Uint8Array(buffer, MODULE_OFFSET, board[MODULE_BYTES]).slice(), memory),
      );
      modules.set(board[MODULE_ID], tasks);
    }
    return tasks[board[EXPORT_INDEX]];
  };
  for (;;) {
    const posted = Atomics.load(board, POSTED);
    claimChunks(board, firstChunk, scratch, currentTask);
    for (let spins = 0; Atomics.load(board, POSTED) === posted; spins++) {
      if (spins < SPINS_BEFORE_SLEEP) continue;
      Atomics.add(board, SLEEPERS, 1);
      Atomics.wait(board, POSTED, posted);
      Atomics.sub(board, SLEEPERS, 1);
    }
  }
}
