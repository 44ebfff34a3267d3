// Small choices that outlast a reload. Where storage is forbidden or full, they simply do not.

const KEY_PREFIX = "tacvm/v1/";

/** This tab's own choice comes before the latest of any tab. */
export function recall(name: string): string | null {
  try {
    return sessionStorage.getItem(KEY_PREFIX + name) ?? localStorage.getItem(KEY_PREFIX + name);
  } catch {
    return null;
  }
}

export function remember(name: string, value: string): void {
  try {
    sessionStorage.setItem(KEY_PREFIX + name, value);
    localStorage.setItem(KEY_PREFIX + name, value);
  } catch {
    // Nothing is lost but the choice.
  }
}
