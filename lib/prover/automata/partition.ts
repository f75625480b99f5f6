import { cached } from "./budget";
import type { Language } from "./language";
import { jointEdges, verdicts } from "./machine";
import { nicestIn } from "./sample";

/** Strings that none of some languages can tell apart. */
export interface StringClass {
  sample: string;
  /** For each language, whether it holds these strings. */
  members: boolean[];
}

const MOST_STATES = 2_000;
const MOST_CLASSES = 256;

const signature = (members: readonly boolean[]): string => members.map(Number).join("");

/** Walks the product of the automata. Undefined when they tell too many cases apart. */
function splitByAutomata(languages: readonly Language[]): StringClass[] | undefined {
  const automata = languages.map((language) => language.automaton());
  const start = automata.map(() => 0);
  const found = new Map([[start.join(), { states: start, sample: "" }]]);
  const classes = new Map<string, StringClass>();
  for (const { states, sample } of found.values()) {
    const members = verdicts(automata, states);
    if (!classes.has(signature(members))) classes.set(signature(members), { sample, members });
    if (found.size > MOST_STATES || classes.size > MOST_CLASSES) return undefined;
    for (const edge of jointEdges(automata, states)) {
      const key = edge.to.join();
      if (!found.has(key)) found.set(key, { states: edge.to, sample: sample + nicestIn(edge).character });
    }
  }
  return [...classes.values()];
}

/**
 * Splits all strings into the classes that `languages` can tell apart. Every string is in one of them. A class may be
 * empty, where listed words use up all that it would hold; the model check finds that out.
 * Undefined when there would be too many.
 */
export function partition(languages: readonly Language[]): StringClass[] | undefined {
  const open = languages.filter(({ words }) => !words);
  const rest = cached(`partition ${open.map(({ id }) => id).join()}`, () => splitByAutomata(open));
  if (!rest) return undefined;
  const unlisted = rest.map(({ sample, members }) => ({
    sample,
    members: languages.map((language) => members[open.indexOf(language)] ?? false),
  }));
  const listed = [...new Set(languages.flatMap(({ words }) => words ?? []))].map((word) => ({
    sample: word,
    members: languages.map((language) => language.has(word)),
  }));
  return [...new Map([...unlisted, ...listed].map((found) => [signature(found.members), found])).values()];
}
