import { find, onFileChosen } from '../../shell/dom.js';

/** The file picker, and a drop anywhere on the page. */
export function listenForFiles(open: (files: File[]) => void): void {
  onFileChosen(find('#terrain-file', HTMLInputElement), (...files) => open(files));
  const hint = find('#drop-hint', HTMLElement);
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hint.hidden = false;
  });
  addEventListener('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) hint.hidden = true;
  });
  addEventListener('drop', (event) => {
    hint.hidden = true;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    open(files);
  });
}
