/** Hides what is plainly a secret from the model's provider. It is a net with holes, not a guarantee. */
export const MASK = "[masked]";

/** A value that runs a command is no secret, and masking it would give the session a way to hide one. */
const VALUE = String.raw`(?![^\s"']{0,200}(?:"[^"]{0,4096})?(?:\$\(|\x60))(?:"[^"]{1,4096}"|'[^']{1,4096}'|[^\s"',;&|]+)`;
const SECRET_NAME = String.raw`(?:password|passwd|passphrase|[_-]pass|[_-]pwd|secret|token|(?:api|access|secret|private|account|master)[_-]?key|client-key-data|credentials?)`;

/** Where there is a group, it is the lead-in, and stays. Every repetition before a secret is bounded. */
const PATTERNS = [
  /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/g,
  /\b(?:sk-|[sr]k_(?:live|test)_|gh[pousr]_|github_pat_|glpat-|xox[abeprs]-|npm_|hf_|hvs\.|AIza|ya29\.)[\w-]{16,}/g,
  /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/g,
  /\$(?:1|2[abxy]|5|6|y|argon2id?)\$[\w./$=,+-]{16,}/g,
  /(:\/\/[^\s:/@]{0,200}:)[^\s/]{1,200}(?=@)/g,
  /(\bauthorization["']?:\s{0,4}["']?(?:[a-z]{3,12} )?|\bbearer (?=[\w.~+/=-]{12}))[\w.~+/=-]+/gi,
  new RegExp(String.raw`((?<!\/)${SECRET_NAME}["']? {0,8}(?:=>|[=:]) {0,8})(?!\[masked\])${VALUE}`, "gi"),
  new RegExp(String.raw`(--[a-z-]{0,30}(?:password|secret|token|api-key) {1,4})(?!-)${VALUE}`, "gi"),
  /(\b(?:password|identified by|identified with \w{1,40} by) {1,4})'(?:[^']|''){1,4096}'/gi,
  new RegExp(
    String.raw`(\b(?:(?:mysql\w{0,8}|mariadb)\b.{0,200}? -p|sshpass -p ?|redis-cli\b.{0,200}? -a ))${VALUE}`,
    "g",
  ),
  /(\bcurl\b.{0,300}? (?:-u ?|--user[ =])["']?[^\s:]{1,200}:)[^\s"']+/g,
];

const KEY_OPENS = /-----BEGIN [A-Z ]{0,30}PRIVATE KEY(?: BLOCK)?-----/;
const KEY_CLOSES = /-----END [A-Z ]{0,30}PRIVATE KEY(?: BLOCK)?-----/;
const KEY_BODY = /^\s*(?:[A-Za-z0-9+/=]+|(?:Proc-Type|DEK-Info): .*)\s*$/;
/** A full row of a key, behind a here-document's prompt, a line number, a diff's sign or a file's name. */
const KEY_ROW_WITH_LEAD = /^(.{1,200}?)[A-Za-z0-9+/=]{64,76}$/;
const LAST_KEY_ROW = /^[A-Za-z0-9+/]+={0,2}$/;
const KEY_HEADER = /(?:Version|Comment|Proc-Type|DEK-Info): /;
const KEY_MATERIAL = /[A-Za-z0-9+/=]{16,}/g;

export function maskSecrets(text: string): string {
  return PATTERNS.reduce(
    (masked, pattern) => masked.replace(pattern, (_, lead: unknown) => (typeof lead === "string" ? lead : "") + MASK),
    text,
  );
}

/** Masks line after line. A private key ends with the first line that is not of one, so a stray header hides nothing. */
export function lineMasker(): (line: string) => string {
  let inKey = false;
  let afterHeader = false;
  let lastLead: string | undefined;
  return (line) => {
    const [width, inHeaders] = [lastLead?.length, afterHeader];
    [lastLead, afterHeader] = [undefined, false];
    if (inKey && KEY_BODY.test(line)) return MASK;
    lastLead = inKey ? KEY_ROW_WITH_LEAD.exec(line)?.[1] : undefined;
    if (lastLead !== undefined) return maskSecrets(lastLead) + MASK;
    // The last row is short, and only the row before tells where it starts.
    if (width && LAST_KEY_ROW.test(line.slice(width))) return maskSecrets(line.slice(0, width)) + MASK;
    afterHeader = inKey && KEY_HEADER.test(line);
    // An empty line ends the headers, and behind a lead it is not empty.
    if (afterHeader || (inKey && inHeaders)) return maskSecrets(line);
    const opens = KEY_OPENS.test(line);
    inKey = opens && !KEY_CLOSES.test(line);
    return maskSecrets(opens ? line.replace(KEY_MATERIAL, MASK) : line);
  };
}
