import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../core/errors';

export interface Answer<T> {
  /** The last one that was had, which may be to an earlier question. */
  readonly value?: T;
  readonly error?: string;
}

/**
 * Asks whenever `ask` is another function, so memoise it. One question is in flight at a time, and of those that come
 * meanwhile only the latest is asked.
 */
export function useLatest<T>(ask: (() => Promise<T>) | undefined): Answer<T> & { readonly current: boolean } {
  const [answer, setAnswer] = useState<Answer<T> & { readonly to?: unknown }>({});
  const queue = useRef<{ waiting?: () => Promise<T>; busy?: boolean }>({});
  useEffect(() => {
    const state = queue.current;
    state.waiting = ask;
    async function drain(): Promise<void> {
      state.busy = true;
      while (state.waiting) {
        const to = state.waiting;
        state.waiting = undefined;
        await to().then(
          (value) => setAnswer({ to, value }),
          (error) => setAnswer(({ value }) => ({ to, value, error: messageOf(error) })),
        );
      }
      state.busy = false;
    }
    if (!state.busy) void drain();
    return () => void (state.waiting = undefined);
  }, [ask]);
  const current = answer.to === ask;
  return { value: answer.value, error: current ? answer.error : undefined, current };
}
