import { applyChain, isExact, preimage } from "@/lib/prover/automata/chain";
import { allOf, complement, oneOf, type Language } from "@/lib/prover/automata/language";
import { sample } from "@/lib/prover/automata/sample";
import { sourcesFor } from "./narrow";
import { isSlot, type Link, type Network, type Slot } from "./network";

/** Why a slot has no value: the earlier slots to blame, and whether every candidate was ruled out. */
interface Failure {
  culprits: Set<Slot>;
  certain: boolean;
}

/** Slots with few candidates go first, then those that no transducer can work back to, and members last. */
function rank(slot: Slot, links: readonly Link[]): number {
  if (slot.domain.some(({ words }) => words)) return 0;
  if (links.some(({ from, chain, holds }) => from === slot && holds && chain.some(({ under }) => under === null)))
    return 1;
  return slot.memberOf ? 3 : 2;
}

/** Guesses at the value that a chain turned into `target`. */
function likelySources(target: string, { chain }: Link): string[] {
  if (chain.some(({ key }) => key === "email.local" || key === "cut-at-sign")) return [`${target}@example.com`];
  return chain.some(({ under }) => under === null) ? [target, ...target.split(/[-._]/)] : [target];
}

/** Backtracking with backjumping. Every link is tested on the real strings, so a solution is never approximate. */
class Assigner {
  readonly values = new Map<Slot, string>();
  private readonly order: Slot[];
  private readonly links: readonly Link[];

  constructor(
    { slots, links }: Network,
    private retries: number,
  ) {
    this.links = links;
    this.order = slots.toSorted((a, b) => rank(a, links) - rank(b, links));
  }

  assign(index: number): Failure | undefined {
    const slot = this.order[index];
    if (!slot) return undefined;
    const known = (end: Slot | Language): boolean => end === slot || !isSlot(end) || this.values.has(end);
    const links = this.links.filter(({ from, to }) => (from === slot || to === slot) && known(from) && known(to));
    const hints = [...links.flatMap((link) => this.hintsFrom(link, slot)), ...this.likelyTargets(slot), ...slot.hints];
    const failure: Failure = { culprits: new Set(), certain: true };
    const binding = new Set<Link>();
    const tried: string[] = [];

    for (;;) {
      const hint = hints.shift();
      if (hint !== undefined && (tried.includes(hint) || !slot.domain.every((language) => language.has(hint))))
        continue;
      const value = hint ?? this.sampleFor(slot, binding, tried);
      if (value === undefined) return failure;

      this.values.set(slot, value);
      const broken = links.find((link) => !this.satisfies(link));
      const later = broken ? undefined : this.assign(index + 1);
      if (!broken && !later) return undefined;
      this.values.delete(slot);
      if (later && !later.culprits.has(slot)) return later;

      for (const end of later?.culprits ?? [broken!.from, broken!.to])
        if (end !== slot && isSlot(end)) failure.culprits.add(end);
      failure.certain &&= later?.certain ?? true;
      if (broken && !binding.has(broken)) binding.add(broken);
      else if ((later || hint === undefined) && (this.retries -= 1) < 0) return { ...failure, certain: false };
      else tried.push(value);
    }
  }

  private targetOf({ to }: Link): Language {
    return isSlot(to) ? oneOf([this.values.get(to)!]) : to;
  }

  private satisfies(link: Link): boolean {
    const made = applyChain(link.chain, this.values.get(link.from)!);
    return (sample(allOf([made, this.targetOf(link)])) !== undefined) === link.holds;
  }

  private hintsFrom(link: Link, slot: Slot): string[] {
    if (!link.holds || link.from === link.to) return [];
    if (link.to === slot) return [...(applyChain(link.chain, this.values.get(link.from)!).words ?? [])];
    const target = this.targetOf(link).words?.[0] ?? slot.hints[0];
    return target === undefined ? [] : likelySources(target, link);
  }

  /** What a template with text of its own, such as `team-{{…}}`, makes of a source that has no value yet. */
  private likelyTargets(slot: Slot): string[] {
    return this.links
      .filter(({ to, holds, chain }) => to === slot && holds && chain.some(({ inserts }) => inserts))
      .flatMap(({ from, chain }) => (from.hints[0] && sample(applyChain(chain, from.hints[0]))) ?? []);
  }

  private sampleFor(slot: Slot, binding: ReadonlySet<Link>, tried: readonly string[]): string | undefined {
    const possible = [...slot.domain, ...(tried.length > 0 ? [complement(oneOf(tried))] : [])];
    const sure: Language[] = [];
    for (const link of binding) {
      const { from, chain, to, holds } = link;
      if (from === to) continue;
      if (to === slot) {
        const made = applyChain(chain, this.values.get(from)!);
        possible.push(holds ? made : complement(made));
      } else {
        possible.push(sourcesFor(chain, this.targetOf(link), holds));
        if (holds && !isExact(chain)) sure.push(preimage(chain, this.targetOf(link), "under"));
      }
    }
    return (sure.length > 0 ? sample(allOf([...possible, ...sure])) : undefined) ?? sample(allOf(possible));
  }
}

/** Finds a string for every slot. `impossible` is a proof; `unknown` means that it ran out of `retries`. */
export function assign(network: Network, retries: number): Map<Slot, string> | "impossible" | "unknown" {
  const assigner = new Assigner(network, retries);
  const failure = assigner.assign(0);
  return failure ? (failure.certain ? "impossible" : "unknown") : assigner.values;
}
