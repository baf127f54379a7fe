import { InputError, isInputError } from '../../core/errors';
import type { Point } from '../../geometry/polygon';
import { rasterise, spansContain, type Spans } from '../../geometry/spans';
import { placeProbes } from '../probes';
import type { ProbeSite } from '../types';
import { locateGauge, type GaugedTarget } from './gauge';
import type { PlacedGauge } from './types';

/** A ray starts this far from its edge, clear of the raster's rounding. */
const RAY_START_NM = 1.5;
/** A cross-section persists sideways while its edges stay within this share of its half length. */
const PERSISTENCE_TOLERANCE = 0.15;
/** In lengths of the cross-section. The first step is short enough for the diameter of a disc to persist. */
const SIDE_STEP = 0.2;
const SIDE_STEPS = 10;
/** Features this many times the narrowest do not limit a window. */
const CRITICAL_RATIO = 3;
/** Lengths within this ratio are the same drawn size. */
const SAME_SIZE = 1.05;

/** A cross-section of a width or a space, in nm from the window's corner. */
interface Section {
  readonly inside: boolean;
  readonly middle: Point;
  readonly direction: Point;
  readonly lengthNm: number;
  /** For how many side steps, both ways, it stays the same. It is low near corners and line ends. */
  readonly persistence: number;
}

const covered = (spans: Spans, x: number, y: number): boolean =>
  spansContain(spans, Math.floor(x), Math.floor(y));

function persistenceOf(spans: Spans, section: Omit<Section, 'persistence'>): number {
  const { inside, middle, direction, lengthNm } = section;
  const slackNm = Math.max(RAY_START_NM, (PERSISTENCE_TOLERANCE * lengthNm) / 2);
  const isFeature = (alongNm: number, asideNm: number): boolean =>
    covered(
      spans,
      middle.x + alongNm * direction.x - asideNm * direction.y,
      middle.y + alongNm * direction.y + asideNm * direction.x,
    ) === inside;
  const holdsAt = (asideNm: number): boolean =>
    [-1, 1].every(
      (end) =>
        isFeature(end * (lengthNm / 2 - slackNm), asideNm) &&
        !isFeature(end * (lengthNm / 2 + slackNm), asideNm),
    );
  let steps = 0;
  const nextNm = (): number => (steps + 1) * SIDE_STEP * lengthNm;
  while (steps < SIDE_STEPS && holdsAt(nextNm()) && holdsAt(-nextNm())) steps++;
  return steps;
}

/** From an edge straight across to the next one, if there is one in the window. */
function sectionFrom(spans: Spans, { x, y, normalX, normalY }: ProbeSite, inside: boolean): Section[] {
  const direction = inside ? { x: -normalX, y: -normalY } : { x: normalX, y: normalY };
  for (let runNm = RAY_START_NM; runNm < 2 * spans.length; runNm++) {
    const [atX, atY] = [x + runNm * direction.x, y + runNm * direction.y];
    if (Math.min(atX, atY) < 0 || Math.max(atX, atY) >= spans.length) break;
    if (covered(spans, atX, atY) === inside) continue;
    if (runNm < 2 * RAY_START_NM) break;
    const lengthNm = runNm - 0.5;
    const middle = { x: x + (lengthNm / 2) * direction.x, y: y + (lengthNm / 2) * direction.y };
    const section = { inside, middle, direction, lengthNm };
    return [{ ...section, persistence: persistenceOf(spans, section) }];
  }
  return [];
}

const distanceNm = ({ middle: a }: Section, { middle: b }: Section): number =>
  Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
const sineBetween = ({ direction: a }: Section, { direction: b }: Section): number =>
  Math.abs(a.x * b.y - a.y * b.x);

/** Whether `other` crosses the same feature close by, further from its corners. */
function isSteadier(other: Section, section: Section): boolean {
  if (other.persistence <= section.persistence || other.inside !== section.inside) return false;
  const { middle, direction, lengthNm } = section;
  const shiftNm = (other.middle.x - middle.x) * direction.x + (other.middle.y - middle.y) * direction.y;
  return (
    Math.abs(shiftNm) < lengthNm / 4 &&
    Math.abs(other.lengthNm - lengthNm) <= (SAME_SIZE - 1) * lengthNm &&
    sineBetween(other, section) < PERSISTENCE_TOLERANCE &&
    distanceNm(other, section) <= SIDE_STEPS * SIDE_STEP * lengthNm
  );
}

function narrowestOf(sections: readonly Section[]): Section[] {
  const leastNm = sections.reduce((least, { lengthNm }) => Math.min(least, lengthNm), Infinity);
  return sections
    .filter(({ lengthNm }) => lengthNm <= SAME_SIZE * leastNm)
    .sort((a, b) => b.persistence - a.persistence)
    .slice(0, 1);
}

/** The narrowest width and space, and then always the critical section that is least like any before it. */
function* inOrderOfInterest(sections: readonly Section[], windowNm: number): Generator<Section> {
  const firsts = [true, false].flatMap((inside) => narrowestOf(sections.filter((s) => s.inside === inside)));
  const criticalNm = CRITICAL_RATIO * Math.min(...firsts.map(({ lengthNm }) => lengthNm));
  let rest = sections
    .filter(({ lengthNm }) => lengthNm <= criticalNm)
    .map((section) => ({ section, novelty: Infinity }));
  while (firsts.length > 0 || rest.length > 0) {
    const next = firsts.shift() ?? rest.reduce((a, b) => (b.novelty > a.novelty ? b : a)).section;
    yield next;
    rest = rest.flatMap(({ section, novelty }) => {
      const [apartNm, turn] = [distanceNm(section, next), sineBetween(section, next)];
      const sameKind = section.inside === next.inside;
      if (sameKind && turn < 0.5 && apartNm < next.lengthNm) return [];
      const resize = Math.abs(Math.log(section.lengthNm / next.lengthNm));
      const unlike = (2 * apartNm) / windowNm + turn + resize + Number(!sameKind);
      return [{ section, novelty: Math.min(novelty, unlike) }];
    });
  }
}

/** Up to `count` gauges at right angles to the target's edges, away from corners wherever the target allows. */
export function placeGauges(clip: GaugedTarget, count: number): PlacedGauge[] {
  const { target, window, finestPitchNm } = clip;
  const spans = rasterise(target, window);
  const all = placeProbes(target, spans, window, Math.ceil(finestPitchNm / 2)).flatMap((site) =>
    [true, false].flatMap((inside) => sectionFrom(spans, site, inside)),
  );
  const steady = all.filter(({ persistence }) => persistence > 0);
  const sections = steady.filter((section) => !steady.some((other) => isSteadier(other, section)));
  const gauges: PlacedGauge[] = [];
  for (const { middle, direction, lengthNm } of inOrderOfInterest(
    sections.length > 0 ? sections : all,
    window.sizeNm,
  )) {
    const [from, to] = [-1, 1].map((end) => {
      const reachNm = end * (0.75 * lengthNm + RAY_START_NM) * Math.sign(direction.x || direction.y);
      return {
        x: Math.round(window.x + middle.x + reachNm * direction.x),
        y: Math.round(window.y + middle.y + reachNm * direction.y),
      };
    });
    try {
      gauges.push(locateGauge({ from, to }, gauges.length, clip));
    } catch (error) {
      // Rounding the ends can move a gauge off the tip of a shape; the next section takes its place.
      if (!isInputError(error)) throw error;
    }
    if (gauges.length === count) break;
  }
  if (gauges.length > 0) return gauges;
  throw new InputError('The target has no width or space inside the window to put a gauge on.');
}
