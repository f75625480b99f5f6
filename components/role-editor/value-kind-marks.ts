/** Shows after each label value in the YAML how Teleport reads it. */
import { StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import { cn } from "@/components/ui/cn";
import { TONE_FILL, TONE_TEXT } from "@/components/ui/tone";
import { spelledPath, valueAt } from "@/lib/resources/edits";
import { LABEL_FIELDS } from "@/lib/resources/role";
import { isRecord } from "@/lib/resources/value";
import { YamlLayout } from "@/lib/resources/yaml-layout";
import { VALUE_KINDS, valueKind, type ValueKind } from "./value-kind";

class KindMark extends WidgetType {
  constructor(readonly kind: ValueKind) {
    super();
  }

  override eq(other: KindMark): boolean {
    return other.kind === this.kind;
  }

  toDOM(): HTMLElement {
    const { tone, meaning } = VALUE_KINDS[this.kind];
    const mark = document.createElement("span");
    // Drawn by CSS, so that the word is never part of the text.
    mark.className = cn(
      "text-2xs ml-1 rounded px-1 font-sans after:content-[attr(data-kind)]",
      TONE_FILL[tone],
      TONE_TEXT[tone],
    );
    mark.dataset.kind = this.kind;
    mark.title = meaning;
    return mark;
  }
}

function marksIn(text: string): DecorationSet | undefined {
  const layout = YamlLayout.of(text);
  if (!layout) return undefined;
  // By offset, as a value that is shared through an anchor is met more than once.
  const kinds = new Map<number, ValueKind>();
  for (const section of ["allow", "deny"]) {
    for (const field of LABEL_FIELDS) {
      const path = spelledPath(layout.value, ["spec", section, field]);
      const map = valueAt(layout.value, path);
      for (const [key, written] of Object.entries(isRecord(map) ? map : {})) {
        [written].flat().forEach((value, index) => {
          const entry = layout.entry(Array.isArray(written) ? [...path, key, index] : [...path, key]);
          if (entry && typeof value === "string") kinds.set(entry.end, valueKind(value));
        });
      }
    }
  }
  const marks = [...kinds].map(([end, kind]) => Decoration.widget({ widget: new KindMark(kind), side: 1 }).range(end));
  return Decoration.set(marks, true);
}

export const valueKindMarks = StateField.define<DecorationSet>({
  create: ({ doc }) => marksIn(doc.toString()) ?? Decoration.none,
  update: (marks, { docChanged, newDoc, changes }) =>
    docChanged ? (marksIn(newDoc.toString()) ?? marks.map(changes)) : marks,
  provide: (field) => EditorView.decorations.from(field),
});
