/** The document's CSP nonce, for libraries that add a style element. Later responses carry other, useless ones. */
export function documentNonce(): string {
  return document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? "";
}
