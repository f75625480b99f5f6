const HERE = "http://gatehouse.invalid";

/** Where to go after signing in: the given path if it is one of this console's, and otherwise the overview. */
export function localPath(given: string): string {
  const url = URL.parse(given, HERE);
  return url?.origin === HERE && !url.pathname.startsWith("//") ? url.pathname + url.search : "/";
}
