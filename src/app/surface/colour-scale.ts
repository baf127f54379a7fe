import type { Relief } from './relief';

/** Light and warm for what prints or is mask, dark and cool for the rest: lightness alone tells the two apart. */
const [EMPTY, SOLID] = [
  ['#2c2a63', '#5f7fc4'],
  ['#e69f00', '#fff3b0'],
];

/** Where a value lies on the height axis, from 0 to 1. */
export function heightShare(value: number, { low, high }: Relief): number {
  return (value - low) / (high - low);
}

/** Gradient stops along the height axis, with a step at the cut. */
export function colourStops(relief: Relief): [share: number, colour: string][] {
  const cut = heightShare(relief.level, relief);
  const [below, above] = relief.printsBelow ? [SOLID.toReversed(), EMPTY.toReversed()] : [EMPTY, SOLID];
  return [
    [0, below[0]],
    [cut, below[1]],
    [cut, above[0]],
    [1, above[1]],
  ];
}

export function formatHeight(value: number): string {
  return String(value).replace('-', '−');
}
