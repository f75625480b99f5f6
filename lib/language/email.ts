// One RFC 5322 address, in the forms that Go's net/mail reads: bare, in angle brackets after a name, or as a group of one.

const ATOM = String.raw`[^\x00-\x20\x7f()<>[\]:;@\\,".]+`;
const DOT_ATOM = String.raw`${ATOM}(?:\.${ATOM})*`;
const QUOTED_CHARACTER = String.raw`(?:[^\x00-\x08\x0a-\x1f\x7f"\\]|\\[^\x00-\x08\x0a-\x1f\x7f])`;

const MAILBOX = new RegExp(String.raw`(?:(${DOT_ATOM})|"(${QUOTED_CHARACTER}+)")@[ \t]*${DOT_ATOM}(?!\.)`, "y");
const NAME_WORD = new RegExp(String.raw`[^\x00-\x20\x7f()<>[\]:;@\\,"]+|"${QUOTED_CHARACTER}*"`, "y");
const SPACE = /[ \t]*/y;

class AddressReader {
  private position = 0;

  constructor(private readonly text: string) {}

  readWhole(): string | undefined {
    const local = this.address(true);
    return this.skipComments() && this.position === this.text.length ? local : undefined;
  }

  private address(mayBeGroup: boolean): string | undefined {
    const bare = this.mailbox();
    if (bare !== undefined) return bare;
    const named = this.displayName();
    if (named && mayBeGroup && this.take(":")) {
      const member = this.address(false);
      return this.skipComments() && this.take(";") ? member : undefined;
    }
    if (!this.take("<")) return undefined;
    const local = this.mailbox();
    return this.take(">") ? local : undefined;
  }

  private mailbox(): string | undefined {
    this.match(SPACE);
    const found = this.match(MAILBOX);
    return found?.[1] ?? found?.[2]?.replace(/\\(.)/gs, "$1");
  }

  private displayName(): boolean {
    let words = 0;
    while (this.match(NAME_WORD)) {
      words += 1;
      this.skipComments();
    }
    return words > 0;
  }

  /** Comments nest. False when one is left open. */
  private skipComments(): boolean {
    for (this.match(SPACE); this.take("("); this.match(SPACE)) {
      for (let depth = 1; depth > 0; this.position += 1) {
        const character = this.text[this.position];
        if (character === undefined) return false;
        if (character === "\\") this.position += 1;
        else if (character === "(") depth += 1;
        else if (character === ")") depth -= 1;
      }
    }
    return true;
  }

  private take(character: string): boolean {
    if (this.text[this.position] !== character) return false;
    this.position += 1;
    return true;
  }

  private match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.position;
    const found = token.exec(this.text);
    if (found) this.position = token.lastIndex;
    return found;
  }
}

/** What precedes the first `@` of an address, or undefined when it is not one. */
export function emailLocalPart(address: string): string | undefined {
  return new AddressReader(address).readWhole()?.split("@")[0];
}
