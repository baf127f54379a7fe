import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { z } from 'zod';
import type { PackedProject } from '../../catalogue/project/pack';

export const DATABASE_NAME = 'maskwright';
/** Of the two stores below. What they hold carries the project format's own version. */
const DATABASE_VERSION = 1;
/** Some browsers never answer, and the page waits for this before it shows anything. */
const OPEN_PATIENCE_MS = 15_000;

interface Stores extends DBSchema {
  projects: { key: string; value: unknown };
  parts: { key: [project: string, part: string]; value: unknown };
}

/** It accepts anything, so that a damaged project can still be listed, downloaded and deleted. */
const projectRecord = z.preprocess(
  (value) => ({ ...(value as object) }),
  z.object({
    name: z.string().catch('Unnamed'),
    savedAt: z.number().min(0).max(8.64e15).catch(0),
    shapes: z.number().catch(0),
    runs: z.number().catch(0),
    /** Changes with each save. */
    revision: z.string().catch(''),
    head: z.record(z.string(), z.unknown()).catch({}),
  }),
);

export type ProjectRecord = z.output<typeof projectRecord>;
export type ListedProject = ProjectRecord & { readonly id: string };
export type SavedProject = ProjectRecord & { readonly parts: ReadonlyMap<string, unknown> };

let connection: Promise<IDBPDatabase<Stores>> | undefined;

function connect(): Promise<IDBPDatabase<Stores>> {
  const forget = (): void => (connection = undefined);
  return (connection ??= new Promise<IDBPDatabase<Stores>>((resolve, reject) => {
    const opening = openDB<Stores>(DATABASE_NAME, DATABASE_VERSION, {
      upgrade(database) {
        database.createObjectStore('projects');
        database.createObjectStore('parts');
      },
      // A later release in another tab wants to upgrade the stores, or the user is clearing them.
      blocking(_current, _wanted, { target }) {
        (target as IDBDatabase).close();
        forget();
      },
      terminated: forget,
    });
    const timer = setTimeout(() => reject(new Error('it did not answer')), OPEN_PATIENCE_MS);
    void opening.then(resolve, reject).finally(() => clearTimeout(timer));
  }).catch((error: unknown) => {
    forget();
    throw error;
  }));
}

/** An array sorts after every string. */
const partsOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id], [id, []]);

/** The newest first. */
export async function listProjects(): Promise<ListedProject[]> {
  const { store } = (await connect()).transaction('projects');
  const [ids, records] = await Promise.all([store.getAllKeys(), store.getAll()]);
  return ids
    .map((id, i) => ({ ...projectRecord.parse(records[i]), id }))
    .sort((a, b) => b.savedAt - a.savedAt);
}

export async function loadProject(id: string): Promise<SavedProject | undefined> {
  const transaction = (await connect()).transaction(['projects', 'parts']);
  const parts = transaction.objectStore('parts');
  const [record, keys, values] = await Promise.all([
    transaction.objectStore('projects').get(id),
    parts.getAllKeys(partsOf(id)),
    parts.getAll(partsOf(id)),
    transaction.done,
  ]);
  if (record === undefined) return undefined;
  return { ...projectRecord.parse(record), parts: new Map(keys.map(([, key], i) => [key, values[i]])) };
}

/**
 * Stores all or nothing, and only over the revision `expected` or over no project at all. Transactions of all tabs
 * take turns, so `false` reliably means that another tab has saved this project since.
 */
export async function storeProject(
  id: string,
  expected: string | undefined,
  record: ProjectRecord,
  parts: PackedProject['parts'],
): Promise<boolean> {
  const transaction = (await connect()).transaction(['projects', 'parts'], 'readwrite');
  const [projects, partStore] = [transaction.objectStore('projects'), transaction.objectStore('parts')];
  // A request's failure aborts the transaction, which then reports the first cause.
  const send = (request: Promise<unknown>): void => void request.catch(() => {});

  async function write(): Promise<boolean> {
    const [found, storedKeys] = await Promise.all([projects.get(id), partStore.getAllKeys(partsOf(id))]);
    if (found !== undefined && projectRecord.parse(found).revision !== expected) return false;
    const stored = new Set(storedKeys.map(([, key]) => key));
    try {
      for (const key of stored) if (!parts.has(key)) send(partStore.delete([id, key]));
      for (const [key, encode] of parts) if (!stored.has(key)) send(partStore.put(encode(), [id, key]));
      send(projects.put(record, id));
    } catch (error) {
      transaction.abort();
      throw error;
    }
    // Without this the browser waits to hear from the page again, which may be closing.
    transaction.commit();
    return true;
  }

  const [written, ended] = await Promise.allSettled([write(), transaction.done]);
  if (written.status === 'rejected') throw written.reason;
  if (ended.status === 'rejected') throw transaction.error ?? ended.reason;
  return written.value;
}

export async function deleteProject(id: string): Promise<void> {
  const transaction = (await connect()).transaction(['projects', 'parts'], 'readwrite');
  await Promise.all([
    transaction.objectStore('projects').delete(id),
    transaction.objectStore('parts').delete(partsOf(id)),
    transaction.done,
  ]);
}
