type Attributes = Record<string, string | number>;

export function find<Kind extends Element>(
  selector: string,
  kind: new () => Kind,
  within: ParentNode = document,
): Kind {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${kind.name} at ${selector}`);
  return found;
}

function filled<Kind extends Element>(element: Kind, attributes: Attributes, children: (Node | string)[]): Kind {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  // Strings become text nodes, so file names and link values can never be taken for markup.
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes,
  ...children: (Node | string)[]
): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Leaves equal text alone, which keeps a selection in it and spares screen readers. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function onClick(selector: string, listener: () => void): void {
  find(selector, HTMLElement).addEventListener('click', listener);
}

/** The rows of a description list. `data-value` carries a number at full precision. */
export function facts(rows: [term: string, text: string, value?: number | string][]): HTMLElement[] {
  return rows.flatMap(([term, text, value]) => [
    html('dt', {}, term),
    html('dd', { 'data-fact': term, ...(value === undefined ? {} : { 'data-value': value }) }, text),
  ]);
}

export function onFileChosen(input: HTMLInputElement, use: (...files: File[]) => void): void {
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])];
    // Cleared, or choosing the same file again would fire nothing.
    input.value = '';
    if (files.length > 0) use(...files);
  });
}
