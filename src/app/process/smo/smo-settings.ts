import { create } from 'zustand';
import type { Effort } from '../../../solvers/types';
import { EngineWorker } from '../../engine/engine-worker';
import type { SmoMethods } from '../../engine/services/smo';
import { reportError } from '../../shell/notify';

/** Which of the two methods of a run: the one for the source, or the one that finishes the masks. */
export type MethodRole = 'source' | 'mask';

interface SmoSettings {
  /** Absent until the worker has started. */
  readonly methods?: SmoMethods;
  /** The first in the catalogue unless another is chosen. */
  readonly chosen: Readonly<Partial<Record<MethodRole, string>>>;
  /** By role and method, the values that the user has set. */
  readonly values: Readonly<Record<MethodRole, Readonly<Record<string, Readonly<Record<string, unknown>>>>>>;
  readonly effort: Effort;
}

export const smoWorker = new EngineWorker('smo');

export const useSmoSettings = create<SmoSettings>(() => ({
  chosen: {},
  values: { source: {}, mask: {} },
  effort: 'standard',
}));

export function loadSmoMethods(): void {
  if (useSmoSettings.getState().methods) return;
  smoWorker.call((smo) => smo.methods()).then((methods) => useSmoSettings.setState({ methods }), reportError);
}

export function chosenMethod<Role extends MethodRole>(
  { methods, chosen }: SmoSettings,
  role: Role,
): SmoMethods[Role][number] | undefined {
  return methods?.[role].find(({ id }) => id === chosen[role]) ?? methods?.[role][0];
}

export function chosenValues(settings: SmoSettings, role: MethodRole): Readonly<Record<string, unknown>> {
  return settings.values[role][chosenMethod(settings, role)?.id ?? ''] ?? {};
}

export function setMethodValue(role: MethodRole, method: string, key: string, value: unknown): void {
  useSmoSettings.setState(({ values }) => ({
    values: { ...values, [role]: { ...values[role], [method]: { ...values[role][method], [key]: value } } },
  }));
}
