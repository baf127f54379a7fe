import { packProject, PartKeys } from '../../catalogue/project/pack';
import type { Project } from '../../catalogue/project/types';
import { unpackProject } from '../../catalogue/project/unpack';
import { inFile } from '../../core/errors';
import { loadProject, storeProject } from './database';

const randomId = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-');

/** Where one tab saves one project. It never writes over a revision that it has not seen. */
export class Slot {
  constructor(
    public id = randomId(),
    private revision?: string,
    private readonly keys = new PartKeys(),
  ) {}

  /** `copied` if another tab got there first, and the slot has therefore moved to a new project. */
  async save(project: Project): Promise<'saved' | 'copied'> {
    const { clip, runs } = project;
    const { head, parts } = packProject(project, this.keys);
    const facts = { name: clip.name, shapes: clip.target.length, runs: runs.length, savedAt: Date.now() };
    const record = { ...facts, revision: randomId(), head };
    const isOurs = await storeProject(this.id, this.revision, record, parts);
    if (!isOurs) {
      const id = randomId();
      await storeProject(id, undefined, record, parts);
      this.id = id;
    }
    this.revision = record.revision;
    return isOurs ? 'saved' : 'copied';
  }
}

export interface ReopenedProject {
  readonly project: Project;
  /** Absent if runs had to be left out: the rest must then be saved elsewhere, so that the original stays. */
  readonly slot?: Slot;
  readonly damagedRuns: number;
}

/** Undefined if there is no such project. One that cannot be read throws, and is left as it is. */
export async function reopenProject(id: string): Promise<ReopenedProject | undefined> {
  const saved = await loadProject(id);
  if (!saved) return undefined;
  const keys = new PartKeys();
  let damagedRuns = 0;
  const project = inFile(`The saved project "${saved.name}" cannot be opened, and is kept as it is`, () =>
    unpackProject(saved.head, saved.parts, { keys, onDamagedRun: () => damagedRuns++ }),
  );
  return { project, damagedRuns, slot: damagedRuns === 0 ? new Slot(id, saved.revision, keys) : undefined };
}
