/** A set of positions in a list of resources. */
export class BitSet {
  private readonly words: Int32Array;

  constructor(capacity: number) {
    this.words = new Int32Array(Math.ceil(capacity / 32));
  }

  add(position: number): void {
    this.words[position >>> 5]! |= 1 << position;
  }

  has(position: number): boolean {
    return (this.words[position >>> 5]! & (1 << position)) !== 0;
  }

  forEach(visit: (position: number) => void): void {
    const { words } = this;
    for (let index = 0; index < words.length; index++) {
      for (let rest = words[index]!; rest !== 0; rest &= rest - 1) visit(index * 32 + 31 - Math.clz32(rest & -rest));
    }
  }
}

/**
 * Makes `evaluate` run once for each class of positions that no set tells apart, when the first of the class is asked
 * for. So the sets only say which resources are alike, and every answer is the evaluator's own.
 */
export function oncePerClass<T extends object | string>(
  size: number,
  sets: Iterable<BitSet>,
  evaluate: (position: number) => T,
): (position: number) => T {
  const classOf = new Uint32Array(size);
  let classes = 1;
  for (const set of sets) {
    const successors = new Uint32Array(classes);
    set.forEach((position) => {
      classOf[position] = successors[classOf[position]!] ||= classes++;
    });
  }
  const answers = new Array<T | undefined>(classes).fill(undefined);
  return (position) => (answers[classOf[position]!] ??= evaluate(position));
}
