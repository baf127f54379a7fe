import { CONTEST_CLIPS } from '../tests/support/contest';
import { cleanlinessRows, optimizeAndReferee } from './support/refereed';
import { atMost, mean, reported, type Row } from './support/rows';

interface Entry {
  readonly method: string;
  readonly effort: string;
  readonly targets: Partial<Record<'l2' | 'pvb' | 'epe' | 'shots', number>>;
}

const ENTRIES: Entry[] = [
  { method: 'curvilinear', effort: 'standard', targets: { l2: 24_800, pvb: 37_800, epe: 1.8 } },
  { method: 'curvilinear', effort: 'best', targets: { l2: 23_800, pvb: 37_000, epe: 1.5 } },
  { method: 'curvilinear', effort: 'draft', targets: {} },
  { method: 'manhattan', effort: 'standard', targets: { l2: 30_000, pvb: 42_000, shots: 280 } },
  { method: 'level-set', effort: 'standard', targets: { l2: 38_600, pvb: 50_100 } },
];

export default async function (): Promise<Row[]> {
  const [summary, perClip]: Row[][] = [[], []];
  for (const { method, effort, targets } of ENTRIES) {
    const label = `${method}, ${effort}`;
    const results = await optimizeAndReferee(
      CONTEST_CLIPS,
      ['--method', method, '--effort', effort],
      effort === 'best',
    );
    const meanOf = (key: 'l2' | 'pvb' | 'epe' | 'epeAt3Nm' | 'shots' | 'seconds'): number =>
      mean(results.map((result) => result[key] ?? NaN));
    summary.push(
      atMost(`${label}: mean L2 (nm²)`, meanOf('l2'), targets.l2),
      atMost(`${label}: mean PVB (nm²)`, meanOf('pvb'), targets.pvb),
      atMost(`${label}: mean EPE`, meanOf('epe'), targets.epe),
      ...(effort === 'best' ? [reported(`${label}: mean EPE at 3 nm`, meanOf('epeAt3Nm'))] : []),
      reported(`${label}: mean shots`, meanOf('shots')),
      ...(targets.shots
        ? [atMost(`${label}: most shots`, Math.max(...results.map(({ shots }) => shots)), targets.shots)]
        : []),
      reported(`${label}: mean seconds in a fresh process`, meanOf('seconds')),
      ...(method === 'level-set' ? [] : cleanlinessRows(label, results)),
    );
    for (const result of results) {
      const keys = ['l2', 'pvb', 'epe', ...(targets.shots ? (['shots'] as const) : [])] as const;
      perClip.push(...keys.map((key) => reported(`${label}, ${result.clip}: ${key}`, result[key])));
    }
  }
  return [...perClip, ...summary];
}
