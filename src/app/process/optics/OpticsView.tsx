import type { ReactNode } from 'react';
import { useDocument } from '../../state/document';
import { SourceView } from '../SourceView';

export default function OpticsView(): ReactNode {
  const { optics } = useDocument(({ document }) => document.process);
  return (
    <div className="section" style={{ maxWidth: 400 }}>
      {optics.kind === 'physical' && <SourceView source={optics.source} />}
    </div>
  );
}
