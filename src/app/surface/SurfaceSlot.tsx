import { IconMountain } from '@tabler/icons-react';
import { lazy, Suspense, type ReactNode } from 'react';
import { TOGGLE_SURFACE } from '../commands/analysis';
import { CommandButton } from '../shell/CommandButton';
import { Fallible } from '../shell/Fallible';
import { useSurface } from './surface';
import './surface.css';

const SurfacePane = lazy(() => import('./SurfacePane'));

export function SurfaceButton(): ReactNode {
  const open = useSurface((state) => state.open);
  return <CommandButton command={TOGGLE_SURFACE} icon={IconMountain} pressed={open} tipAt="right" />;
}

/** Puts the surface beside the canvas, which is its child. While it is closed, none of it is loaded or mounted. */
export function SurfaceSlot({ children }: { readonly children: ReactNode }): ReactNode {
  const open = useSurface((state) => state.open);
  return (
    <div className="stage-split">
      {children}
      {open && (
        <section className="surface-pane" aria-label="Surface">
          <Fallible>
            <Suspense>
              <SurfacePane />
            </Suspense>
          </Fallible>
        </section>
      )}
    </div>
  );
}
