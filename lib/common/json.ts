const ESCAPED_KEY = /\\.[^"\\]*"\s*:/;

/**
 * `JSON.parse`, without a fault of V8 in Node 24 and later. There a key with an escape is compared, undecoded, with
 * the keys of earlier objects: once `{"\\":0}` has been read, `{"\n":0}` gets a backslash for its key too.
 */
export function decodeJson(text: string): unknown {
  // This also refuses what is no JSON, with the position in the text as it was given.
  const value: unknown = JSON.parse(text);
  return text.includes("\\") && ESCAPED_KEY.test(text) ? decodeByNumberedKeys(text) : value;
}

/** Undefined if the text is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return decodeJson(text);
  } catch {
    return undefined;
  }
}

/** The offset after the JSON string that opens at `start`, or the length of the text if it never closes. */
export function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return text.length;
}

/** Valid JSON with "#0", "#1" and so on for its keys, and the keys that those stand for. */
function numberKeys(text: string): { numbered: string; keys: string[] } {
  const numbers = new Map<string, number>();
  const colon = /\s*:/y;
  let numbered = "";
  let copied = 0;
  for (let start = text.indexOf('"'), end = 0; start >= 0; start = text.indexOf('"', end)) {
    colon.lastIndex = end = endOfString(text, start);
    if (!colon.test(text)) continue;
    const key = JSON.parse(text.slice(start, end)) as string;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    numbered += `${text.slice(copied, start)}"#${numbers.get(key)}"`;
    copied = end;
  }
  return { numbered: numbered + text.slice(copied), keys: [...numbers.keys()] };
}

/** A loop, as callers check the depth only afterwards. */
function decodeByNumberedKeys(text: string): unknown {
  const { numbered, keys } = numberKeys(text);
  const top = { value: JSON.parse(numbered) as unknown };
  const holders: Record<string, unknown>[] = [top];
  for (let holder = holders.pop(); holder; holder = holders.pop()) {
    for (const [name, child] of Object.entries(holder)) {
      if (typeof child !== "object" || child === null) continue;
      holder[name] = Array.isArray(child)
        ? child
        : Object.fromEntries(Object.entries(child).map(([number, item]) => [keys[Number(number.slice(1))], item]));
      holders.push(holder[name] as Record<string, unknown>);
    }
  }
  return top.value;
}
