// The line to the sink: requests, and an event stream that reconnects by itself.

const SILENCE_MS = 5000; // the sink sends its status every second

const url = (path, query) => new URL(`api/${path}?${new URLSearchParams(query)}`, location.origin + location.pathname);

/** The answer, or null for a 404. */
export async function get(path, query = {}) {
  const response = await fetch(url(path, query), { signal: AbortSignal.timeout(30000) });
  if (response.status === 404) return null;
  if (!response.ok) throw new Error((await response.json()).error);
  return response.json();
}

export class Connection {
  /** Null until the first try has ended. */
  connected = null;
  problems = [];
  #clockOffset = 0;
  #heard = 0;
  #source;
  #handlers;

  /** The handlers are `opened`, `run` and `alert`. */
  constructor(handlers) {
    this.#handlers = handlers;
    this.#open();
    setInterval(() => {
      // A browser gives up after an HTTP error, and never notices a line that has just gone dead.
      if (Date.now() - this.#heard > SILENCE_MS) {
        this.connected = false;
        this.#open();
      }
    }, 1000);
  }

  /** The sink's clock, since that of a wall screen may be wrong. */
  now() {
    return Date.now() + this.#clockOffset;
  }

  #open() {
    this.#source?.close();
    this.#heard = Date.now();
    this.#source = new EventSource(url('stream', { events: 'run,alert' }));
    this.#source.onerror = () => { this.connected = false; };
    this.#source.addEventListener('status', event => {
      const status = JSON.parse(event.data);
      const fresh = !this.connected;
      this.#heard = Date.now();
      this.#clockOffset = Date.parse(status.time) - this.#heard;
      this.problems = status.problems;
      this.connected = true;
      if (fresh) this.#handlers.opened();
    });
    for (const kind of ['run', 'alert']) {
      this.#source.addEventListener(kind, event => this.#handlers[kind](JSON.parse(event.data)));
    }
  }
}
