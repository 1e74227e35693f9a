/** A number with its noun: "1 step", "1,200 steps". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  // `toLocaleString` would load ICU's data, which takes longer than most queries.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}
