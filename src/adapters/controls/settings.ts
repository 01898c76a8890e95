/** The settings that `autoDepth` changes on some controls. One that the app has set since is the app's to keep. */
export class Settings<Host extends object> {
  readonly #host: Host;
  readonly #changed = new Map<keyof Host, { own: unknown; ours: unknown }>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** `change` is given the app's own value. */
  set<Name extends keyof Host>(name: Name, change: (own: Host[Name]) => Host[Name]): void {
    const last = this.#changed.get(name);
    const own = (last && last.ours === this.#host[name] ? last.own : this.#host[name]) as Host[Name];
    this.#changed.set(name, { own, ours: (this.#host[name] = change(own)) });
  }

  restore(): void {
    for (const name of this.#changed.keys()) this.set(name, (own) => own);
    this.#changed.clear();
  }
}
