import type { Relief } from './relief';

/** Dark and cool below the cut, light and warm above it: lightness alone tells the two apart. */
const [BELOW, ABOVE] = [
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
  return [
    [0, BELOW[0]],
    [cut, BELOW[1]],
    [cut, ABOVE[0]],
    [1, ABOVE[1]],
  ];
}

export function formatHeight(value: number): string {
  return String(value).replace('-', '−');
}
