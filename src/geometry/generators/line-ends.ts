import { z } from 'zod';
import { InputError } from '../../core/errors';
import { rectangle } from '../polygon';
import {
  checkShapeCount,
  count,
  countWithin,
  defineGenerator,
  direction,
  lengthNm,
  orient,
} from './generator';
import { checkGrating, gratingFields } from './lines';

export const lineEnds = defineGenerator({
  id: 'line-ends',
  title: 'Line ends',
  summary: 'Lines that end at a gap, facing other line ends or the side of a crossing line',
  parameters: z.strictObject({
    facing: z.enum(['tip', 'side']).default('tip').meta({
      title: 'Facing',
      description: 'Whether each end faces another tip, or the side of a line that crosses the middle',
    }),
    ...gratingFields,
    gapNm: lengthNm(80, 'Gap', 'From a line end to what it faces'),
    staggerNm: lengthNm(0, 'Stagger', 'Shift of the gap between neighbouring lines, when tips face tips', 0),
    lengthNm: lengthNm(1000, 'Length', 'Overall length, the gap included'),
    lines: count(5, 'Lines', 'Number of lines'),
    direction,
  }),
  scaledTo: (halfPitchNm, extentNm) => ({
    widthNm: halfPitchNm,
    pitchNm: 2 * halfPitchNm,
    gapNm: Math.round(1.25 * halfPitchNm),
    lengthNm: extentNm,
    lines: countWithin(extentNm, halfPitchNm, 2 * halfPitchNm),
  }),
  draw({ facing, widthNm, pitchNm, gapNm, staggerNm, lengthNm, lines, direction }) {
    checkGrating(lines, widthNm, pitchNm);
    checkShapeCount(2 * lines);
    const acrossNm = (lines - 1) * pitchNm + widthNm;
    const [openingNm, shiftNm] = facing === 'tip' ? [gapNm, staggerNm] : [2 * gapNm + widthNm, 0];
    const shortestNm = Math.floor((lengthNm - openingNm - shiftNm) / 2);
    if (shortestNm < 1) {
      throw new InputError(
        `A length of ${lengthNm} nm leaves no line beside the gaps, which take ${openingNm + shiftNm} nm of it.`,
      );
    }
    const shapes = Array.from({ length: lines }, (_, i) => {
      const [end, y] = [shortestNm + (i % 2) * shiftNm, i * pitchNm];
      return [
        rectangle(0, y, end, widthNm),
        rectangle(end + openingNm, y, lengthNm - end - openingNm, widthNm),
      ];
    }).flat();
    if (facing === 'side') shapes.push(rectangle(shortestNm + gapNm, 0, widthNm, acrossNm));
    return orient(shapes, direction);
  },
});
