import { optimize } from '../../src/catalogue/optimize';
import type { Project, ProjectRun } from '../../src/catalogue/project/types';
import type { OptimizeFrame } from '../../src/catalogue/types';
import { rectangle } from '../../src/geometry/polygon';
import { PRESETS } from '../../src/optics/presets';

/** Two bars in a small window, with one of each kind of region and no runs. */
export function smallProject(name = 'Two bars'): Project {
  return {
    clip: {
      name,
      target: [rectangle(0, 0, 160, 60), rectangle(0, 120, 100, 60)],
      process: { ...PRESETS['arf-immersion'], windowNm: 384, threshold: 0.22 },
      windowOrigin: { x: -110, y: -100 },
      keepOut: [rectangle(200, 0, 60, 180)],
      keepIn: [],
      priorityRegions: [{ region: rectangle(0, 0, 40, 60), weight: 2.5 }],
    },
    solver: { settings: {}, effort: 'draft', startFrom: 'target', keepOptimising: false, backend: 'auto' },
    runs: [],
  };
}

/** The project after a real optimisation, as the app would hold it. */
export async function withRun({ clip, solver, runs }: Project): Promise<Project> {
  const { target, process, windowOrigin, keepOut, keepIn, priorityRegions } = clip;
  const request = { target, process, windowOrigin, keepOut, keepIn, priorityRegions, effort: solver.effort };
  const job = optimize({ ...request, backend: 'wasm', wantsPictures: () => true });
  const frames: OptimizeFrame[] = [];
  let step = await job.next();
  for (; !step.done; step = await job.next()) {
    if (step.value.pictures) frames.push({ ...step.value, history: [] });
  }
  const run: ProjectRun = {
    id: `run ${runs.length + 1}`,
    name: 'A try',
    clipName: clip.name,
    finishedAt: 1e12,
    automatic: false,
    request,
    result: step.value,
    frames: frames.slice(-2),
  };
  const masked = { ...clip, mask: run.result.mask, maskOrigin: 'optimised', runId: run.id } as const;
  return { clip: masked, solver, runs: [...runs, run] };
}
