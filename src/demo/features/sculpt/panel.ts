import type { Watcher } from '../../model/store.js';
import { find, onClick, setText } from '../../shell/dom.js';
import type { EditQueue } from './edit-queue.js';
import { isEdited } from './edits.js';

export type Command = 'undo' | 'redo';

function keepingInWords(trouble: string | undefined, isPersistent: boolean): string {
  if (trouble) return `Edits can’t be saved: ${trouble}. Export to keep them.`;
  const risk = isPersistent
    ? 'They go if the site’s data is cleared.'
    : 'The browser may clear them, as Safari does after a week away.';
  return `Edits are kept in this browser, for ${location.host} only. ${risk} A private window keeps nothing once it is closed. Export what matters.`;
}

/** Undo, and the word on whether the terrain is edited and the edits are safe. */
export function sculptPanel(queue: EditQueue, run: (command: Command) => void): Watcher {
  const [undo, redo] = [find('#undo', HTMLButtonElement), find('#redo', HTMLButtonElement)];
  const [card, keeping] = [find('#edited', HTMLElement), find('#keeping', HTMLElement)];
  const summary = find('span', HTMLElement, card);
  for (const command of ['undo', 'redo'] as const) onClick(`#${command}`, () => run(command));
  onClick('#revert', () => void queue.replace(null));

  return ({ terrain }) => {
    const { edits, isExported } = queue.savedOf(terrain);
    const trouble = queue.troubleWith(terrain);
    undo.disabled = edits.undoable.length === 0;
    redo.disabled = edits.redoable.length === 0;
    card.hidden = !isEdited(terrain);
    const status = isExported ? ' and exported' : trouble ? ', not saved' : ', not exported';
    setText(summary, `Edited${status}. Links don’t carry edits.`);
    setText(keeping, keepingInWords(trouble, queue.isPersistent));
  };
}
