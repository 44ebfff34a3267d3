/** "1 error", "2 errors". */
export function counted(count: number, noun: string): string {
  const ending = count === 1 ? "" : "s";
  return `${count.toLocaleString("en")} ${noun}${ending}`;
}
