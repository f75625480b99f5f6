export async function elapsedMs(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function mean(samples: number[]): number {
  return samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
}

/** By nearest rank: `percentile(samples, 50)` is the median. */
export function percentile(samples: number[], percent: number): number {
  return samples.toSorted((a, b) => a - b)[Math.max(0, Math.ceil((samples.length * percent) / 100) - 1)] ?? NaN;
}

export function peakMemoryMb(): number {
  return process.resourceUsage().maxRSS / 1024;
}

type Goal = { atMost: number } | { atLeast: number };

const format = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: value < 100 ? 2 : 0 });

/** Prints one figure. One that misses its goal makes the run fail. */
export function report(label: string, value: number, unit: string, goal?: Goal): void {
  const figure = `  ${label.padEnd(52)}${format(value).padStart(10)} ${unit}`;
  if (!goal) return console.log(figure);
  const met = "atMost" in goal ? value <= goal.atMost : value >= goal.atLeast;
  const bound = "atMost" in goal ? `at most ${format(goal.atMost)}` : `at least ${format(goal.atLeast)}`;
  console.log(`${figure.padEnd(76)}${met ? "meets" : "MISSES"} the goal of ${bound}`);
  if (!met) process.exitCode = 1;
}
