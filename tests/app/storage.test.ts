import 'fake-indexeddb/auto';
import { openDB } from 'idb';
import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { DATABASE_NAME, deleteProject, listProjects, loadProject } from '../../src/app/storage/database';
import { reopenProject, Slot } from '../../src/app/storage/slot';
import { readProject } from '../../src/catalogue/project-file';
import type { Project } from '../../src/catalogue/project/types';
import { rectangle } from '../../src/geometry/polygon';
import { smallProject } from '../support/projects';

const FIXTURE = readFileSync('tests/fixtures/project-v1.maskwright');
const withRuns = readProject(new Uint8Array(FIXTURE));
const withClip = (project: Project, changes: object): Project => ({
  ...project,
  clip: { ...project.clip, ...changes },
});

async function saved(project: Project) {
  const slot = new Slot();
  await slot.save(project);
  return slot;
}

async function reopened(id: string) {
  const found = await reopenProject(id);
  if (!found) throw new Error(`There is no project ${id}.`);
  return found;
}

afterEach(async () => {
  vi.restoreAllMocks();
  for (const { id } of await listProjects()) await deleteProject(id);
  expect(await (await openDB(DATABASE_NAME)).count('parts')).toBe(0);
});

test('a project comes back with its runs, and a later save writes only what changed', async () => {
  const { id } = await saved(withRuns);
  const { project, slot } = await reopened(id);
  expect(project.clip).toEqual(withRuns.clip);
  expect(project.runs.map(({ result }) => result.shots)).toEqual(
    withRuns.runs.map(({ result }) => result.shots),
  );

  const put = vi.spyOn(IDBObjectStore.prototype, 'put');
  const edited = withClip(project, { target: [rectangle(1, 2, 3, 4)] });
  await slot?.save(edited);
  expect(put).toHaveBeenCalledTimes(2);
  expect((await reopened(id)).project).toEqual(edited);

  await slot?.save({ ...edited, runs: [] });
  expect([...((await loadProject(id))?.parts.keys() ?? [])].filter((key) => key.startsWith('run'))).toEqual(
    [],
  );
});

test('of tabs that save at once, one keeps the project and each other gets a whole copy', async () => {
  const { id } = await saved(withRuns);
  const tabs = await Promise.all([0, 1, 2].map(() => reopened(id)));
  const works = tabs.map(({ project }, i) => withClip(project, { target: [rectangle(i, 0, 50, 50)] }));
  const outcomes = await Promise.all(tabs.map(({ slot }, i) => slot?.save(works[i])));
  expect(outcomes.toSorted()).toEqual(['copied', 'copied', 'saved']);
  for (const [i, { slot }] of tabs.entries()) {
    expect(await slot?.save(works[i])).toBe('saved');
    const { clip, runs } = (await reopened(slot?.id ?? '')).project;
    expect([clip, runs.length]).toEqual([works[i].clip, 2]);
  }
});

test('a project that another tab deleted is saved again whole', async () => {
  const project = smallProject();
  const slot = await saved(project);
  await deleteProject(slot.id);
  await slot.save(project);
  expect((await reopened(slot.id)).project).toEqual(project);
});

test('a save that fails halfway leaves the one before, and the next one works', async () => {
  const slot = await saved(smallProject('Before'));
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(() => {
    throw new DOMException('No room', 'QuotaExceededError');
  });
  await expect(slot.save(smallProject('After'))).rejects.toMatchObject({ name: 'QuotaExceededError' });
  expect((await reopened(slot.id)).project).toEqual(smallProject('Before'));
  expect(await slot.save(smallProject('After'))).toBe('saved');
});

test('a damaged run is left out, and its project is not offered for saving over', async () => {
  const { id } = await saved(withRuns);
  const [key] = (await loadProject(id))?.head.runs as string[];
  await (await openDB(DATABASE_NAME)).put('parts', 'rubbish', [id, key]);
  expect(await reopened(id)).toMatchObject({
    damagedRuns: 1,
    slot: undefined,
    project: { runs: [{ id: 'run 2' }] },
  });
});

test('a version 1 autosave opens, and a newer or unreadable one is named and still listed', async () => {
  await listProjects();
  const database = await openDB(DATABASE_NAME);
  const { parts, ...head } = JSON.parse(FIXTURE.toString(), (key, value) =>
    key === 'data' ? new Uint8Array(Buffer.from(value, 'base64')) : value,
  );
  const record = { name: 'Two bars', savedAt: 2, shapes: 2, runs: 2, revision: 'r', head };
  await database.put('projects', record, 'old');
  for (const [key, part] of Object.entries(parts)) await database.put('parts', part, ['old', key]);
  await database.put('projects', { ...record, savedAt: 1, head: { ...head, version: 9 } }, 'newer');
  await database.put('projects', null, 'rubbish');

  expect((await reopened('old')).project).toEqual(withRuns);
  await expect(reopenProject('newer')).rejects.toThrow(/"Two bars" cannot be opened.*version 9/);
  await expect(reopenProject('rubbish')).rejects.toThrow(/kept as it is/);
  expect((await listProjects()).map(({ id }) => id)).toEqual(['old', 'newer', 'rubbish']);
});
