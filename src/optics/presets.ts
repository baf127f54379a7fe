import type { KernelSet } from '../core/kernel-set';
import type { MaskRules, PhysicalOptics, Process } from './process';

type Lens = Pick<PhysicalOptics, 'wavelengthNm' | 'na' | 'immersionIndex' | 'cornerDefocusNm' | 'source'>;

function physical(lens: Lens): PhysicalOptics {
  return {
    kind: 'physical',
    defocusNm: 0,
    imaging: 'scalar',
    polarisation: 'unpolarised',
    reduction: 4,
    aberrations: [],
    kernelEnergy: 0.98,
    maxKernels: 128,
    ...lens,
  };
}

function rules(widthNm: number, areaNm2: number): MaskRules {
  return { minWidthNm: widthNm, minSpaceNm: widthNm, minAreaNm2: areaNm2, minHoleAreaNm2: areaNm2 };
}

const annular = (sigmaInner: number, sigmaOuter: number): Lens['source'] => ({
  shape: 'annular',
  sigmaInner,
  sigmaOuter,
});

const PLAIN = {
  doseSpread: 0.02,
  resistBlurNm: 0,
  flare: 0,
  maskType: 'binary',
  transmission: 0.06,
  tone: 'clear',
} as const;

export const PRESETS = {
  'arf-immersion': {
    name: 'ArF immersion',
    optics: physical({
      wavelengthNm: 193,
      na: 1.35,
      immersionIndex: 1.44,
      cornerDefocusNm: 40,
      source: annular(0.6, 0.9),
    }),
    windowNm: 2048,
    threshold: 0.25,
    ...PLAIN,
    epeToleranceNm: 8,
    epeSpacingNm: 30,
    rules: rules(16, 600),
  },
  'arf-dry': {
    name: 'ArF dry',
    optics: physical({
      wavelengthNm: 193,
      na: 0.93,
      immersionIndex: 1,
      cornerDefocusNm: 60,
      source: annular(0.55, 0.85),
    }),
    windowNm: 2048,
    threshold: 0.25,
    ...PLAIN,
    epeToleranceNm: 12,
    epeSpacingNm: 40,
    rules: rules(20, 1000),
  },
  krf: {
    name: 'KrF',
    optics: physical({
      wavelengthNm: 248,
      na: 0.8,
      immersionIndex: 1,
      cornerDefocusNm: 120,
      source: annular(0.5, 0.8),
    }),
    windowNm: 3072,
    threshold: 0.28,
    ...PLAIN,
    epeToleranceNm: 20,
    epeSpacingNm: 70,
    rules: rules(36, 3000),
  },
  'i-line': {
    name: 'i-line',
    optics: physical({
      wavelengthNm: 365,
      na: 0.6,
      immersionIndex: 1,
      cornerDefocusNm: 350,
      source: { shape: 'conventional', sigma: 0.65 },
    }),
    windowNm: 8192,
    threshold: 0.3,
    ...PLAIN,
    epeToleranceNm: 50,
    epeSpacingNm: 180,
    rules: rules(90, 20_000),
  },
  euv: {
    name: 'EUV (thin mask)',
    optics: physical({
      wavelengthNm: 13.5,
      na: 0.33,
      immersionIndex: 1,
      cornerDefocusNm: 40,
      source: annular(0.4, 0.85),
    }),
    windowNm: 512,
    threshold: 0.28,
    ...PLAIN,
    epeToleranceNm: 3,
    epeSpacingNm: 10,
    rules: rules(6, 80),
  },
} as const satisfies Record<string, Process>;

export type PresetId = keyof typeof PRESETS;
export const DEFAULT_PRESET: PresetId = 'arf-immersion';

/** The ICCAD 2013 contest's window, resist, corners and probes around kernels in its format. */
export function contestProcess({ nominal, defocused }: Record<'nominal' | 'defocused', KernelSet>): Process {
  const windowNm = 2048;
  return {
    name: 'Contest model',
    optics: { kind: 'imported', windowNm, nominal, defocused },
    windowNm,
    threshold: 0.225,
    ...PLAIN,
    epeToleranceNm: 15,
    epeSpacingNm: 40,
    rules: rules(20, 1000),
  };
}
