import { z } from 'zod';
import { rectangle } from '../polygon';
import {
  checkExtent,
  checkPitch,
  count,
  countWithin,
  defineGenerator,
  direction,
  lengthNm,
  orient,
} from './generator';

export const gratingFields = {
  widthNm: lengthNm(65, 'Line width', 'Width of each line'),
  pitchNm: lengthNm(130, 'Pitch', 'From one line to the same edge of the next'),
};

export function checkGrating(lines: number, widthNm: number, pitchNm: number): void {
  if (lines > 1) checkPitch(pitchNm, widthNm);
  checkExtent((lines - 1) * pitchNm + widthNm);
}

export const lines = defineGenerator({
  id: 'lines',
  title: 'Lines and spaces',
  summary: 'A grating of equal lines',
  parameters: z.strictObject({
    ...gratingFields,
    lengthNm: lengthNm(1000, 'Length', 'Length of each line'),
    lines: count(7, 'Lines', 'Number of lines'),
    direction,
  }),
  scaledTo: (halfPitchNm, extentNm) => ({
    widthNm: halfPitchNm,
    pitchNm: 2 * halfPitchNm,
    lengthNm: extentNm,
    lines: countWithin(extentNm, halfPitchNm, 2 * halfPitchNm),
  }),
  draw({ widthNm, pitchNm, lengthNm, lines, direction }) {
    checkGrating(lines, widthNm, pitchNm);
    return orient(
      Array.from({ length: lines }, (_, i) => rectangle(0, i * pitchNm, lengthNm, widthNm)),
      direction,
    );
  },
});
