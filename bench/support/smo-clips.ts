import { randomInteger, seededRandom } from '../../src/core/random';
import { contacts } from '../../src/geometry/generators/contacts';
import { lineEnds } from '../../src/geometry/generators/line-ends';
import { lines } from '../../src/geometry/generators/lines';
import { metal } from '../../src/geometry/generators/metal';
import type { Polygon } from '../../src/geometry/polygon';
import { PRESETS } from '../../src/optics/presets';

/** 193 nm, NA 1.35 and an annular source, in a window that keeps the clips from seeing their copies. */
export const SMO_PROCESS = { ...PRESETS['arf-immersion'], windowNm: 1280 };
const EXTENT_NM = 760;

const KINDS = [
  ...Array.from({ length: 4 }, () => [metal, {}] as const),
  [contacts, { arrangement: 'square' }],
  [contacts, { arrangement: 'staggered' }],
  [contacts, { arrangement: 'random' }],
  [lineEnds, {}],
  [lineEnds, { staggerNm: 120 }],
  [lines, {}],
] as const;

/** Ten clips, each at a half-pitch of 43 to 47 nm. */
export function smoClips(seed: number): { name: string; target: Polygon[] }[] {
  const random = seededRandom(seed);
  return KINDS.map(([generator, settings], i) => {
    const halfPitchNm = randomInteger(random, 43, 47);
    const target = generator.generate(
      { ...generator.defaultsFor(halfPitchNm, EXTENT_NM), ...settings },
      randomInteger(random, 0, 1e9),
    );
    return { name: `${i + 1}, ${generator.id} at ${halfPitchNm} nm`, target };
  });
}
