// What backends.spec.ts runs in a browser's worker. Each probe returns plain data for the spec to judge.
import { MAX_REGISTERS } from '../../src/compute/backend';
import { lift, select } from '../../src/compute/expression';
import { intensityGridSize } from '../../src/compute/fft-size';
import { openBackend } from '../../src/compute/open';
import { definePass } from '../../src/compute/pass';
import { CONFORMANCE } from '../../tests/compute/conformance';
import { maxDifference, randomKernels, randomValues } from '../../tests/support/reference';
import { solve } from './solves';
import { adapter, callsDuring, destroyDevice, devices } from './spy';

async function using(id, work) {
  const backend = await openBackend(id);
  if (backend.id !== id) throw new Error(`Asked for ${id} and got ${backend.id}.`);
  const arena = backend.arena();
  try {
    return await work(backend, arena);
  } finally {
    arena.dispose();
  }
}

const outcomeOf = (promise) =>
  promise.then(
    () => 'no error',
    (error) => `${error.name}: ${error.message}`,
  );

const planOf = (orders, maskSize, imageSize, kernelCounts = [3, 2]) => ({
  kernelSets: kernelCounts.map((count, seed) => randomKernels(orders, count, seed + 1)),
  maskSize,
  imageSize,
  fieldSize: intensityGridSize(orders),
  intensityOrders: 2 * orders - 1,
});

/** Repeating a block keeps large grids quick to fill, and its prime length keeps their rows distinct. */
function noise(arena, size, seed) {
  const block = randomValues(65_537, seed, -1, 1);
  const values = new Float32Array(size * size);
  for (let at = 0; at < values.length; at += block.length)
    values.set(block.subarray(0, values.length - at), at);
  return arena.grid(size, values);
}

/** The images of a mask with no bright mean to hide errors behind, and the gradient of half their squares. */
const imagesAndGradient = (id, plan) =>
  using(id, (backend, arena) => {
    const imager = arena.imager(plan);
    const mask = noise(arena, plan.maskSize, 3);
    const images = plan.kernelSets.map(() => arena.grid(plan.imageSize));
    imager.forward(mask, images);
    imager.adjoint(images, mask);
    return Promise.all([...images, mask].map((grid) => backend.read(grid)));
  });

const descend = definePass(
  { name: 'descend', grids: ['mask', 'gradient'], scalars: ['step'], registers: ['norm'] },
  ({ mask, gradient, step }) => ({
    write: { mask: mask.minus(gradient.times(step)) },
    sum: { norm: gradient.squared() },
  }),
);

/** Each step has its own scalar and register, so a mix-up between dispatches or batches changes the answer. */
const descent = (id, iterations) =>
  using(id, async (backend, arena) => {
    const imager = arena.imager(planOf(7, 16, 16, [2]));
    const [mask, image, gradient] = [noise(arena, 16, 4), arena.grid(16), arena.grid(16)];
    const norms = Array.from({ length: iterations }, () => arena.register());
    let values;
    const calls = await callsDuring(async () => {
      norms.forEach((norm, index) => {
        imager.forward(mask, [image]);
        imager.adjoint([image], gradient);
        backend.run(descend, { mask, gradient, norm, step: 0.001 * (1 + (index % 7)) });
      });
      values = await backend.readRegisters(norms);
    });
    return { calls, values };
  });

const copy = definePass({ name: 'copy', grids: ['from', 'to'] }, ({ from }) => ({ write: { to: from } }));

const FAULTS = {
  'a destroyed device': () => destroyDevice(),
  'a device destroyed under a pending read': () => queueMicrotask(() => devices.at(-1).destroy()),
  'an invalid dispatch': (backend, grid) => backend.run(copy, { from: grid, to: grid }),
};

const probes = {
  solve,

  async opened(choice) {
    const [first, second] = await Promise.all([openBackend(choice), openBackend(choice)]);
    return { id: first.id, label: first.label, shared: first === second };
  },

  conformanceError: ([id, index]) => using(id, (backend) => CONFORMANCE[index].error(backend)),

  /** The largest difference between the back ends, as a share of the largest value. */
  async imagingDifference([orders, maskSize, imageSize]) {
    const plan = planOf(orders, maskSize, imageSize);
    const [found, expected] = [
      await imagesAndGradient('webgpu', plan),
      await imagesAndGradient('wasm', plan),
    ];
    const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return Math.max(...expected.map((values, i) => maxDifference(found[i], values) / peak(values)));
  },

  async descent(iterations) {
    await descent('webgpu', 1);
    const [found, expected] = [await descent('webgpu', iterations), await descent('wasm', iterations)];
    return {
      calls: found.calls,
      fall: found.values.at(-1) / found.values[0],
      difference: Math.max(...found.values.map((value, i) => Math.abs(value / expected.values[i] - 1))),
      repeats: maxDifference(found.values, (await descent('webgpu', iterations)).values) === 0,
    };
  },

  /** Expressions that WGSL would refuse if it saw them as constants, on a branch that is never chosen. */
  extremeConstants: () =>
    using('webgpu', async (backend, arena) => {
      const extremes = [lift(1).over(0), lift(3e38).times(3e38), lift(1e300), lift(-1).sqrt(), lift(1e-44)];
      const pass = definePass({ name: 'extremes', grids: ['loop'] }, ({ loop }) => ({
        write: { loop: extremes.reduce((rest, extreme) => select(loop, extreme, rest), lift(-2.5)) },
      }));
      const loop = arena.grid(8);
      backend.run(pass, { loop });
      return [...new Set(await backend.read(loop))];
    }),

  async afterFault(fault) {
    const failure = await using('webgpu', async (backend, arena) => {
      const grid = arena.grid(8);
      const injected = FAULTS[fault](backend, grid);
      if (injected) await injected;
      return [
        await outcomeOf(backend.read(grid)),
        await outcomeOf(backend.readRegisters([arena.register()])),
      ];
    });
    return { failure, errorOnReopening: await probes.conformanceError(['webgpu', 0]) };
  },

  /** What a device with the default limits says to jobs beyond them, and whether it then still works. */
  async beyondDefaultLimits() {
    await using('webgpu', destroyDevice);
    adapter.defaultLimits = true;
    const jobs = [
      (arena) => arena.imager(planOf(5, 4096, 16)),
      (arena) => arena.imager({ ...planOf(5, 16, 16, [20]), fieldSize: 1024 }),
      (arena) => Array.from({ length: MAX_REGISTERS + 1 }, () => arena.register()),
    ];
    const refusals = [];
    for (const job of jobs) refusals.push(await outcomeOf(using('webgpu', (_, arena) => job(arena))));
    const errorAfterwards = await probes.imagingDifference([5, 2048, 16]);
    adapter.defaultLimits = false;
    await destroyDevice();
    return { refusals, errorAfterwards };
  },
};

globalThis.probes = probes;
postMessage('ready');
