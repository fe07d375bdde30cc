import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { Prose } from "../parts/prose.js";
import { LANGUAGE } from "./language.js";
import { diagnosticOf, type Mark } from "./marks.js";

interface EditorProps {
  readonly label: string;
  readonly text: string;
  readonly marks: readonly Mark[];
  /** Called when typing pauses. */
  readonly onChange: (text: string) => void;
}

const PAUSE_MS = 180;
const MOST_LISTED = 4;

/** Tab is not bound, so that it leaves the editor. */
const EXTENSIONS = [
  lintGutter(),
  lineNumbers(),
  history(),
  LANGUAGE,
  syntaxHighlighting(classHighlighter),
  bracketMatching(),
  indentOnInput(),
  EditorState.tabSize.of(2),
  EditorView.lineWrapping,
  keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
];

export function Editor({ label, text, marks, onChange }: EditorProps): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  const report = useRef(onChange);
  report.current = onChange;
  /** The last text that the page and the editor both had. */
  const agreed = useRef<{ text: string; document?: Text }>({ text });

  useLayoutEffect(() => {
    let timer = 0;
    const flush = () => {
      const { doc } = editor.state;
      if (doc === agreed.current.document) return;
      agreed.current = { text: doc.toString(), document: doc };
      report.current(agreed.current.text);
    };
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: agreed.current.text,
      extensions: [
        EXTENSIONS,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.domEventObservers({ blur: flush }),
        EditorView.updateListener.of(({ docChanged }) => {
          if (!docChanged) return;
          clearTimeout(timer);
          timer = window.setTimeout(flush, PAUSE_MS);
        }),
      ],
    });
    view.current = editor;
    agreed.current.document = editor.state.doc;
    return () => {
      clearTimeout(timer);
      editor.destroy();
    };
  }, [label]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || text === agreed.current.text) return;
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text }, selection: { anchor: 0 } });
    agreed.current = { text, document: editor.state.doc };
  }, [text]);

  useEffect(() => {
    const editor = view.current;
    const diagnostics = editor ? marks.map((mark) => diagnosticOf(mark, editor.state.doc)) : [];
    editor?.dispatch(setDiagnostics(editor.state, diagnostics));
  }, [JSON.stringify(marks), text, label]);

  return (
    <div class="editor">
      <div ref={parent} />
      {marks.slice(0, MOST_LISTED).map((mark) => (
        <button
          type="button"
          class={`mark ${mark.severity}`}
          title="Go to this place"
          onClick={() => view.current && goTo(view.current, mark)}
        >
          <b>Line {mark.line}</b> <Prose text={mark.message} />
        </button>
      ))}
    </div>
  );
}

function goTo(editor: EditorView, mark: Mark): void {
  editor.dispatch({ selection: { anchor: diagnosticOf(mark, editor.state.doc).from }, scrollIntoView: true });
  editor.focus();
}
