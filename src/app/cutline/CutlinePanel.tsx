import { Button } from '@mantine/core';
import { IconArrowsHorizontal, IconArrowsVertical, IconX } from '@tabler/icons-react';
import { useMemo, type ReactNode } from 'react';
import { FEATURE_COLUMNS, writeFeaturesCsv, writeProfileCsv } from '../../catalogue/cutline-tables';
import { isInputError } from '../../core/errors';
import { measureCutline, type Cutline, type CutProfile, type PrintedFeature } from '../../metrics/cutline';
import { saveCsv } from '../files/browser-files';
import { EndFields } from '../forms/EndFields';
import { CommandButton } from '../shell/CommandButton';
import { usePrint } from '../state/print';
import { useScene } from '../state/scene';
import { numberColumn } from '../table/columns';
import { DataTable } from '../table/DataTable';
import { ExportMenu } from '../table/ExportMenu';
import { cutAcross, setCutline, useCutline } from './cutline';
import { CutlinePlot } from './CutlinePlot';
import './cutline.css';

const CUT_HORIZONTALLY = { label: 'Cut horizontally', run: () => cutAcross('horizontal') };
const CUT_VERTICALLY = { label: 'Cut vertically', run: () => cutAcross('vertical') };
const REMOVE = { label: 'Remove the cutline', run: () => setCutline() };

const COLUMNS = FEATURE_COLUMNS.map(({ key, ...heading }) =>
  numberColumn<PrintedFeature>(heading, (feature) => feature[key]),
);

/** Measures whatever the canvas shows: the print, a drag, a run in progress or a frame of the timeline. */
function Measurement({ line }: { readonly line: Cutline }): ReactNode {
  const { scene, stale } = useScene();
  const { images, target, process } = scene;
  const printError = usePrint(({ print }) => print?.error);
  const { profile, problem } = useMemo((): { profile?: CutProfile; problem?: string } => {
    try {
      return { profile: images && measureCutline(line, images, target, process) };
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { problem: error.message };
    }
  }, [line, images, target, process]);
  const caveat = images?.levelSet ? "The solver's estimate" : stale && 'Catching up with the edit';
  return (
    <div className="workpanel">
      <div className="workpanel-bar">
        <EndFields line={line} onChange={setCutline} />
        <CommandButton size={24} command={CUT_HORIZONTALLY} icon={IconArrowsHorizontal} />
        <CommandButton size={24} command={CUT_VERTICALLY} icon={IconArrowsVertical} />
        <CommandButton size={24} command={REMOVE} icon={IconX} />
        <span className="note push">{profile && caveat}</span>
        <ExportMenu
          label="Export cutline"
          disabled={!profile || stale}
          items={{
            'Intensities as CSV': () => profile && saveCsv('cutline.csv', writeProfileCsv(profile)),
            'CD and NILS as CSV': () => profile && saveCsv('cutline-features.csv', writeFeaturesCsv(profile)),
          }}
        />
      </div>
      {profile ? (
        <div className="cutline-results">
          <CutlinePlot profile={profile} />
          {profile.features.length > 0 ? (
            <DataTable
              label="Printed features"
              columns={COLUMNS}
              rows={profile.features}
              keyOf={(feature) => profile.features.indexOf(feature)}
            />
          ) : (
            <p className="workpanel-empty note">Nothing prints along this line.</p>
          )}
        </div>
      ) : (
        <p className="workpanel-empty note">{problem ?? printError ?? 'Computing the aerial image…'}</p>
      )}
    </div>
  );
}

export default function CutlinePanel(): ReactNode {
  const line = useCutline((state) => state.line);
  if (line) return <Measurement line={line} />;
  return (
    <div className="workpanel">
      <div className="workpanel-empty">
        <p className="note">
          Drag a line with the Cutline tool (C) to plot the intensity along it and measure CD and NILS.
        </p>
        <div className="row">
          {[CUT_HORIZONTALLY, CUT_VERTICALLY].map(({ label, run }) => (
            <Button key={label} variant="default" onClick={run}>
              {label}
            </Button>
          ))}
        </div>
      </div>
    </div>
  );
}
