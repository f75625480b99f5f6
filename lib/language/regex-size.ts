import { RE2Set } from "re2js";

interface SyntaxNode {
  op: number;
  subs: SyntaxNode[];
  runes: ArrayLike<number>;
}

/** A set parses and unfolds what is added to it, but compiles nothing yet. Unfolded copies share their nodes. */
function unfold(source: string): SyntaxNode {
  const set = new RE2Set();
  return set.regexps[set.add(source)] as SyntaxNode;
}

// re2js does not export the numbers of its operators.
const LITERAL = unfold("ab").op;
/** What can never match takes no step, and nor does a `+` around it. */
const MAY_BE_FREE = [unfold("[^\\s\\S]").op, unfold("a+").op];

function leastOwnSteps({ op, subs, runes }: SyntaxNode): number {
  if (op === LITERAL) return runes.length;
  // Several children may be joined without a step.
  return MAY_BE_FREE.includes(op) || subs.length > 1 ? 0 : 1;
}

/**
 * A floor for the size of the compiled pattern, counted no further than just past `limit`. Compiling a million steps
 * in order to count them takes seconds and most of a gigabyte.
 */
export function leastSteps(source: string, limit: number): number {
  const waiting = [unfold(source)];
  let steps = 0;
  for (let node = waiting.pop(); node && steps <= limit; node = waiting.pop()) {
    steps += leastOwnSteps(node);
    for (const child of node.subs) waiting.push(child);
  }
  return steps;
}
