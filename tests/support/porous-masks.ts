import { contours } from 'd3-contour';
import { seededRandom } from '../../src/core/random';
import { merge } from '../../src/geometry/boolean';
import { spansFromPixels } from '../../src/geometry/spans';
import { traceSpans } from '../../src/geometry/trace';

/** Contours of noise snapped to whole nanometres: slanted edges, many holes, and at a fine pitch, tangles. */
export function noiseContours(seed, samples, pitchNm) {
  const random = seededRandom(seed);
  const values = Array.from({ length: samples ** 2 }, random);
  const { coordinates } = contours().size([samples, samples]).contour(values, 0.3);
  return coordinates.map((rings) => {
    const [outline, ...holes] = rings.map((ring) =>
      ring.slice(1).flatMap((point) => point.map((v) => Math.round(v * pitchNm))),
    );
    return { outline, holes };
  });
}

export const curvilinearMask = (seed, samples, pitchNm) => merge(noiseContours(seed, samples, pitchNm));

/** Traced random pixels: Manhattan, with holes that touch each other and the outline at corners. */
export function manhattanMask(seed, sizeNm) {
  const random = seededRandom(seed);
  return traceSpans(spansFromPixels(sizeNm, sizeNm, () => random() < 0.75));
}
