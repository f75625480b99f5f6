/** Completion in a resource's YAML: fields from its schema, and values from what the console knows. */
import type { Completion, CompletionContext, CompletionResult, CompletionSource } from "@codemirror/autocomplete";
import type { Suggestion } from "@/components/ui/suggestions";
import type { FieldPath } from "@/lib/resources/diagnostic";
import { innerOutline, type Outline } from "@/lib/resources/outline";
import { inlineYaml } from "@/lib/resources/yaml-fragments";
import { placeOfCursor } from "./cursor-place";

/** The keys of the map at a path, or the values that go there. The path has no list indexes. */
export type Suggest = (path: readonly string[]) => readonly Suggestion[];

const withoutIndexes = (path: FieldPath): string[] => path.filter((step) => typeof step === "string");

function completion(suggestion: Suggestion, write: (value: string) => string): Completion {
  const { value, detail } = typeof suggestion === "string" ? { value: suggestion, detail: undefined } : suggestion;
  return { label: value, detail, apply: write(value) };
}

function fieldCompletions(fields: ReadonlyMap<string, Outline>, lineBreak: string | undefined): Completion[] {
  return [...fields].map(([name, { type }]) => {
    const opens = lineBreak && (type === "struct" || type === "dictionary");
    return { label: name, apply: `${name}:${opens ? lineBreak : " "}` };
  });
}

export function completionsAt(
  { state, pos, explicit }: CompletionContext,
  root: Outline,
  suggest: Suggest,
): CompletionResult | null {
  const place = placeOfCursor(state.sliceDoc(0, pos));
  if (!place || (place.mayBeKey && place.typed === "" && !explicit)) return null;
  const { path, mayBeKey, inBrackets, typed } = place;
  const line = state.doc.lineAt(pos);
  const start = pos - typed.length;
  const outline = path.reduce<Outline | undefined>(innerOutline, root);
  const isMap = outline?.type === "struct" || outline?.type === "dictionary";
  if (!outline || isMap !== (mayBeKey && (isMap || path.at(-1) !== 0))) return null;

  if (outline.type === "struct") {
    const lineBreak = inBrackets ? undefined : `\n${" ".repeat(start - line.from + 2)}`;
    return { from: start, options: fieldCompletions(outline.fields, lineBreak) };
  }
  const choices = outline.type === "leaf" ? outline.choices : undefined;
  const suggestions = choices ?? suggest(withoutIndexes(path));
  const [quote] = /^['"]/.exec(typed) ?? [];
  if (quote) {
    if (typed.includes(quote, 1)) return null;
    const escape = (value: string): string =>
      quote === "'" ? value.replaceAll("'", "''") : JSON.stringify(value).slice(1, -1);
    // Typing a brace has closed it already.
    const [closing = ""] = /^\}*/.exec(state.sliceDoc(pos, line.to)) ?? [];
    return { from: start + 1, to: pos + closing.length, options: suggestions.map((each) => completion(each, escape)) };
  }
  // Behind a key that wants a list, the value brings its own brackets.
  const wantsList = outline.type === "list" && innerOutline(outline, 0)?.type === "leaf";
  const isLabelValue = path.slice(0, -1).reduce<Outline | undefined>(innerOutline, root)?.type === "dictionary";
  const write = (value: string): string => {
    if (isMap) return `${inlineYaml(value, inBrackets)}: `;
    if (value === "true" || value === "false") return choices ? value : inlineYaml(value);
    return inlineYaml(wantsList && !isLabelValue ? [value] : value, inBrackets);
  };
  const [closing = ""] = typed.startsWith("{") ? (/^\}*/.exec(state.sliceDoc(pos, line.to)) ?? []) : [];
  return { from: start, to: pos + closing.length, options: suggestions.map((each) => completion(each, write)) };
}

export function completionSource(root: Outline, suggest: Suggest): CompletionSource {
  return (context) => completionsAt(context, root, suggest);
}
