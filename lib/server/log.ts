/** A fault of ours, for whoever runs the server. What the user sees says no more than that there was one. */
export function logFault(error: unknown): void {
  console.error(`${new Date().toISOString()} ${error instanceof Error ? error.stack : String(error)}`);
}
