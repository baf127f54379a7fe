import type { ReactNode } from 'react';

interface Props {
  readonly title: string;
  /** Beside the title. */
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Section({ title, action, children }: Props): ReactNode {
  return (
    <section className="section stack" aria-label={title}>
      <div className="spread">
        <h2 className="caption">{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}
