import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../core/errors';

export interface Answer<T> {
  readonly value?: T;
  readonly error?: string;
  /** The value and the error, if any, are those of an earlier question. */
  readonly pending: boolean;
}

/** Long enough to sit out the steps of a drag or a turn of the wheel. */
const SETTLE_MS = 90;

/** The answer to `ask`, which must be memoised. One question is in flight at a time, and outdated ones are skipped. */
export function useAnswer<T>(ask: (() => Promise<T>) | undefined): Answer<T> {
  const [latest, setLatest] = useState<{ to?: unknown; value?: T; error?: string }>({});
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    if (!ask) return;
    let wanted = true;
    const answer = async (): Promise<void> => {
      if (!wanted) return;
      const outcome = await ask().then(
        (value) => ({ value }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      if (wanted) setLatest({ to: ask, ...outcome });
    };
    const timer = setTimeout(() => (queue.current = queue.current.then(answer)), SETTLE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [ask]);

  return ask ? { value: latest.value, error: latest.error, pending: latest.to !== ask } : { pending: false };
}
