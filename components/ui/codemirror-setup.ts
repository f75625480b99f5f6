import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { HOUR_MS } from "@/lib/common/time";
import { hangingIndent, yamlHighlighter } from "./highlight";
import { documentNonce } from "./nonce";

const colour = (name: string): string => `var(--color-${name})`;

const underline = (name: string): Record<string, string> => ({
  // The stock underline is a data: image, which the content security policy may refuse.
  backgroundImage: "none",
  textDecoration: `underline wavy ${colour(name)}`,
  textDecorationSkipInk: "none",
  textUnderlineOffset: "3px",
});

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "0.75rem", color: colour("fg") },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-mono)", lineHeight: "1.25rem", fontVariantLigatures: "none" },
  ".cm-content": { padding: "0.5rem 0", caretColor: colour("fg") },
  ".cm-line *": { textIndent: "0" },
  ".cm-gutters": { background: "transparent", border: "none", color: colour("faint") },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "2.75rem", paddingRight: "0.375rem" },
  ".cm-activeLineGutter": { background: "transparent" },
  "&.cm-focused .cm-activeLineGutter": { color: colour("fg") },
  ".cm-placeholder": { color: colour("faint") },
  "&.cm-focused .cm-matchingBracket": { background: colour("fill") },
  ".cm-tooltip": {
    background: colour("raised"),
    border: `1px solid ${colour("line-strong")}`,
    borderRadius: "0.375rem",
    overflow: "hidden",
    maxWidth: "32rem",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--font-mono)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "0.25rem 0.5rem" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: colour("accent-soft"), color: colour("fg") },
  ".cm-completionDetail": { color: colour("faint"), fontStyle: "normal", fontFamily: "var(--font-sans)" },
  ".cm-diagnostic": { fontFamily: "var(--font-sans)", padding: "0.375rem 0.625rem" },
  ".cm-diagnosticAction": { display: "block", margin: "0.375rem 0 0", background: colour("fill"), color: colour("fg") },
  ".cm-diagnostic-error": { borderLeft: `2px solid ${colour("danger")}` },
  ".cm-diagnostic-warning": { borderLeft: `2px solid ${colour("warning")}` },
  ".cm-diagnostic-info": { borderLeft: `2px solid ${colour("accent")}` },
  ".cm-lintRange-error": underline("danger"),
  ".cm-lintRange-warning": underline("warning"),
  ".cm-lintRange-info": underline("accent"),
});

const hangingLines = EditorView.decorations.of(({ state, viewport }) => {
  const [first, last] = [state.doc.lineAt(viewport.from).number, state.doc.lineAt(viewport.to).number];
  const lines = Array.from({ length: last - first + 1 }, (_, index) => state.doc.line(first + index));
  return Decoration.set(
    lines
      .filter(({ text }) => text !== "")
      .map(({ from, text }) => {
        const hang = hangingIndent(text);
        const style = `padding-left: calc(6px + ${hang}ch); text-indent: -${hang}ch`;
        return Decoration.line({ attributes: { style } }).range(from);
      }),
  );
});

/** Someone who only tabs through a page must not be caught, or change the text. Any other key or a click ends that. */
const passThrough = EditorView.domEventObservers({
  focus(event, view) {
    if (event.relatedTarget) view.setTabFocusMode(HOUR_MS);
  },
  // CodeMirror's own Escape lasts two seconds, and does nothing if it closed a list of completions.
  keyup: ({ key }, view) => key === "Escape" && view.setTabFocusMode(HOUR_MS),
  click: (_event, view) => view.setTabFocusMode(false),
});

/** What every editor has. Once it is in use, Tab indents; Escape and then Tab leaves the editor. */
export function baseExtensions(): Extension {
  return [
    EditorView.cspNonce.of(documentNonce()),
    EditorView.lineWrapping,
    hangingLines,
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    history(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    yaml(),
    syntaxHighlighting(yamlHighlighter),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, indentWithTab]),
    passThrough,
    theme,
  ];
}
