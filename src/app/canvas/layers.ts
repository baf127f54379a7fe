/** In the legend's order. */
export const LAYER_LABELS = {
  target: 'Target',
  mask: 'Mask',
  print: 'Print contour',
  band: 'PV band',
  epe: 'EPE probes',
  violations: 'Rule violations',
  shots: 'Shots',
  regions: 'Regions',
  aerial: 'Aerial image',
};

export type LayerId = keyof typeof LAYER_LABELS;
export type LayerVisibility = Readonly<Record<LayerId, boolean>>;

export const LAYER_IDS = Object.keys(LAYER_LABELS) as LayerId[];

export const DEFAULT_LAYERS: LayerVisibility = {
  target: true,
  mask: true,
  print: true,
  band: true,
  epe: true,
  violations: true,
  shots: false,
  regions: true,
  aerial: true,
};
