import { coveredRightVertices, type BipartiteGraph } from './matching';
import type { Box } from './polygon';
import type { Row, Spans } from './spans';

/** Straight cuts through the inside that join two reflex corners. Chord `i` lies on grid line `at[i]`. */
interface Chords {
  count: number;
  readonly at: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

const NO_CORNER = -1;

/**
 * Partitions the set pixels into the fewest possible rectangles.
 *
 * Every reflex corner needs a cut, and a chord serves two corners with one. So the best partition uses as many
 * chords as can be had without two of them meeting: a largest independent set in the bipartite graph of horizontal
 * against vertical chords. Only its vertical chords need drawing, because cutting horizontally from every corner
 * that is left draws the others.
 */
export function minimumRectangles(spans: Spans): Box[] {
  const width = spans.reduce((widest, row) => Math.max(widest, row.at(-1) ?? 0), 0);
  const { horizontal, vertical } = findChords(spans, width);
  const rising = sortByBottom(vertical, spans.length);
  const dropped = coveredRightVertices(crossingGraph(horizontal, vertical, rising, width));
  const cuts = rising.filter((chord) => !dropped[chord]);
  return stackRuns(spans, vertical, cuts, width);
}

/**
 * Both lists are in the order of their tops, so a greedy matching spends first the vertical chord that is about
 * to end. That leaves few augmenting paths to find.
 */
function findChords(spans: Spans, width: number): { horizontal: Chords; vertical: Chords } {
  // A chord takes two reflex corners, and the end of a run makes at most two.
  const capacity = spans.reduce((sum, row) => sum + row.length, 0);
  const [horizontal, vertical] = [emptyChords(capacity), emptyChords(capacity)];
  // For each column, the height of the reflex corner that can be seen by looking straight down.
  const cornerBelow = new Int32Array(width + 1).fill(NO_CORNER);
  const endChord = (x: number, y: number): void => {
    if (cornerBelow[x] !== NO_CORNER) addChord(vertical, x, cornerBelow[x], y);
  };
  for (let y = 1; y < spans.length; y++) {
    const below = spans[y - 1];
    const above = spans[y];
    for (let i = 0, j = 0; i < below.length && j < above.length;) {
      const left = Math.max(below[i], above[j]);
      const right = Math.min(below[i + 1], above[j + 1]);
      if (left < right) {
        if (above[j] > below[i]) endChord(left, y);
        if (above[j + 1] < below[i + 1]) endChord(right, y);
        if (above[j] < below[i]) cornerBelow[left] = y;
        if (above[j + 1] > below[i + 1]) cornerBelow[right] = y;
        if (above[j] !== below[i] && above[j + 1] !== below[i + 1]) addChord(horizontal, y, left, right);
      }
      if (below[i + 1] < above[j + 1]) i += 2;
      else j += 2;
    }
    blockUnderCeilings(below, above, cornerBelow);
  }
  return { horizontal, vertical };
}

function emptyChords(capacity: number): Chords {
  const column = (): Int32Array => new Int32Array(capacity);
  return { count: 0, at: column(), from: column(), to: column() };
}

function addChord(chords: Chords, at: number, from: number, to: number): void {
  chords.at[chords.count] = at;
  chords.from[chords.count] = from;
  chords.to[chords.count++] = to;
}

/** Hides the corners under each top edge between two rows, the edge's ends included. */
function blockUnderCeilings(below: Row, above: Row, cornerBelow: Int32Array): void {
  for (let i = 0, j = 0; i < below.length; i += 2) {
    for (let x = below[i] + 1; x < below[i + 1]; x++) {
      while (j < above.length && above[j + 1] <= x) j += 2;
      if (j < above.length && above[j] < x) x = above[j + 1] - 1;
      else cornerBelow[x] = NO_CORNER;
    }
  }
}

function sortByBottom({ count, from }: Chords, height: number): Int32Array {
  const slots = new Int32Array(height + 1);
  for (let chord = 0; chord < count; chord++) slots[from[chord] + 1]++;
  for (let y = 0; y < height; y++) slots[y + 1] += slots[y];
  const order = new Int32Array(count);
  for (let chord = 0; chord < count; chord++) order[slots[from[chord]]++] = chord;
  return order;
}

/** Joins each horizontal chord to the vertical ones that it crosses or shares a corner with. */
function crossingGraph(
  horizontal: Chords,
  vertical: Chords,
  rising: Int32Array,
  width: number,
): BipartiteGraph {
  const { count } = horizontal;
  const starts = new Int32Array(count + 1);
  const chordInColumn = new Int32Array(width + 1);
  const topInColumn = new Int32Array(width + 1);
  let capacity = 0;
  for (let h = 0; h < count; h++) capacity += horizontal.to[h] - horizontal.from[h] + 1;
  const neighbours = new Int32Array(capacity);
  for (let h = 0, next = 0, size = 0; h < count; h++) {
    const y = horizontal.at[h];
    for (; next < rising.length && vertical.from[rising[next]] <= y; next++) {
      const chord = rising[next];
      chordInColumn[vertical.at[chord]] = chord;
      topInColumn[vertical.at[chord]] = vertical.to[chord];
    }
    for (let x = horizontal.from[h], right = horizontal.to[h]; x <= right; x++) {
      // Written every time and kept only on a crossing, since a branch here is unpredictable.
      neighbours[size] = chordInColumn[x];
      size += (y - 1 - topInColumn[x]) >>> 31;
    }
    starts[h + 1] = size;
  }
  return { starts, neighbours, rightCount: rising.length };
}

/** Splits each row's runs at the cuts, and stacks pieces that repeat from row to row into one rectangle. */
function stackRuns(spans: Spans, vertical: Chords, cuts: Int32Array, width: number): Box[] {
  const boxes: Box[] = [];
  // The latest rectangle whose left side is in each column.
  const [bottoms, rights, tops] = [0, 1, 2].map(() => new Int32Array(width));
  const finish = (left: number): void => {
    if (tops[left] > 0) boxes.push({ left, bottom: bottoms[left], right: rights[left], top: tops[left] });
  };
  // One bit per column, so that a wide run is searched for cuts 32 columns at a time.
  const isCut = new Int32Array((width >> 5) + 1);
  const ending = cuts.toSorted();
  const toggle = (chord: number): void => {
    isCut[vertical.at[chord] >> 5] ^= 1 << vertical.at[chord];
  };
  for (let y = 0, started = 0, ended = 0; y < spans.length; y++) {
    while (started < cuts.length && vertical.from[cuts[started]] === y) toggle(cuts[started++]);
    while (ended < cuts.length && vertical.to[ending[ended]] === y) toggle(ending[ended++]);
    const row = spans[y];
    for (let i = 0; i < row.length; i += 2) {
      for (let left = row[i], end = row[i + 1]; left < end;) {
        const right = nextSetBit(isCut, left + 1, end);
        if (tops[left] !== y || rights[left] !== right) {
          finish(left);
          bottoms[left] = y;
          rights[left] = right;
        }
        tops[left] = y + 1;
        left = right;
      }
    }
  }
  for (let left = 0; left < width; left++) finish(left);
  return boxes;
}

/** The first set bit in [from, end), or else `end`. */
function nextSetBit(bits: Int32Array, from: number, end: number): number {
  for (let at = from; at < end; at = (at | 31) + 1) {
    const word = bits[at >> 5] >> at;
    if (word !== 0) return Math.min(end, at + 31 - Math.clz32(word & -word));
  }
  return end;
}
