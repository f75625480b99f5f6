/** The same on the server and in every browser, so that hydration agrees. */
export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** "1 role", "1,200 roles". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}
