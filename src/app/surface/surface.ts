import { create } from 'zustand';

export type SurfaceKind = 'level-set' | 'aerial';

/** Until the user chooses a `kind`, it is the level set whenever there is one. */
export const useSurface = create<{ readonly open: boolean; readonly kind?: SurfaceKind }>(() => ({
  open: false,
}));

export function toggleSurface(): void {
  useSurface.setState(({ open }) => ({ open: !open }));
}
