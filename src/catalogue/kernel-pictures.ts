import { centredIndices, directTransform } from '../compute/direct-transform';
import type { KernelSet } from '../core/kernel-set';
import type { Field } from '../geometry/window';
import { buildModel } from '../optics/model';
import type { Process } from '../optics/process';

export interface KernelPictures {
  /** The side of each picture. */
  readonly spanNm: number;
  /** The leading kernels at nominal focus, on the wafer, each scaled to a peak of 1. */
  readonly pictures: readonly Field[];
  readonly eigenvalues: Readonly<Record<'nominal' | 'defocused', number[]>>;
}

const REACH_PIXELS = 32;
/** Enough of the finest pitch to hold a kernel's first few rings. */
const SPAN_PITCHES = 8;

/** A kernel's overall phase means nothing, so it is turned to where the real part holds the most. */
function realPart(field: Float64Array): Float32Array {
  let [re, im] = [0, 0];
  for (let i = 0; i < field.length; i += 2) {
    re += field[i] ** 2 - field[i + 1] ** 2;
    im += 2 * field[i] * field[i + 1];
  }
  const phase = Math.atan2(im, re) / 2;
  const turned = new Float32Array(field.length / 2).map(
    (_, i) => field[2 * i] * Math.cos(phase) + field[2 * i + 1] * Math.sin(phase),
  );
  const peak = turned.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  return turned.map((value) => value / (peak || 1));
}

function pictureOf({ orders, values }: KernelSet, rank: number, spanWindows: number): Field {
  const positions = centredIndices(REACH_PIXELS).map((pixel) => (pixel * spanWindows) / (2 * REACH_PIXELS));
  const kernel = values.subarray(2 * rank * orders ** 2, 2 * (rank + 1) * orders ** 2);
  const data = realPart(directTransform(kernel, centredIndices(orders >> 1), positions));
  return { size: positions.length, data };
}

export function kernelPictures(process: Process, count: number): KernelPictures {
  const { nominal, defocused, finestPitchNm } = buildModel(process);
  const spanNm = Math.min(process.windowNm, Number((SPAN_PITCHES * finestPitchNm).toPrecision(2)));
  return {
    spanNm,
    pictures: Array.from(nominal.socs.weights.subarray(0, count), (_, rank) =>
      pictureOf(nominal.socs, rank, spanNm / process.windowNm),
    ),
    eigenvalues: { nominal: [...nominal.socs.weights], defocused: [...defocused.socs.weights] },
  };
}
