import { CloseButton } from '@mantine/core';
import { useMemo, type ReactNode } from 'react';
import { pupilPixels } from '../../optics/freeform-source';
import type { PhysicalOptics } from '../../optics/process';
import { pupilPhase } from '../../optics/pupil';
import { MAX_ZERNIKE, zernikeName } from '../../optics/zernike';
import { usePalette } from '../canvas/palette';
import { formatNumber, formatSigned } from '../format';
import { ChoiceField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { Section } from '../forms/Section';
import { editProcess } from '../state/edit-process';
import { PupilPlot, spanning } from './PupilPlot';
import { ColourScale, ValueMap, type Values } from './ValueMap';

const WAVEFRONT_PIXELS = 161;
/** Enough to show in the picture, and typical of a lens that needs attention. */
const FIRST_WAVES = 0.02;
const INDICES = Array.from({ length: MAX_ZERNIKE - 1 }, (_, i) => i + 2);

function wavefrontOf(optics: PhysicalOptics): { values: Values; peakWaves: number; rmsWaves: number } {
  const phase = pupilPhase(optics, 0);
  const pixels = pupilPixels(WAVEFRONT_PIXELS);
  const waves = new Float64Array(WAVEFRONT_PIXELS ** 2);
  for (const { index, x, y } of pixels) waves[index] = phase(x, y) / (2 * Math.PI);
  const peakWaves = waves.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return {
    values: { size: WAVEFRONT_PIXELS, data: waves.map((value) => value / (peakWaves || 1)) },
    peakWaves,
    // No Zernike term but the first has a mean over the pupil.
    rmsWaves: Math.sqrt(waves.reduce((sum, value) => sum + value ** 2, 0) / pixels.length),
  };
}

function Wavefront({ optics }: { readonly optics: PhysicalOptics }): ReactNode {
  const palette = usePalette();
  const inks = { positive: palette.fail, negative: palette.mask };
  const { values, peakWaves, rmsWaves } = useMemo(() => wavefrontOf(optics), [optics]);
  return (
    <div className="side-figure stack">
      <PupilPlot
        label="Map of the wavefront"
        picture={<ValueMap values={values} {...inks} style={spanning(1)} />}
        legend={
          <ColourScale
            {...inks}
            labels={[formatSigned(-peakWaves, 3), 'waves', formatSigned(peakWaves, 3)]}
          />
        }
      />
      <p className="note" style={{ textAlign: 'right' }}>
        RMS {formatNumber(rmsWaves, 4)} waves, without defocus
      </p>
    </div>
  );
}

/** The lens's Zernike terms, and the wavefront that they add up to. */
export function Aberrations({ optics }: { readonly optics: PhysicalOptics }): ReactNode {
  const terms = optics.aberrations;
  const set = (aberrations: PhysicalOptics['aberrations']): void =>
    editProcess({ optics: { ...optics, aberrations } });
  const unused = INDICES.filter((index) => !terms.some(({ zernike }) => zernike === index));
  return (
    <Section title="Aberrations">
      {terms.map(({ zernike, waves }, i) => (
        <div key={`${i} ${zernike}`} className="removable-field">
          <NumberField
            label={zernikeName(zernike)}
            unit="waves"
            help="Fringe Zernike coefficient: the term's value at the pupil's rim"
            minimum={-2}
            maximum={2}
            step={0.01}
            value={waves}
            onCommit={(value) => set(terms.with(i, { zernike, waves: value }))}
          />
          <CloseButton
            size="sm"
            aria-label={`Remove Z${zernike}`}
            onClick={() => set(terms.toSpliced(i, 1))}
          />
        </div>
      ))}
      <ChoiceField
        label="Add a Zernike term"
        value=""
        disabled={unused.length === 0 || terms.length >= MAX_ZERNIKE}
        choices={[
          { value: '', label: 'Choose…' },
          ...unused.map((index) => ({ value: `${index}`, label: zernikeName(index) })),
        ]}
        onChange={(index) => index && set([...terms, { zernike: Number(index), waves: FIRST_WAVES }])}
      />
      {terms.length > 0 && <Wavefront optics={optics} />}
    </Section>
  );
}
