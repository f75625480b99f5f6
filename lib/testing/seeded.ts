/**
 * fast-check's settings for a property that is tried `runs` times. The seed is fixed, so that a failure can be had
 * again. `PROPERTY_SEED` and `PROPERTY_SCALE` widen the search.
 */
export function seeded(runs = 100) {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? 20261220),
    numRuns: Math.ceil(runs * Number(process.env.PROPERTY_SCALE ?? 1)),
  };
}
