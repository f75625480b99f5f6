"use client";

import { autocompletion } from "@codemirror/autocomplete";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, type ChangeSpec, type Text } from "@codemirror/state";
import { EditorView, placeholder as placeholderText } from "@codemirror/view";
import { useEffect, useEffectEvent, useImperativeHandle, useLayoutEffect, useRef, type ReactElement } from "react";
import { baseExtensions } from "./codemirror-setup";
import type { EditorDiagnostic, YamlEditorProps } from "./yaml-editor-props";

const fromProps = Annotation.define<true>();
const options = new Compartment();

function offsetAt(doc: Text, line = 1, column = 1): number {
  const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  return Math.min(from + Math.max(column, 1) - 1, to);
}

function locate(
  doc: Text,
  { severity, message, hint, line, column, endLine, endColumn, action }: EditorDiagnostic,
): Diagnostic {
  const from = offsetAt(doc, line, column);
  const word = doc.sliceString(from, doc.lineAt(from).to).search(/:?(\s|$)/);
  const to = endLine === undefined ? from + word : Math.max(from, offsetAt(doc, endLine, endColumn ?? Infinity));
  return { from, to, severity, message: hint ? `${message}\n${hint}` : message, actions: action && [action] };
}

/** Replaces only what differs, so that the cursor and the scroll position stay. */
function smallestChange(before: string, after: string): ChangeSpec {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  while (start < shortest && before[start] === after[start]) start++;
  let end = 0;
  while (end < shortest - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

export default function CodeMirror(props: YamlEditorProps): ReactElement {
  const { label, value, onChange, diagnostics, completions, extensions, placeholder, readOnly = false, handle } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const reportChange = useEffectEvent((text: string) => onChange?.(text));
  const initialText = useEffectEvent(() => value);

  useLayoutEffect(() => {
    const listener = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((each) => each.annotation(fromProps))) reportChange(state.doc.toString());
    });
    const created = new EditorView({
      doc: initialText(),
      parent: parent.current ?? undefined,
      extensions: [options.of([]), baseExtensions(), listener],
    });
    view.current = created;
    return () => created.destroy();
  }, []);

  useLayoutEffect(() => {
    view.current?.dispatch({
      effects: options.reconfigure([
        EditorView.contentAttributes.of({
          "aria-label": label,
          "aria-description": "Escape, then Tab leaves the editor",
          tabindex: "0",
        }),
        EditorState.readOnly.of(readOnly),
        placeholder ? placeholderText(placeholder) : [],
        completions ? autocompletion({ override: [completions], icons: false }) : [],
        extensions ?? [],
      ]),
    });
  }, [label, readOnly, placeholder, completions, extensions]);

  useLayoutEffect(() => {
    const shown = view.current?.state.doc.toString() ?? "";
    const wanted = value.replace(/\r\n?/g, "\n");
    if (shown !== wanted)
      view.current?.dispatch({ changes: smallestChange(shown, wanted), annotations: fromProps.of(true) });
  }, [value]);

  useEffect(() => {
    if (!view.current) return;
    const { state } = view.current;
    view.current.dispatch(setDiagnostics(state, diagnostics?.map((each) => locate(state.doc, each)) ?? []));
  }, [diagnostics]);

  useImperativeHandle(handle, () => ({
    goTo(line, column) {
      if (!view.current) return;
      const anchor = offsetAt(view.current.state.doc, line, column);
      view.current.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
      view.current.focus();
    },
  }));

  return <div ref={parent} className="h-full" />;
}
