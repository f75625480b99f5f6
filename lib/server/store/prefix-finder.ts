interface Branch {
  /** By UTF-16 code unit. */
  next: (Branch | undefined)[];
  prefix: string | undefined;
  /** The number of the last search that found the prefix, which spares each search a set. */
  foundIn: number;
}

const newBranch = (): Branch => ({ next: [], prefix: undefined, foundIn: 0 });

/** Gives the function that lists which of `prefixes` start one of an event's terms. It runs for every event stored. */
export function prefixFinder(prefixes: readonly string[]): (terms: string) => string[] {
  const root = newBranch();
  for (const prefix of prefixes) {
    let branch = root;
    for (let at = 0; at < prefix.length; at++) branch = branch.next[prefix.charCodeAt(at)] ??= newBranch();
    branch.prefix = prefix;
  }
  let searches = 0;
  return (terms) => {
    const found: string[] = [];
    if (prefixes.length === 0) return found;
    const search = ++searches;
    let at = 0;
    do {
      let branch: Branch | undefined = root;
      for (; at < terms.length && (branch = branch.next[terms.charCodeAt(at)]); at++) {
        if (branch.prefix === undefined || branch.foundIn === search) continue;
        branch.foundIn = search;
        found.push(branch.prefix);
      }
      at = terms.indexOf(" ", at) + 1;
    } while (at > 0);
    return found;
  };
}
