/** Makes edits in a resource's own text, so that comments, order, quoting and unknown fields stay as they are. */
import { formatPath, type FieldPath } from "./diagnostic";
import { childOf, type Edit, EditError, editValue, spelledPath } from "./edits";
import { isRecord } from "./value";
import { YamlLayout } from "./yaml-layout";
import { appendEntry, removeEntry, renameKey, replaceValue } from "./yaml-splices";
import { toYaml } from "./yaml-writer";

const same = (first: unknown, second: unknown): boolean => toYaml(first) === toYaml(second);

type Step = Exclude<Edit, { op: "rename" }>;

/** What turns one value into another, as deep down as possible. A list or map is emptied last, if at all. */
function* differences(before: unknown, after: unknown, path: FieldPath): Generator<Step> {
  if (before !== undefined && same(before, after)) return;
  if (isRecord(before) && isRecord(after) && Object.keys(before).length > 0) {
    for (const key of Object.keys(after)) yield* differences(childOf(before, key), after[key], [...path, key]);
    for (const key of Object.keys(before)) if (!Object.hasOwn(after, key)) yield { op: "remove", path: [...path, key] };
  } else if (Array.isArray(before) && Array.isArray(after) && before.length > 0) {
    let surplus = before.length - after.length;
    let index = 0;
    for (const item of before) {
      if (surplus > 0 && (index >= after.length || !same(item, after[index]))) {
        surplus--;
        yield { op: "remove", path: [...path, index] };
      } else yield* differences(item, after[index], [...path, index++]);
    }
    for (; index < after.length; index++) yield { op: "set", path: [...path, index], value: after[index] };
  } else yield { op: "set", path, value: after };
}

/** Texts that might have the wanted value, the least changed first. */
function* candidates(layout: YamlLayout, edit: Edit, wanted: unknown): Generator<string> {
  const { path } = edit;
  const entry = layout.entry(path);
  if (edit.op === "set") {
    const last = layout.entriesIn(path.slice(0, -1)).at(-1);
    if (entry) for (const oneLine of [false, true]) yield replaceValue(layout, path, entry, edit.value, oneLine);
    if (last) yield appendEntry(layout, path.slice(0, -1), last, path.at(-1)!, edit.value);
  } else if (entry) {
    yield edit.op === "rename" ? renameKey(layout, path, entry, edit.key) : removeEntry(layout, path, entry);
  }
  // Inside an alias there is no text to change, so the alias is written out, where that costs no comment.
  for (let outer = path.slice(0, -1); outer.length > 0; outer = outer.slice(0, -1)) {
    const around = layout.entry(outer);
    const hasAlias = around && /^[^#]*[\s[,]\*\w[^#]*$/.test(layout.text.slice(around.start - 1, around.end));
    if (hasAlias) yield replaceValue(layout, outer, around, outer.reduce(childOf, wanted));
  }
}

/** No splice is trusted: one counts only if the text then reads back as the edited value. */
function spliced(layout: YamlLayout, edit: Edit): YamlLayout {
  const wanted = editValue(layout.value, [edit]);
  if (same(wanted, layout.value)) return layout;
  for (const text of candidates(layout, edit, wanted)) {
    const result = YamlLayout.of(text);
    if (result && same(result.value, wanted)) return result;
  }
  const reason = "is shared through an anchor, repeated or written in an unusual way";
  throw new EditError(`${formatPath(edit.path)} ${reason}, so it has to be changed in the YAML`);
}

/** Throws `EditError` rather than change more than was asked. Line ends come out as `\n`. */
export function editYaml(text: string, edits: readonly Edit[]): string {
  const first = YamlLayout.of(text.replace(/\r\n?/g, "\n"));
  if (!first) throw new EditError("the YAML has to be corrected first");
  return edits.reduce((layout, edit) => {
    if (edit.op === "rename") return spliced(layout, { ...edit, path: spelledPath(layout.value, edit.path) });
    return [...differences(layout.value, editValue(layout.value, [edit]), [])].reduce(spliced, layout);
  }, first).text;
}
