import { cursorRadius } from '../../model/cursor-radius.js';
import { Memo } from '../../model/memo.js';
import { ClassicPass } from '../../renderer/classic-pass.js';
import { compassLevels } from '../../renderer/compass-picture.js';
import { createTextureOf } from '../../renderer/mipmaps.js';
import type { Renderer } from '../../renderer/renderer.js';
import type { App } from '../../shell/app.js';
import { find, html, onClick, setText } from '../../shell/dom.js';
import type { Draping } from '../../shell/feature.js';
import { compile } from './compile.js';
import { createEditor, type Editor } from './editor.js';
import { CLASSIC, isOurs, STARTING_POINTS } from './starting-points.js';
import { earlierTexts, keepSuspect, keepText, putAside, recall } from './store.js';

const TINT = [1, 0.69, 0.18, 0.9];

/** The editor, and the running of what is typed into it. */
export class LiveShader {
  readonly #app: App;
  readonly #editor: Editor;
  readonly #status = find('#shader-status', HTMLElement);
  readonly #runButton = find('#run-shader', HTMLElement);
  readonly #starts = find('#shader-start', HTMLSelectElement);
  readonly #resources = new Memo<{ pass: ClassicPass; texture: GPUTexture }>();
  #renderer: Renderer | null = null;
  #text = recall('text') ?? CLASSIC;
  /** The text behind the pipelines in the state. */
  #running = CLASSIC;
  /** The text that was on the GPU when the device, or the whole page, was lost. */
  #suspect = recall('suspect') === null ? null : this.#text;
  /** From then on nothing runs, until the user asks for it or starts afresh. */
  #isLocked = false;
  #isKept = true;
  #framesOnGpu = 0;
  #compiles: Promise<void> = Promise.resolve();

  constructor(app: App) {
    this.#app = app;
    this.#editor = createEditor(find('#shader-source', HTMLElement), this.#text, (text) => {
      this.#text = text;
      this.#isKept = keepText(text);
      this.#listStarts();
      this.#judge();
      this.#compileSoon();
    });
    this.#judge();
    this.#listStarts();
    addEventListener('storage', () => this.#listStarts());
    this.#starts.addEventListener('change', () => {
      this.#startFrom(this.#starts.value);
      this.#starts.value = '';
    });
    onClick('#reset-shader', () => this.#startFrom(CLASSIC));
    onClick('#run-shader', () => {
      this.#suspect = null;
      this.#lock(false);
      this.#compileSoon();
    });
  }

  /** Call every frame. */
  useRenderer(renderer: Renderer): void {
    if (renderer === this.#renderer) return;
    this.#renderer = renderer;
    void renderer.device.lost.then(() => {
      const { shader, settings } = this.#app.state;
      const wasRunning = shader?.device === renderer.device && (settings.panel === 'shader' || this.#framesOnGpu > 0);
      if (!wasRunning || isOurs(this.#running)) return;
      this.#suspect = this.#running;
      this.#lock(!isOurs(this.#text));
    });
    this.#compileSoon();
  }

  drape({ state: { shader, settings }, renderer: { device }, scene, encoder, frame, cursor }: Draping): boolean {
    if (shader?.device !== device) return false;
    const center = cursor?.center;
    if (!center) return true;
    const { pass, texture } = this.#resources.get([device], () => ({
      pass: new ClassicPass(device),
      texture: createTextureOf(device, 'classic disc', compassLevels()),
    }));
    if (!isOurs(this.#running)) void this.#app.track(this.#watchFrame(device));
    const radius = cursorRadius(scene.view, settings.radius, center);
    pass.draw(encoder, shader.pipelines[Number(frame.depth.sampleCount > 1)], {
      ...frame,
      center,
      radius,
      texture,
      color: TINT,
    });
    return true;
  }

  /** The user's own text is put aside, so that it can be had back after a reload. Where it can't be, they are asked. */
  #startFrom(text: string): void {
    if (!putAside(this.#text) && !confirm('This browser won’t keep a copy of your text. Replace it anyway?')) return;
    this.#editor.replace(text);
  }

  #listStarts(): void {
    const earlier = earlierTexts().map((text, i) => [`Your earlier text ${i + 1}`, text]);
    const options = [['Start from…', ''], ...Object.entries(STARTING_POINTS), ...earlier];
    this.#starts.replaceChildren(...options.map(([name, value]) => html('option', { value }, name)));
  }

  /** Reset and the starting points lift the lock. Undoing them brings it back with the suspect. */
  #judge(): void {
    if (isOurs(this.#text)) this.#lock(false);
    else if (this.#text === this.#suspect) this.#lock(true);
  }

  #lock(isLocked: boolean): void {
    this.#isLocked = isLocked;
    keepSuspect(isLocked);
  }

  /** A shader can take the page down with it, so it is marked as suspect for as long as the GPU has it. */
  async #watchFrame(device: GPUDevice): Promise<void> {
    if (this.#framesOnGpu++ === 0) keepSuspect(true);
    // Until the frame has been submitted.
    await Promise.resolve();
    await device.queue.onSubmittedWorkDone().catch(() => {});
    if (--this.#framesOnGpu === 0 && !this.#isLocked) keepSuspect(false);
  }

  /** One at a time, and only the latest text. */
  #compileSoon(): void {
    const text = this.#text;
    this.#compiles = this.#app.track(
      this.#compiles.then(() => (text === this.#text ? this.#compile(text) : undefined)),
    );
  }

  async #compile(text: string): Promise<void> {
    const renderer = this.#renderer;
    const say = (words: string): void =>
      setText(
        this.#status,
        words + (this.#isKept ? '' : ' This browser won’t save the text, so copy it before you leave.'),
      );
    this.#runButton.hidden = !this.#isLocked;
    if (this.#isLocked)
      return say('The GPU was lost while this shader ran, so it is switched off. Look for a loop that never ends.');
    if (!renderer) return;
    const outcome = await compile(renderer, text);
    if (text !== this.#text || renderer !== this.#renderer) return;
    const problems = 'problems' in outcome ? outcome.problems : [];
    this.#editor.mark(problems);
    this.#status.classList.toggle('failed', problems.length > 0);
    if ('problems' in outcome)
      return say(`${problems[0].line ? `Line ${problems[0].line}: ` : ''}${problems[0].message}`);
    say('It runs as you type.');
    this.#running = text;
    this.#app.change({ shader: { device: renderer.device, ...outcome } });
  }
}
