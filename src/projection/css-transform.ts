/** The element that lays this one out, through slots and shadow roots. The top layer escapes its ancestors. */
function parentOf(element: Element): Element | null {
  if (element.matches(':is(:modal, :popover-open, :fullscreen)')) return null;
  return element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host ?? null;
}

/** `rotate`, `scale` and `transform` as one list of functions, in the order that CSS applies them. */
function functionsOf({ rotate, scale, transform }: CSSStyleDeclaration): string {
  const isSet = (value: string): boolean => Boolean(value) && value !== 'none';
  const turn = isSet(rotate) ? rotate.split(' ') : ['0deg'];
  const [x, y = x, z = 1] = isSet(scale) ? scale.split(' ') : [1];
  const rotation = turn.length === 4 ? `rotate3d(${turn})` : `rotate${turn.at(-2) ?? ''}(${turn.at(-1)})`;
  return `${rotation} scale3d(${x}, ${y}, ${z}) ${isSet(transform) ? transform : ''}`;
}

/** How the CSS of an element and of its ancestors turns, mirrors and stretches it. Its translation means nothing. */
export function cssTransformOf(element: Element): DOMMatrix {
  const matrix = new DOMMatrix();
  for (let node: Element | null = element; node; node = parentOf(node)) {
    const style = getComputedStyle(node);
    if (node !== element && ['inline', 'contents'].includes(style.display)) continue;
    if (parseFloat(style.perspective) >= 0) matrix.preMultiplySelf(new DOMMatrix(`perspective(${style.perspective})`));
    if (style.transformStyle !== 'preserve-3d') matrix.m13 = matrix.m23 = 0;
    matrix.preMultiplySelf(new DOMMatrix(functionsOf(style)));
  }
  return matrix;
}
