import type { KernelSet } from '../../core/kernel-set';
import type { Imager, ImagerPlan } from '../backend';
import { orderFactors } from '../order-factors';
import type { ArenaBuffers } from './buffers';
import { COMPLEX_BYTES } from './fft';
import {
  GATHER_COLUMNS,
  GATHER_ROWS,
  SPREAD_COLUMNS,
  SPREAD_ROWS,
  SUM_PRODUCTS,
  SUM_SQUARES,
} from './fields';
import type { Gpu } from './gpu';
import { LineTransformer } from './line-transform';
import { createRealTransform } from './real-transform';
import { sweepWorkgroups } from './shader';

/** Each kernel times the root of its weight, so that the intensity is a plain sum of squares. */
function weightedKernels({ orders, weights, values }: KernelSet): Float32Array {
  const floats = 2 * orders ** 2;
  const scales = weights.map(Math.sqrt);
  return values
    .subarray(0, weights.length * floats)
    .map((value, i) => value * scales[Math.floor(i / floats)]);
}

export function createImager(gpu: Gpu, buffers: ArenaBuffers, plan: ImagerPlan): Imager {
  const { kernelSets, maskSize, imageSize, fieldSize, intensityOrders } = plan;
  const { orders } = kernelSets[0];
  const factors = orderFactors(plan);
  const [maskLines, fieldLines, imageLines] = [maskSize, fieldSize, imageSize].map(
    (size) => new LineTransformer(gpu, buffers, size),
  );
  const maskTransform = createRealTransform(maskLines, buffers, factors.mask);
  const fieldTransform = createRealTransform(fieldLines, buffers, factors.field);
  const imageTransform = createRealTransform(imageLines, buffers, factors.image);

  const [orderCount, pixelCount] = [orders ** 2, fieldSize ** 2];
  const sets = kernelSets.map((set) => ({
    layers: set.weights.length,
    fields: buffers.zeros(set.weights.length * pixelCount * COMPLEX_BYTES),
    kernels: buffers.copyOf(weightedKernels(set)),
  }));
  const mostLayers = Math.max(...sets.map(({ layers }) => layers));
  const halfway = buffers.zeros(mostLayers * fieldSize * orders * COMPLEX_BYTES);
  const products = buffers.zeros(mostLayers * orderCount * COMPLEX_BYTES);
  // On the way back, these three hold the gradients of what they held on the way out.
  const spectrum = buffers.zeros(orderCount * COMPLEX_BYTES);
  const intensitySpectrum = buffers.zeros(intensityOrders ** 2 * COMPLEX_BYTES);
  const intensity = buffers.grid(fieldSize);

  const columns = { lines: orders, reach: orders >> 1 };
  const rows = { lines: fieldSize, reach: orders >> 1 };
  const spreadColumns = fieldLines.prepare(SPREAD_COLUMNS, columns);
  const spreadRows = fieldLines.prepare(SPREAD_ROWS, rows);
  const gatherRows = fieldLines.prepare(GATHER_ROWS, rows);
  const gatherColumns = fieldLines.prepare(GATHER_COLUMNS, columns);
  const sumSquares = gpu.programs.get(SUM_SQUARES);
  const sumProducts = gpu.programs.get(SUM_PRODUCTS);

  return {
    forward(mask, images) {
      maskTransform.analyse(mask, spectrum);
      sets.forEach(({ layers, kernels, fields }, index) => {
        spreadColumns({ spectrum, kernels, halfway }, layers);
        spreadRows({ halfway, fields }, layers);
        gpu.commands.dispatch(
          sumSquares,
          { fields, intensity: intensity.buffer },
          { items: pixelCount, layers },
          sweepWorkgroups(pixelCount),
        );
        fieldTransform.analyse(intensity, intensitySpectrum);
        imageTransform.synthesise(intensitySpectrum, images[index]);
      });
    },
    adjoint(imageGradients, maskGradient) {
      sets.forEach(({ layers, kernels, fields }, index) => {
        imageTransform.analyse(imageGradients[index], intensitySpectrum);
        fieldTransform.synthesise(intensitySpectrum, intensity);
        gatherRows({ gradient: intensity.buffer, fields, halfway }, layers);
        gatherColumns({ halfway, kernels, products }, layers);
        gpu.commands.dispatch(
          sumProducts,
          { products, spectrum },
          { items: orderCount, layers, accumulate: index },
          sweepWorkgroups(orderCount),
        );
      });
      maskTransform.synthesise(spectrum, maskGradient);
    },
  };
}
