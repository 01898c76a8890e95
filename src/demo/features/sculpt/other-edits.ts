import { Memo } from '../../model/memo.js';
import type { Watcher } from '../../model/store.js';
import { nameOf } from '../../model/terrain/terrain.js';
import { find, html, onClick, setText } from '../../shell/dom.js';
import type { Shell } from '../../shell/feature.js';
import type { EditQueue } from './edit-queue.js';
import { isEdited } from './edits.js';
import { noticeAmong, offerOf, type Offer } from './offers.js';

/** The sets of edits that aren't on screen: all in a list, and a notice of any that might be missed. */
export function otherEdits({ router }: Shell, queue: EditQueue): Watcher {
  const [card, section] = [find('#missing-edits', HTMLElement), find('#other-edits', HTMLElement)];
  const [text, slot] = card.querySelectorAll('span');
  const dismissed = new Set<string>();
  const listed = new Memo<void>();
  let noticed: Offer | undefined;

  const buttonFor = ({ set, action }: Offer, openLabel: string): HTMLElement[] => {
    if (!action) return [];
    const button = html('button', { type: 'button' }, action === 'restore' ? 'Restore' : openLabel);
    button.onclick = () => void (action === 'restore' ? queue.replace(set) : router.open(action.open));
    return [button];
  };
  const rowOf = (offer: Offer): HTMLElement => {
    const { source, savedAt, isPutAside, isExported } = offer.set;
    const when = new Date(savedAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
    const about = [when, isPutAside && 'put aside', !isExported && 'not exported'].filter(Boolean).join(', ');
    const remove = html('button', { type: 'button', 'aria-label': `Delete the edits of ${nameOf(source)}` }, '✕');
    remove.onclick = () => {
      if (confirm(`Delete the edits of ${nameOf(source)} (${about})? This can’t be undone.`))
        void queue.remove(offer.set);
    };
    return html(
      'li',
      {},
      html('span', {}, nameOf(source), html('small', {}, about)),
      ...buttonFor(offer, 'Open'),
      remove,
    );
  };
  onClick('#hide-missing-edits', () => {
    if (noticed) dismissed.add(noticed.set.id);
    card.hidden = true;
  });

  return ({ terrain }) => {
    const { id, set: own } = queue.savedOf(terrain);
    listed.get([terrain, queue.sets, own, isEdited(terrain)], () => {
      const offers = queue.sets.filter((set) => set.id !== id).map((set) => offerOf(set, terrain, Date.now()));
      section.hidden = offers.length === 0;
      find('ul', HTMLElement, section).replaceChildren(...offers.map(rowOf));
      noticed = noticeAmong(offers, own, terrain);
      card.hidden = !noticed || dismissed.has(noticed.set.id);
      setText(text, noticed?.notice ?? '');
      slot.replaceChildren(...(noticed ? buttonFor(noticed, 'Go back to them') : []));
    });
  };
}
