import type { ReactNode } from 'react';

interface Props {
  readonly title: string;
  /** Beside the title. */
  readonly detail?: ReactNode;
  readonly children: ReactNode;
}

/** One of the view's four pictures, under its title. */
export function Pane({ title, detail, children }: Props): ReactNode {
  return (
    <section className="smo-pane" aria-label={title}>
      <div className="spread">
        <h2 className="caption">{title}</h2>
        {detail}
      </div>
      {children}
    </section>
  );
}

/** Stands where a pane has no picture yet. */
export function Placeholder({ children }: Pick<Props, 'children'>): ReactNode {
  return <p className="note smo-placeholder">{children}</p>;
}
