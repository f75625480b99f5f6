import { chainKey, image, imageUnlike, isExact, preimage, type Chain } from "@/lib/prover/automata/chain";
import { allOf, complement, type Language } from "@/lib/prover/automata/language";
import { isEmpty } from "@/lib/prover/automata/sample";
import { AS_ANY_PATTERN } from "@/lib/prover/automata/steps";
import { isSlot, type Link, type Network } from "./network";

/** At least the strings that may go into `chain`, given that it must, or must not, make one of `target`. */
export function sourcesFor(chain: Chain, target: Language, holds: boolean): Language {
  return holds ? preimage(chain, target, "over") : complement(preimage(chain, target, "under"));
}

/**
 * At least all that a positive link can give its target, given the other links from the same string.
 *
 * A step with no exact transducer loses track of which input gave which output. So the reasoning starts afresh after
 * each such step, with the links that took the same steps: whatever those steps do, they did it for all of them.
 */
function possibleTargets(link: Link, links: readonly Link[]): Language[] {
  const { chain, from, to } = link;
  const restarts = chain.flatMap((step, index) =>
    step.under === undefined || step === AS_ANY_PATTERN ? [] : index + 1,
  );
  const others = links.filter((other) => other.from === from && other !== link);
  let [current, done] = [allOf(from.domain), 0];

  const sharing = (depth: number): Link[] =>
    others.filter(
      (other) =>
        other.chain.length >= depth && chainKey(other.chain.slice(0, depth)) === chainKey(chain.slice(0, depth)),
    );

  return [0, ...restarts].map((depth, level) => {
    const deeper = level < restarts.length ? sharing(restarts[level]!) : [];
    const alike = sharing(depth).filter((other) => !deeper.includes(other));
    const limits = alike.flatMap((other) =>
      isSlot(other.to) ? [] : sourcesFor(other.chain.slice(depth), other.to, other.holds),
    );
    current = allOf([image(chain.slice(done, depth), current, "over"), ...limits]);
    done = depth;
    const rivals = alike.filter((other) => other.to === to && !other.holds).map((other) => other.chain.slice(depth));
    return imageUnlike(chain.slice(depth), rivals, current);
  });
}

/** Shrinks the slots' domains by what the links imply. False when that shows there is no solution. */
export function narrow({ slots, links }: Network): boolean {
  for (const { from, chain, to, holds } of links) {
    if (!holds && from === to && chain.length === 0) return false;
    if (!isSlot(to)) from.domain.push(sourcesFor(chain, to, holds));
  }
  // Members first: what they allow their targets then limits the links between variables.
  const positives = links
    .filter(({ holds }) => holds)
    .sort((a, b) => Number(!a.from.memberOf) - Number(!b.from.memberOf));
  for (const link of positives) {
    const { from, chain, to } = link;
    const targets = possibleTargets(link, links);
    if (isSlot(to)) to.domain.push(...targets);
    else if (isEmpty(allOf([to, ...targets]))) return false;
    if (isSlot(to) && !(from.memberOf && isExact(chain))) from.domain.push(preimage(chain, allOf(to.domain), "over"));
  }
  return slots.every(({ domain }) => !isEmpty(allOf(domain)));
}
