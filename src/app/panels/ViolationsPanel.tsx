import { Badge, Button } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { RuleKind, RuleViolation } from '../../metrics/types';
import { cameraOn } from '../canvas/camera';
import { formatNumber } from '../format';
import { useCurrentPrint } from '../state/print';
import { setCamera, showLayer } from '../state/view';

const PAGE = 200;
/** A violation is shown among this many rule lengths of its surroundings. */
const CONTEXT_RULES = 10;

const KINDS: Record<RuleKind, { readonly label: string; readonly unit: string }> = {
  width: { label: 'Width', unit: 'nm' },
  space: { label: 'Space', unit: 'nm' },
  notch: { label: 'Notch', unit: 'nm' },
  corner: { label: 'Corner to corner', unit: 'nm' },
  kissing: { label: 'Kissing corners', unit: 'nm' },
  area: { label: 'Area', unit: 'nm²' },
  hole: { label: 'Hole area', unit: 'nm²' },
};

const worstFirst = (a: RuleViolation, b: RuleViolation): number =>
  a.measured * b.limit - b.measured * a.limit;

function zoomTo({ kind, box, limit }: RuleViolation): void {
  const camera = cameraOn(box, 1.5);
  const ruleNm = KINDS[kind].unit === 'nm' ? limit : Math.sqrt(limit);
  setCamera({ ...camera, spanNm: Math.max(camera.spanNm, CONTEXT_RULES * ruleNm) });
  showLayer('violations');
}

export function ViolationCount(): ReactNode {
  const count = useCurrentPrint()?.evaluation?.violations.length;
  return count ? (
    <Badge size="xs" color="orange.4" c="black">
      {formatNumber(count)}
    </Badge>
  ) : null;
}

export function ViolationsPanel(): ReactNode {
  const print = useCurrentPrint();
  const [chosen, setChosen] = useState<RuleViolation>();
  const [listed, setListed] = useState(PAGE);
  const violations = print?.evaluation?.violations;
  if (!violations?.length) {
    const text = violations
      ? 'The mask obeys every mask rule.'
      : (print?.error ?? 'Checking the mask rules…');
    return (
      <p className="note" style={{ padding: 12 }}>
        {text}
      </p>
    );
  }
  return (
    <>
      <ul className="violations" aria-label="Rule violations">
        {violations
          .toSorted(worstFirst)
          .slice(0, listed)
          .map((violation, i) => {
            const { kind, box, measured, limit } = violation;
            const { label, unit } = KINDS[kind];
            const centre = cameraOn(box, 1);
            const choose = (): void => {
              setChosen(violation);
              zoomTo(violation);
            };
            return (
              <li key={i}>
                <button className="plain-button" aria-current={violation === chosen} onClick={choose}>
                  <span>{label}</span>
                  <span>
                    {formatNumber(Math.floor(10 * measured) / 10, unit === 'nm' ? 1 : 0)} {unit}{' '}
                    <span className="note">
                      needs {limit} {unit}
                    </span>
                  </span>
                  <span className="note">
                    x {formatNumber(centre.x)}, y {formatNumber(centre.y)} nm
                  </span>
                </button>
              </li>
            );
          })}
      </ul>
      {violations.length > listed && (
        <Button variant="default" size="compact-xs" m={8} onClick={() => setListed(listed + PAGE)}>
          Show more of the {formatNumber(violations.length)}
        </Button>
      )}
    </>
  );
}
