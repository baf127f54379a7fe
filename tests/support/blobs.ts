import { contours } from 'd3-contour';
import { seededRandom } from '../../src/core/random';
import { merge } from '../../src/geometry/boolean';
import type { Polygon } from '../../src/geometry/polygon';

/**
 * A curvilinear mask: where a sum of random waves, none shorter than `wavelengthNm`, is above `level` standard
 * deviations. It fades out towards the border of the square, and its vertices are rounded to whole nanometres.
 */
export function blobMask(seed, { sizeNm, wavelengthNm, level, pixelNm = 4 }): Polygon[] {
  const random = seededRandom(seed);
  const waves = Array.from({ length: 12 }, () => {
    const [frequency, angle] = [(2 * Math.PI * (0.5 + random() / 2)) / wavelengthNm, 2 * Math.PI * random()];
    return [frequency * Math.cos(angle), frequency * Math.sin(angle), 2 * Math.PI * random()];
  });
  const size = Math.floor(sizeNm / pixelNm);
  const values = Array.from({ length: size * size }, (_, i) => {
    const [x, y] = [(i % size) * pixelNm, Math.floor(i / size) * pixelNm];
    const fade = (nm) => Math.max(0, 1 - (Math.min(nm, sizeNm - nm) - 16) / 50) ** 2;
    const sum = waves.reduce((total, [kx, ky, phase]) => total + Math.cos(kx * x + ky * y + phase), 0);
    return sum / Math.sqrt(waves.length / 2) - 6 * (fade(x) + fade(y));
  });
  const { coordinates } = contours().size([size, size]).contour(values, level);
  const toRing = (points) => points.slice(1).flatMap((point) => point.map((v) => Math.round(v * pixelNm)));
  return merge(
    coordinates.map(([outline, ...holes]) => ({ outline: toRing(outline), holes: holes.map(toRing) })),
  );
}
