import { beforeEach, expect, test } from 'vitest';
import { sampleDocument } from '../../src/app/state/clip-document';
import {
  amendDocument,
  currentDocument,
  draftDocument,
  editDocument,
  openDocument,
  shown,
  travel,
  useDocument,
} from '../../src/app/state/document';
import { editProcess, reshapedSource } from '../../src/app/state/edit-process';
import { applyPreset, fittedWindow } from '../../src/app/state/open-clip';
import { rectangle } from '../../src/geometry/polygon';
import { PRESETS } from '../../src/optics/presets';
import { SOURCE_PARAMETERS, sourceSchema, type SourceShape } from '../../src/optics/source';

const [target, mask] = [[rectangle(0, 0, 90, 90)], [rectangle(-5, -5, 100, 100)]];
const optimised = { mask, maskOrigin: 'optimised', runId: 'a' } as const;
const undoSteps = () => useDocument.temporal.getState().pastStates.length;

beforeEach(() => {
  openDocument(sampleDocument('arf-dry'));
  useDocument.temporal.getState().clear();
});

test('a drag and the draft run after it are one step in the history', () => {
  const before = currentDocument();
  draftDocument({ target: mask });
  expect(shown(useDocument.getState()).target).toBe(mask);
  expect(currentDocument()).toBe(before);
  editDocument({ target });
  amendDocument(optimised);
  expect(undoSteps()).toBe(1);
  travel('undo');
  expect(shown(useDocument.getState())).toBe(before);
  travel('redo');
  expect(currentDocument()).toMatchObject({ target, mask });
});

test('a run is the document’s only until something but the name changes', () => {
  editDocument(optimised);
  editDocument({ name: 'Renamed' });
  expect(currentDocument().runId).toBe('a');
  editProcess({ threshold: 0.3 });
  expect(currentDocument()).toMatchObject({ mask, runId: undefined });
});

test('editing the target drops an optimised mask, but not one that the user brought', () => {
  editDocument(optimised);
  editDocument({ target });
  expect(currentDocument().mask).toBeUndefined();
  editDocument({ mask, maskOrigin: 'imported' });
  editDocument({ target: [] });
  expect(currentDocument().mask).toBe(mask);
});

test('an impossible setting changes nothing', () => {
  expect(() => editProcess({ optics: { ...currentDocument().process.optics, na: 1.2 } })).toThrow(
    /immersion index/,
  );
  expect(undoSteps()).toBe(0);
});

test('a preset replaces a sample, but not the user’s own clip', () => {
  applyPreset('euv');
  expect(currentDocument()).toEqual(sampleDocument('euv'));
  editDocument({ target });
  applyPreset('krf');
  expect(currentDocument()).toMatchObject({ target, process: PRESETS.krf });
});

test('a window grows to hold a target, or is placed on one that no window could hold', () => {
  expect(fittedWindow([rectangle(0, 0, 900, 10)], PRESETS.euv).process.windowNm).toBeGreaterThan(900);
  expect(fittedWindow([rectangle(0, 0, 1e5, 1e5)], PRESETS.euv)).toEqual({
    process: PRESETS.euv,
    windowOrigin: { x: 50_000 - 256, y: 50_000 - 256 },
  });
});

test('even a coherent source turns into a valid source of every shape', () => {
  for (const shape of Object.keys(SOURCE_PARAMETERS) as SourceShape[]) {
    expect(sourceSchema.parse(reshapedSource({ shape: 'conventional', sigma: 0 }, shape)).shape).toBe(shape);
  }
});
