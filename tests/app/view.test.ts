import { expect, test } from 'vitest';
import { roundLength, Viewport, zoomed } from '../../src/app/canvas/camera';
import { fieldValue } from '../../src/app/canvas/field-value';
import { matchesKeys } from '../../src/app/commands/keys';

test('the screen’s y runs down, and zooming holds the point under the pointer still', () => {
  const view = new Viewport({ x: 100, y: 50, spanNm: 1200 }, 800, 600);
  const pointer = { left: 500, top: 100 };
  expect(view.toLayout(pointer)).toEqual({ x: 300, y: 450 });
  const closer = new Viewport(zoomed(view.camera, 4, { x: 300, y: 450 }), 800, 600);
  expect(closer.nmPerPx).toBe(0.5);
  expect(closer.toScreen({ x: 300, y: 450 })).toEqual(pointer);
});

test('scale bars have round lengths', () => {
  expect([0.7, 1, 19, 20, 499, 999].map(roundLength)).toEqual([0.5, 1, 10, 20, 200, 500]);
});

test('the readout follows a band-limited field between its samples and across the border', () => {
  const window = { x: -40, y: 1000, sizeNm: 640 };
  const wave = (x: number, y: number) => Math.cos((2 * Math.PI * (3 * x - 2 * y)) / 640 + 1);
  const data = Float32Array.from({ length: 64 ** 2 }, (_, i) =>
    wave(10 * (i % 64) + 5, 10 * Math.floor(i / 64) + 5),
  );
  for (const [x, y] of [
    [0, 0],
    [123.4, 77],
    [639, 301],
  ]) {
    expect(fieldValue({ size: 64, data }, window, { x: x - 40, y: y + 1000 })).toBeCloseTo(wave(x, y), 3);
  }
  expect(fieldValue({ size: 64, data }, window, { x: -41, y: 1100 })).toBeUndefined();
});

test.each([
  ['Mod+Z', { key: 'z', metaKey: true }, true],
  ['Mod+Z', { key: 'Z', ctrlKey: true, shiftKey: true }, false],
  ['R', { key: 'r', ctrlKey: true }, false],
  ['+', { key: '+', shiftKey: true }, true],
  ['+', { key: '+', ctrlKey: true }, false],
  ['Shift+1', { key: '!', code: 'Digit1', shiftKey: true }, true],
  ['1', { key: '!', code: 'Digit1', shiftKey: true }, false],
])('%s against %o is %s', (keys, press, matches) => {
  const plain = { code: '', ctrlKey: false, metaKey: false, shiftKey: false, altKey: false };
  expect(matchesKeys(keys, { ...plain, ...press })).toBe(matches);
});
