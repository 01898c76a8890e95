export function hidingLabels(picking, camera, canvas, labels) {
  let [isAsking, isStale] = [false, false];
  async function hide() {
    isStale = isAsking;
    // One question at a time: on a busy GPU, an answer takes several frames.
    if (isAsking) return;
    isAsking = true;
    const asked = [...labels];
    const shown = await picking.visible(asked.map(({ position }) => position)).finally(() => (isAsking = false));
    asked.forEach(({ element }, i) => (element.style.visibility = shown[i] ? 'visible' : 'hidden'));
    if (isStale) await hide();
  }
  return function update() {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    for (const { element, position } of labels) {
      const { x, y } = position.clone().project(camera);
      element.style.translate = `${left + ((1 + x) * width) / 2}px ${top + ((1 - y) * height) / 2}px`;
    }
    return hide();
  };
}
