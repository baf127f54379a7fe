import { lazy, type ComponentType } from 'react';
import { OptimisePanel } from './OptimisePanel';
import { ShapesPanel } from './ShapesPanel';
import { ViolationCount, ViolationsPanel } from './ViolationsPanel';
import './panels.css';

export interface PanelTab {
  readonly id: string;
  readonly label: string;
  /** Mounted only while its tab is open. It may be lazy. */
  readonly Panel: ComponentType;
  /** Beside the label. */
  readonly Badge?: ComponentType;
}

export const SIDE_PANELS: readonly PanelTab[] = [
  { id: 'optimise', label: 'Optimise', Panel: OptimisePanel },
  { id: 'process', label: 'Process', Panel: lazy(() => import('./ProcessPanel')) },
  { id: 'shapes', label: 'Shapes', Panel: ShapesPanel },
];

export const BOTTOM_PANELS: readonly PanelTab[] = [
  { id: 'violations', label: 'Rule violations', Panel: ViolationsPanel, Badge: ViolationCount },
  { id: 'cutline', label: 'Cutline', Panel: lazy(() => import('../cutline/CutlinePanel')) },
  { id: 'runs', label: 'Runs', Panel: lazy(() => import('../runs/RunsPanel')) },
  { id: 'batch', label: 'Batch', Panel: lazy(() => import('../batch/BatchPanel')) },
];
