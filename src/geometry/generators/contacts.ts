import { z } from 'zod';
import { randomInteger, type Random } from '../../core/random';
import { rectangle } from '../polygon';
import {
  checkExtent,
  checkPitch,
  checkShapeCount,
  count,
  countWithin,
  defineGenerator,
  lengthNm,
} from './generator';

/** A contact is resolved in two directions at once, so it has to be larger than a line. */
const SIZE_IN_HALF_PITCHES = 1.25;

export const contacts = defineGenerator({
  id: 'contacts',
  title: 'Contact array',
  summary: 'Square contacts on a square or staggered grid, or scattered over a grid',
  parameters: z.strictObject({
    arrangement: z.enum(['square', 'staggered', 'random']).default('square').meta({
      title: 'Arrangement',
      description: 'Staggered shifts every other row by half a pitch; random fills only some of the sites',
    }),
    widthNm: lengthNm(80, 'Contact width', 'Side of each contact'),
    pitchXNm: lengthNm(160, 'Column pitch', 'From one column to the next'),
    pitchYNm: lengthNm(160, 'Row pitch', 'From one row to the next'),
    columns: count(5, 'Columns', 'Sites in each row'),
    rows: count(5, 'Rows', 'Number of rows'),
    fillPercent: z.number().min(1).max(100).default(40).meta({
      title: 'Fill',
      description: 'Share of the sites that get a contact in the random arrangement',
      unit: '%',
    }),
  }),
  scaledTo(halfPitchNm, extentNm) {
    const widthNm = Math.round(SIZE_IN_HALF_PITCHES * halfPitchNm);
    const pitchNm = 2 * widthNm;
    // Half a pitch is kept free, so that the staggered arrangement fits too.
    const sites = Math.max(1, countWithin(extentNm - widthNm, widthNm, pitchNm));
    return { widthNm, pitchXNm: pitchNm, pitchYNm: pitchNm, columns: sites, rows: sites };
  },
  draw({ arrangement, widthNm, pitchXNm, pitchYNm, columns, rows, fillPercent }, random) {
    if (columns > 1) checkPitch(pitchXNm, widthNm);
    if (rows > 1) checkPitch(pitchYNm, widthNm);
    checkShapeCount(columns * rows);
    checkExtent(Math.max((columns - 1) * pitchXNm, (rows - 1) * pitchYNm) + widthNm);
    const shiftNm = arrangement === 'staggered' ? pitchXNm >> 1 : 0;
    const sites = Array.from({ length: columns * rows }, (_, site) => {
      const row = Math.floor(site / columns);
      return rectangle((site % columns) * pitchXNm + (row % 2) * shiftNm, row * pitchYNm, widthNm, widthNm);
    });
    if (arrangement !== 'random') return sites;
    return choose(sites, Math.max(1, Math.round((sites.length * fillPercent) / 100)), random);
  },
});

/** Exactly `wanted` of the items, in their order, with every choice as likely as any other. */
function choose<Item>(items: readonly Item[], wanted: number, random: Random): Item[] {
  const chosen: Item[] = [];
  items.forEach((item, i) => {
    if (randomInteger(random, 1, items.length - i) <= wanted - chosen.length) chosen.push(item);
  });
  return chosen;
}
