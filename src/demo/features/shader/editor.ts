import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { clike } from '@codemirror/legacy-modes/mode/clike';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Problem } from './compile.js';

export interface Editor {
  /** As an edit, which can be undone. */
  replace(text: string): void;
  mark(problems: Problem[]): void;
}

const setOf = (words: string): Record<string, true> => Object.fromEntries(words.split(' ').map((word) => [word, true]));

const wgsl = clike({
  name: 'wgsl',
  keywords: setOf('fn let var const struct if else for while loop switch case break continue return discard'),
  types: setOf('bool f32 i32 u32 vec2f vec3f vec4f vec2i vec2u mat3x3f mat4x4f texture_2d sampler array'),
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--quiet)' },
  { tag: tags.keyword, color: 'var(--bisect)' },
  { tag: tags.typeName, color: 'var(--march)' },
  { tag: tags.number, color: 'var(--accent)' },
]);

export function createEditor(parent: HTMLElement, doc: string, onChange: (text: string) => void): Editor {
  const view = new EditorView({
    parent,
    doc,
    extensions: [
      lineNumbers(),
      lintGutter(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      StreamLanguage.define(wgsl),
      syntaxHighlighting(colours),
      EditorView.lineWrapping,
      EditorView.darkTheme.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'The shader, in WGSL' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ],
  });
  return {
    replace: (insert) =>
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, userEvent: 'replace' }),
    mark(problems) {
      const { doc } = view.state;
      const marks = problems
        .filter(({ line }) => line >= 1 && line <= doc.lines)
        .map(({ line, message }) => ({
          from: doc.line(line).from,
          to: doc.line(line).to,
          severity: 'error' as const,
          message,
        }));
      view.dispatch(setDiagnostics(view.state, marks));
    },
  };
}
