import { cached } from "./budget";
import { allOf, complement, defineLanguage, matching, nothing, oneOf, smallAutomaton, type Language } from "./language";
import { isEmpty } from "./sample";
import { keep, type Step } from "./steps";
import { subtract } from "./subtract";
import { along, compose, forever, inverse, outputs, tabulated, type Transducer } from "./transducer";

/** Steps applied one after another. */
export type Chain = readonly Step[];

/** Which way to err where a step has no exact transducer: `over` may add pairs, and `under` may miss some. */
export type Bound = "over" | "under";

export const chainKey = (chain: Chain): string => chain.map(({ key }) => key).join(" ");

export const isExact = (chain: Chain): boolean => chain.every(({ under }) => under === undefined);

/** All that the chain makes of one value, as the evaluator would compute it. */
export function applyChain(chain: Chain, value: string): Language {
  let current = value;
  for (const step of chain) {
    const result = step.apply(current);
    if (typeof result !== "string") return result ?? nothing();
    current = result;
  }
  return oneOf([current]);
}

function stepTransducer(step: Step, bound: Bound): Transducer {
  if (bound === "over" || step.under === undefined) return step.over();
  return step.under?.() ?? tabulated([], []);
}

function boundedKey(chain: Chain, bound: Bound): string {
  return `${isExact(chain) ? "exact" : bound} ${chainKey(chain)}`;
}

function chainTransducer(chain: Chain, bound: Bound): Transducer {
  return cached(`chain ${boundedKey(chain, bound)}`, () =>
    chain.length === 0 ? forever("copy") : chain.map((step) => stepTransducer(step, bound)).reduce(compose),
  );
}

function through(key: string, language: Language, transducer: () => Transducer): Language {
  return defineLanguage(`${key} of ${language.id}`, () => ({
    description: `${key} of ${language.description}`,
    automaton: () => outputs(compose(along("copy", smallAutomaton(language)), transducer())),
  }));
}

/** What the chain can make of the strings of `language`. */
export function image(chain: Chain, language: Language, bound: Bound): Language {
  if (chain.length === 0) return language;
  return through(`image ${boundedKey(chain, bound)}`, language, () => chainTransducer(chain, bound));
}

/** The strings of which the chain can make one of `language`. */
export function preimage(chain: Chain, language: Language, bound: Bound): Language {
  if (chain.length === 0) return language;
  return through(`preimage ${boundedKey(chain, bound)}`, language, () => inverse(chainTransducer(chain, bound)));
}

/** At least all that `chain` makes of some string of `language` and that no rival makes of that same string. */
export function imageUnlike(chain: Chain, rivals: readonly Chain[], language: Language): Language {
  const keys = rivals.map(chainKey);
  if (keys.includes(chainKey(chain))) return nothing();
  if (rivals.length === 0) return image(chain, language, "over");
  // Plain values have no star. Leaving it out first spares the subtraction every path that takes one for a glob.
  const starless = complement(matching(String.raw`\*`));
  const inputs = isEmpty(allOf([language, complement(starless)])) ? [keep(starless)] : [];
  return through(`unlike ${JSON.stringify([chainKey(chain), ...keys.sort()])}`, language, () =>
    rivals
      .map((rival) => chainTransducer(rival, "under"))
      .reduce(subtract, chainTransducer([...inputs, ...chain], "over")),
  );
}
