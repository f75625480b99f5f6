import { chainKey, type Chain } from "@/lib/prover/automata/chain";
import { everything, type Language } from "@/lib/prover/automata/language";
import type { Step } from "@/lib/prover/automata/steps";
import { and, any, not, type Formula } from "@/lib/prover/logic/formula";
import { valueKey, type Source, type Statements, type Value } from "./statements";

/** What `chain` makes of a source, if `guard` holds. */
export interface Item {
  source: Source;
  chain: Chain;
  guard: Formula;
}

/** An unknown list of strings: the union of its items. They mean nothing where `error` holds. */
export interface List {
  items: readonly Item[];
  error: Formula;
}

export function listOf(sources: readonly Source[]): List {
  return { items: sources.map((source) => ({ source, chain: [], guard: true })), error: false };
}

export function mapped(list: List, ...steps: Step[]): List {
  return { ...list, items: list.items.map((item) => ({ ...item, chain: [...item.chain, ...steps] })) };
}

/** Some element is `wanted`, or is in it. */
export function has(statements: Statements, { items }: List, wanted: Value | Language): Formula {
  return any(items.map(({ source, chain, guard }) => and(guard, statements.yields(source, chain, wanted))));
}

export function hasElements(statements: Statements, list: List): Formula {
  return has(statements, list, everything());
}

const isSingleValue = (item: Item): item is Item & { source: Value } =>
  item.chain.length === 0 && (typeof item.source === "string" || item.source.sort === "string");

export const listKey = ({ items }: List): string =>
  items.map(({ source, chain, guard }) => `${guard === true ? "" : "?"}${valueKey(source)} ${chainKey(chain)}`).join();

/** Some element of `items` is in `list`, or, when `inside` is false, is not. */
export function someElement(statements: Statements, items: List, list: List, inside: boolean): Formula {
  const test = (value: Value): Formula => (inside ? has(statements, list, value) : not(has(statements, list, value)));
  if (items.items.every(isSingleValue)) return any(items.items.map(({ source, guard }) => and(guard, test(source))));
  if (inside && list.items.every(isSingleValue)) return someElement(statements, list, items, true);

  const keys = [listKey(items), listKey(list)];
  const sources = [...items.items, ...list.items].map(({ source }) => source);
  return statements.exists(JSON.stringify([inside, inside ? keys.sort() : keys]), sources, (value) =>
    and(has(statements, items, value), test(value)),
  );
}
