import { optimize } from '../../src/catalogue/optimize';
import { rectangle } from '../../src/geometry/polygon';
import { PRESETS } from '../../src/optics/presets';
import { callsDuring, destroyDevice } from './spy';

/** A window small enough for a GPU in software, and a target with no symmetry for rounding to break. */
const CLIP = {
  process: { ...PRESETS['arf-dry'], windowNm: 512 },
  target: [rectangle(0, 0, 90, 300), rectangle(90, 0, 60, 90), rectangle(240, 110, 85, 170)],
};

export async function solve({ loseDevice = false, ...request }) {
  const frameBackends = new Set();
  let result;
  const calls = await callsDuring(async () => {
    const job = optimize({ ...CLIP, ...request });
    let step;
    while (!(step = await job.next()).done) {
      frameBackends.add(step.value.backend);
      if (loseDevice) await destroyDevice();
    }
    result = step.value;
  });
  const { backend, metrics, history, warnings } = result;
  return { backend, metrics, warnings, iterations: history.length, frameBackends: [...frameBackends], calls };
}
