import { create } from 'zustand';
import { reportError } from '../shell/notify';

/** What the status bar says is going on. */
export const useTasks = create<{ readonly tasks: readonly { readonly label: string }[] }>(() => ({
  tasks: [],
}));

/** Names the work in the status bar while it lasts. A failure is reported, and gives undefined. */
export async function runTask<T>(label: string, work: () => Promise<T>): Promise<T | undefined> {
  const task = { label };
  useTasks.setState(({ tasks }) => ({ tasks: [...tasks, task] }));
  try {
    return await work();
  } catch (error) {
    reportError(error);
    return undefined;
  } finally {
    useTasks.setState(({ tasks }) => ({ tasks: tasks.filter((each) => each !== task) }));
  }
}
