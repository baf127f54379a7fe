import { Button, Textarea } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { ClipLink } from '../../catalogue/project-link';
import { counted } from '../format';
import { Dialog } from '../shell/dialog';
import { LINK_PREFIX } from './projects';

export default function LinkDialog({ link }: { readonly link: ClipLink }): ReactNode {
  const clipboard = useClipboard();
  const address = new URL(LINK_PREFIX + link.code, location.href).href;
  const isLocal = /^(localhost|127\.|\[::1\])/.test(location.hostname);
  return (
    <Dialog title="Share the clip as a link" width={520}>
      <div className="stack" style={{ gap: 10 }}>
        <p>
          The link itself holds the clip, its process and the solver's settings, but no runs. Nothing is
          uploaded, and whoever has the link can read the clip.
        </p>
        {link.maskLeftOut && (
          <p style={{ color: 'var(--caution)' }}>
            The mask is too large for a link and is left out. A project file holds it.
          </p>
        )}
        <Textarea
          aria-label="Link"
          size="xs"
          rows={5}
          readOnly
          value={address}
          styles={{ input: { fontFamily: 'monospace', wordBreak: 'break-all' } }}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
        <div className="spread">
          <span className="note">
            {counted(address.length, 'character')}.
            {isLocal && ' The reader needs Maskwright running at this local address.'}
          </span>
          <Button
            flex="none"
            leftSection={clipboard.copied ? <IconCheck size={14} /> : <IconCopy size={14} />}
            onClick={() => clipboard.copy(address)}
          >
            {clipboard.copied ? 'Copied' : 'Copy the link'}
          </Button>
        </div>
        {clipboard.error && (
          <p role="alert" className="fault">
            The browser refused the clipboard. Select the link and copy it by hand.
          </p>
        )}
      </div>
    </Dialog>
  );
}
