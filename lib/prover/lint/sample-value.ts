import { LanguageError, LimitError } from "@/lib/language/errors";
import { Budget, within } from "@/lib/prover/automata/budget";
import { allOf, complement, patternLanguage } from "@/lib/prover/automata/language";
import { sample } from "@/lib/prover/automata/sample";

const SAMPLE_TIMEOUT_MS = 2_000;

/** A readable value that `pattern` matches and `unless` does not. An invalid or explosive pattern has none. */
export function sampleValue(pattern: string, unless?: string): string | undefined {
  try {
    return within(new Budget(SAMPLE_TIMEOUT_MS), () => {
      const others = unless === undefined ? [] : [complement(patternLanguage(unless))];
      return sample(allOf([patternLanguage(pattern), ...others]));
    });
  } catch (error) {
    if (error instanceof LanguageError || error instanceof LimitError) return undefined;
    throw error;
  }
}
