import { lazy, type ComponentType } from 'react';

export interface ProcessView {
  readonly id: string;
  readonly label: string;
  /** Fills the main area, and is mounted only while its tab is open. */
  readonly View: ComponentType;
}

export const PROCESS_VIEWS: readonly ProcessView[] = [
  { id: 'optics', label: 'Optics', View: lazy(() => import('./optics/OpticsView')) },
  { id: 'window', label: 'Window', View: lazy(() => import('./window/WindowView')) },
  { id: 'smo', label: 'SMO', View: lazy(() => import('./smo/SmoView')) },
];
