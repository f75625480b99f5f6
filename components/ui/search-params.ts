/** What a page receives as `searchParams`, once awaited. */
export type SearchParams = Record<string, string | string[] | undefined>;

/** An empty or undefined value removes the parameter, so that defaults stay out of the address. */
export type ParamChanges = Record<string, string | number | readonly string[] | undefined>;

export function withParams(path: string, changes: ParamChanges, current?: URLSearchParams | string): string {
  const params = new URLSearchParams(current);
  for (const [name, value] of Object.entries(changes)) {
    params.delete(name);
    for (const each of [value ?? []].flat()) if (each !== "") params.append(name, String(each));
  }
  const query = params.toString();
  return query ? `${path}?${query}` : path;
}

export function textParam(params: SearchParams, name: string): string {
  return listParam(params, name)[0] ?? "";
}

export function listParam(params: SearchParams, name: string): string[] {
  return [params[name] ?? []].flat();
}

/** The value if it is one of the choices, and otherwise the first choice. */
export function oneOf<T extends string>(value: string | null | undefined, choices: readonly [T, ...T[]]): T {
  return choices.find((choice) => choice === value) ?? choices[0];
}

/** A whole number above zero, if that is what it holds. */
export function numberParam(params: SearchParams, name: string): number | undefined {
  const text = textParam(params, name);
  return /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined;
}

/** `?page=`, counted from 1. */
export function pageParam(params: SearchParams): number {
  return numberParam(params, "page") ?? 1;
}

export interface Sort<T extends string = string> {
  by: T;
  descending: boolean;
}

/** `?sort=name` or `?sort=-name`. The first column, ascending, is the default. */
export function sortParam<T extends string>(params: SearchParams, columns: readonly [T, ...T[]]): Sort<T> {
  const text = textParam(params, "sort");
  const by = oneOf(text.replace(/^-/, ""), columns);
  return { by, descending: text === `-${by}` };
}
