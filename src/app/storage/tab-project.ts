const KEY = 'maskwright-project';

// Session storage belongs to one tab, so each tab comes back to its own project. Where the browser refuses it, a
// reload opens the newest project, and nothing is lost.

export function recallTabProject(): string | undefined {
  try {
    return sessionStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Says whether it was stored. */
export function rememberTabProject(id: string): boolean {
  try {
    sessionStorage.setItem(KEY, id);
    return true;
  } catch {
    return false;
  }
}
