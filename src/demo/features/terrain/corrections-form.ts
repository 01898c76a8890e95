import type { Shell } from '../../shell/feature.js';
import { LinkReader } from '../../model/link/reader.js';
import { BYTE_ORDERS, ENCODINGS, readCorrections, SAMPLE_TYPES } from '../../model/link/source.js';
import { Memo } from '../../model/memo.js';
import type { Corrections, FileSource, Terrain } from '../../model/terrain/terrain.js';
import type { State } from '../../model/state.js';
import { optionsOf } from '../../shell/controls.js';
import { find, html, onClick } from '../../shell/dom.js';

type Field = HTMLInputElement | HTMLSelectElement;
type Name = keyof Corrections;

const NAMES: Name[] = ['encoding', 'cellSize', 'heightRange', 'columns', 'rows', 'sampleType', 'byteOrder'];

/** The values in force, whether guessed or corrected. The heights are the file's, without edits. */
function valuesOf({ source, file, palette }: Terrain): Corrections {
  const rounded = ([a, b]: readonly number[]): [number, number] => [Number(a.toPrecision(7)), Number(b.toPrecision(7))];
  if (!file) return {};
  return {
    ...file.raw,
    encoding: file.encoding ?? undefined,
    cellSize: rounded(file.fileCellSize),
    heightRange: (source?.kind === 'file' && source.corrections.heightRange) || rounded([palette.low, palette.high]),
  };
}

/** Overrules the reader's guesses. The file's bytes are kept, so it needn't be chosen or fetched again. */
export function correctionsForm({ app, router }: Shell): (state: State) => void {
  const form = find('#corrections', HTMLFormElement);
  const fieldsOf = (name: Name): Field[] => [...form.querySelectorAll<Field>(`[name=${name}]`)];
  const textOf = (name: Name): string =>
    fieldsOf(name)
      .map(({ value }) => value)
      .join();
  fieldsOf('encoding')[0].append(...optionsOf(ENCODINGS));
  fieldsOf('sampleType')[0].append(...SAMPLE_TYPES.map((type) => html('option', {}, type)));
  fieldsOf('byteOrder')[0].append(...BYTE_ORDERS.map((order) => html('option', {}, order)));
  const filled = new Memo<void>();
  let shownTexts = new Map<Name, string>();

  const sourceOf = ({ unread, terrain: { source } }: State): FileSource | null =>
    unread?.source ?? (source?.kind === 'file' ? source : null);
  const reopen = (corrections: (source: FileSource) => Corrections): void => {
    const source = sourceOf(app.state);
    if (source) void router.open({ ...source, corrections: corrections(source) });
  };

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    // Only what was edited counts, so that the other guesses can follow it. A link's rules check it.
    const edited = NAMES.filter((name) => textOf(name) !== shownTexts.get(name));
    const entered = readCorrections(
      new LinkReader({ search: '', hash: `#${new URLSearchParams(edited.map((name) => [name, textOf(name)]))}` }),
    );
    const refused = edited.find((name) => !(name in entered));
    if (refused) app.change({ alert: find(`[data-correction=${refused}]`, HTMLElement).dataset.rule });
    else reopen((source) => ({ ...source.corrections, ...entered }));
  });
  onClick('#forget-corrections', () => reopen(() => ({})));
  onClick('#leave-unread', () => app.change({ unread: null, alert: '' }));

  return (state) => {
    const { terrain, unread } = state;
    filled.get([terrain, unread], () => {
      const values = unread ? unread.source.corrections : valuesOf(terrain);
      form.hidden = !sourceOf(state);
      find('#forget-corrections', HTMLElement).hidden = unread !== null;
      find('#leave-unread', HTMLElement).hidden = unread === null;
      find('h3', HTMLElement, form).textContent = unread ? `How to read ${unread.source.name}` : 'Correct the guesses';
      for (const name of NAMES) {
        const parts = [values[name] ?? []].flat();
        fieldsOf(name).forEach((field, i) => (field.value = String(parts[i] ?? '')));
        const isLayout = ['columns', 'rows', 'sampleType', 'byteOrder'].includes(name);
        const wanted = unread ? (unread.needs === 'encoding' ? name === 'encoding' : isLayout) : parts.length > 0;
        find(`[data-correction=${name}]`, HTMLElement).hidden = !wanted;
      }
      shownTexts = new Map(NAMES.map((name) => [name, textOf(name)]));
    });
  };
}
