export type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

export function matchesKeys(keys: string, press: KeyPress): boolean {
  const parts = keys.split(/\+(?!$)/);
  const key = parts[parts.length - 1];
  if (parts.includes('Mod') !== (press.ctrlKey || press.metaKey) || parts.includes('Alt') !== press.altKey)
    return false;
  // Which signs need Shift depends on the keyboard's layout.
  if (/^\W$/.test(key)) return press.key === key;
  const same = /^\d$/.test(key)
    ? press.code === `Digit${key}`
    : press.key.toLowerCase() === key.toLowerCase();
  return same && parts.includes('Shift') === press.shiftKey;
}

export function keysLabel(keys: string): string {
  return keys.replace('Mod', /Mac|iP/.test(navigator.platform) ? '⌘' : 'Ctrl').replace('Escape', 'Esc');
}
