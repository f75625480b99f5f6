interface Branch {
  /** By UTF-16 code unit. */
  next: Map<number, Branch>;
  prefix?: string;
}

/** Gives the function that finds which of `prefixes` start one of an event's terms. It runs for every event stored. */
export function prefixFinder(prefixes: readonly string[]): (terms: string) => Set<string> {
  const root: Branch = { next: new Map() };
  for (const prefix of prefixes) {
    let branch = root;
    for (let at = 0; at < prefix.length; at++) {
      const code = prefix.charCodeAt(at);
      if (!branch.next.has(code)) branch.next.set(code, { next: new Map() });
      branch = branch.next.get(code)!;
    }
    branch.prefix = prefix;
  }
  return (terms) => {
    const found = new Set<string>();
    if (prefixes.length === 0) return found;
    let at = 0;
    do {
      for (let branch: Branch | undefined = root; (branch = branch.next.get(terms.charCodeAt(at))); at++)
        if (branch.prefix !== undefined) found.add(branch.prefix);
      at = terms.indexOf(" ", at) + 1;
    } while (at > 0);
    return found;
  };
}
