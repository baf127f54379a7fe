import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isLayoutFile, readLayout } from '../../src/formats/layout-file';
import { inspectLayout } from '../../src/geometry/layout/inspect';
import { expectSameLayers } from '../support/inspections';
import { hasShared, sharedPath } from '../support/shared';

const expected = hasShared ? JSON.parse(readFileSync(sharedPath('data/layouts/expected.json'), 'utf8')) : {};

describe.runIf(hasShared)('inspecting public layouts', () => {
  it.each(Object.keys(expected))('matches KLayout on %s', (file) => {
    const bytes = readFileSync(sharedPath(`data/layouts/${file}`));
    expect(isLayoutFile(bytes)).toBe(true);
    const actual = inspectLayout(readLayout(bytes));
    expectSameLayers(actual, expected[file]);
    expect(actual.approx).toEqual(expected[file].approx);
  });
});
