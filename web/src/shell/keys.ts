/** Where a key leads in a list of `count` items; null if it is not a key that moves. */
export function moveInList(key: string, current: number, count: number): number | null {
  const PAGE = 15;
  const targets: Record<string, number> = {
    ArrowDown: current + 1,
    ArrowUp: current - 1,
    PageDown: current + PAGE,
    PageUp: current - PAGE,
    Home: 0,
    End: count - 1,
  };
  const target = targets[key];
  if (target === undefined || count === 0) {
    return null;
  }
  return Math.max(0, Math.min(target, count - 1));
}
