import { appendRun, type Spans } from '../geometry/spans';
import type { Field } from '../geometry/window';

export const TAPS = 8;
const MARGIN = TAPS / 2;
const POINT_WEIGHTS = new Float64Array(2 * TAPS);

/** Cells [first, end) of a band. */
interface Stretch {
  readonly first: number;
  end: number;
  readonly crossed: boolean;
}

/** Lagrange weights for a point `fraction` past the fourth of eight samples. */
export function lagrangeWeights(fraction: number, weights: Float64Array, offset: number): void {
  for (let tap = 0; tap < TAPS; tap++) {
    let weight = 1;
    for (let other = 0; other < TAPS; other++)
      if (other !== tap) weight *= (fraction + MARGIN - 1 - other) / (tap - other);
    weights[offset + tap] = weight;
  }
}

function alongX(columns: Float64Array, cell: number, weights: Float64Array, offset: number): number {
  let value = 0;
  for (let tap = 0; tap < TAPS; tap++) value += weights[offset + tap] * columns[cell + tap];
  return value;
}

/** An aerial image that can be read anywhere in its window, and developed on the 1 nm grid without a dense pass. */
export class AerialImage {
  /** The samples with a periodic margin. Cell c lies between samples c − 1 and c, and its taps start at index c. */
  private readonly padded: Float32Array;
  private readonly stride: number;
  /** For each 1 nm pixel along an axis, its tap weights; and for each cell, its first pixel. */
  private readonly pixelWeights: Float64Array;
  private readonly firstPixels: Int32Array;

  constructor(
    readonly samples: Field,
    readonly windowNm: number,
  ) {
    const { size, data } = this.samples;
    this.stride = size + 2 * MARGIN;
    this.padded = new Float32Array(this.stride ** 2);
    for (let y = 0; y < this.stride; y++) {
      const start = ((y - MARGIN + size) % size) * size;
      this.padded.set(data.subarray(start + size - MARGIN, start + size), y * this.stride);
      this.padded.set(data.subarray(start, start + size), y * this.stride + MARGIN);
      this.padded.set(data.subarray(start, start + MARGIN), y * this.stride + MARGIN + size);
    }
    this.pixelWeights = new Float64Array(TAPS * windowNm);
    this.firstPixels = new Int32Array(size + 2).fill(windowNm);
    for (let pixel = 0, filled = 0; pixel < windowNm; pixel++) {
      const cell = this.locate(pixel + 0.5, this.pixelWeights, TAPS * pixel);
      while (filled <= cell) this.firstPixels[filled++] = pixel;
    }
  }

  /** The intensity at a point, in nm from the window's lower left corner. */
  at(x: number, y: number): number {
    const weights = POINT_WEIGHTS;
    const wrap = (v: number): number => ((v % this.windowNm) + this.windowNm) % this.windowNm;
    const corner = this.locate(wrap(y), weights, TAPS) * this.stride + this.locate(wrap(x), weights, 0);
    let value = 0;
    for (let tap = 0; tap < TAPS; tap++) value += weights[tap] * this.alongY(corner + tap, weights, TAPS);
    return value;
  }

  /** The image at the pixel centres of a grid of any size. */
  sampledOn(size: number): Field {
    const weights = new Float64Array(TAPS * size);
    const cells = Array.from({ length: size }, (_, i) =>
      this.locate(((i + 0.5) * this.windowNm) / size, weights, TAPS * i),
    );
    const columns = new Float64Array(this.stride);
    const data = new Float32Array(size * size);
    for (let y = 0; y < size; y++) {
      for (let x = 0; x < this.stride; x++)
        columns[x] = this.alongY(cells[y] * this.stride + x, weights, TAPS * y);
      for (let x = 0; x < size; x++) data[y * size + x] = alongX(columns, cells[x], weights, TAPS * x);
    }
    return { size, data };
  }

  /** The pixels where the intensity reaches `threshold`. Only cells that the contour may cross are looked into. */
  develop(threshold: number): Spans {
    const { firstPixels, pixelWeights, stride } = this;
    const rows: number[][] = [];
    const columns = new Float64Array(stride);
    for (let band = 0; band <= this.samples.size; band++) {
      const stretches = this.classify(band, threshold);
      for (let y = firstPixels[band]; y < firstPixels[band + 1]; y++) {
        const row: number[] = [];
        for (const { first, end, crossed } of stretches) {
          if (!crossed) appendRun(row, firstPixels[first], firstPixels[end]);
          else {
            for (let x = first; x < end + TAPS - 1; x++)
              columns[x] = this.alongY(band * stride + x, pixelWeights, TAPS * y);
            this.appendPrinted(row, columns, first, end, threshold);
          }
        }
        rows.push(row);
      }
    }
    return rows;
  }

  private appendPrinted(
    row: number[],
    columns: Float64Array,
    first: number,
    end: number,
    threshold: number,
  ): void {
    const { firstPixels, pixelWeights } = this;
    for (let cell = first; cell < end; cell++) {
      for (let x = firstPixels[cell]; x < firstPixels[cell + 1]; x++) {
        if (alongX(columns, cell, pixelWeights, TAPS * x) >= threshold) appendRun(row, x, x + 1);
      }
    }
  }

  /** The stretches of a band of cells that print throughout, or that the contour may cross. */
  private classify(band: number, threshold: number): Stretch[] {
    const { padded: v, stride } = this;
    const stretches: Stretch[] = [];
    for (
      let cell = 0, at = (band + MARGIN - 1) * stride + MARGIN - 1;
      cell <= this.samples.size;
      cell++, at++
    ) {
      const far = at + stride + 1;
      const low = Math.min(v[at], v[at + 1], v[far - 1], v[far]),
        high = Math.max(v[at], v[at + 1], v[far - 1], v[far]);
      // The image bulges past its corners by an eighth of its second differences; this allows for twice that.
      const bulge = 1e-4 + (this.curvature(at) + this.curvature(far)) / 8;
      if (high + bulge < threshold) continue;
      const crossed = low - bulge < threshold;
      const last = stretches[stretches.length - 1];
      if (last?.end === cell && last.crossed === crossed) last.end++;
      else stretches.push({ first: cell, end: cell + 1, crossed });
    }
    return stretches;
  }

  private curvature(at: number): number {
    const { padded: v, stride } = this;
    return (
      Math.abs(v[at - 1] + v[at + 1] - 2 * v[at]) + Math.abs(v[at - stride] + v[at + stride] - 2 * v[at])
    );
  }

  private alongY(start: number, weights: Float64Array, offset: number): number {
    let value = 0;
    for (let tap = 0; tap < TAPS; tap++)
      value += weights[offset + tap] * this.padded[start + tap * this.stride];
    return value;
  }

  /** Returns the cell that holds a position, and writes its tap weights. */
  private locate(positionNm: number, weights: Float64Array, offset: number): number {
    const position = (positionNm * this.samples.size) / this.windowNm + 0.5;
    lagrangeWeights(position % 1, weights, offset);
    return Math.floor(position);
  }
}
