import { mapRings, rectangle, solid, type Polygon } from '../geometry/polygon';
import type { PresetId } from '../optics/presets';

// Shapes are drawn in half-pitches: a wire and a gap are each 1 wide.

const LOGIC_METAL = [
  rectangle(0, 0, 15, 1.5),
  solid([0, 2.5, 6, 2.5, 6, 3.5, 1, 3.5, 1, 9.5, 0, 9.5]),
  rectangle(7.5, 2.5, 7.5, 1),
  solid([2.5, 4.5, 11, 4.5, 11, 5.5, 7, 5.5, 7, 9.5, 6, 9.5, 6, 5.5, 2.5, 5.5]),
  rectangle(12.5, 4.5, 2.5, 2),
  rectangle(2.5, 7, 2, 2.5),
  solid([8.5, 7, 11, 7, 11, 8, 15, 8, 15, 9, 10, 9, 10, 8, 8.5, 8]),
  solid([0, 11, 9, 11, 9, 10.5, 11, 10.5, 11, 12, 0, 12]),
  solid([13, 10.5, 15, 10.5, 15, 15, 14, 15, 14, 12, 13, 12]),
  rectangle(0, 13.5, 4.5, 1),
  rectangle(6, 13.5, 6, 1),
];

const COMB_AND_SERPENT = [
  solid([0, 0, 13, 0, 13, 1, 1, 1, 1, 4, 10, 4, 10, 5, 1, 5, 1, 8, 13, 8, 13, 9, 0, 9]),
  solid([2.5, 2, 15, 2, 15, 7, 2.5, 7, 2.5, 6, 14, 6, 14, 3, 2.5, 3]),
  ...[0, 4, 8, 12].map((x) => rectangle(x, 11.5, 1.6, 1.6)),
];

const GATES_AND_PADS = [
  ...[0, 2, 4, 6].map((x, i) => rectangle(x, 0, 1, i % 2 ? 7 : 9)),
  solid([9, 0, 10, 0, 10, 7, 11.5, 7, 11.5, 9.5, 9, 9.5]),
  solid([13, 0, 14, 0, 14, 13, 5, 13, 5, 12, 13, 12]),
  rectangle(0, 11, 3, 2.5),
];

const SAMPLES: Record<PresetId, { shapes: Polygon[]; halfPitchNm: number }> = {
  'arf-immersion': { shapes: LOGIC_METAL, halfPitchNm: 56 },
  'arf-dry': { shapes: COMB_AND_SERPENT, halfPitchNm: 80 },
  krf: { shapes: GATES_AND_PADS, halfPitchNm: 130 },
  'i-line': { shapes: COMB_AND_SERPENT, halfPitchNm: 340 },
  euv: { shapes: LOGIC_METAL, halfPitchNm: 18 },
};

/** A clip near the preset's limit: it prints badly as drawn, and well once corrected. */
export function sampleClip(preset: PresetId): Polygon[] {
  const { shapes, halfPitchNm } = SAMPLES[preset];
  return shapes.map((shape) => mapRings(shape, (ring) => ring.map((v) => Math.round(v * halfPitchNm))));
}
