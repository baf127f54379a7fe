import type { ReactNode } from 'react';

/** Stands where a pane has no picture yet. */
export function Placeholder({ children }: { readonly children: ReactNode }): ReactNode {
  return <p className="note smo-placeholder">{children}</p>;
}
